// Complex linear combinations of matrices on one pattern, such as A − zB.
import type { Complex } from "@kantor/numerics";
import { splitComplex, type ComplexArray } from "../dense/complex-array.ts";
import type { CliquePattern, Symmetry } from "../sparse/cliques.ts";
import { checkVector } from "../sparse/product.ts";
import { cliqueOperator, cliquesOf, type LinearOperator } from "./operator.ts";

/**
 * A square matrix within a clique, row by row; a part that is zero may be left out. Its entry (i, j) lies in the row
 * `row` + i · `stride` and the column `column` + j · `stride` of the clique.
 */
export interface Block extends Partial<ComplexArray> {
  readonly order: number;
  readonly row: number;
  readonly column: number;
  readonly stride: number;
}

/** A matrix as a sum of blocks. They are whole, even where the matrix is symmetric. */
export interface BlockMatrix {
  blocks(clique: number): readonly Block[];
}

export type ScaledMatrix = readonly [factor: Complex, matrix: BlockMatrix];

/** Adds (a + ib) times one part of a block to a clique of the given width. */
function addPart(
  { order, row, column, stride }: Block,
  part: Float64Array,
  a: number,
  b: number,
  width: number,
  re: Float64Array,
  im: Float64Array,
): void {
  // A block that fills its clique is one long row, which is much faster where cliques are small.
  const rows = order === width ? 1 : order;
  const length = order === width ? order * order : order;
  for (let i = 0, k = 0; i < rows; i++) {
    for (let at = (row + i * stride) * width + column, end = k + length; k < end; k++, at += stride) {
      const value = part[k];
      re[at] += a * value;
      im[at] += b * value;
    }
  }
}

/** Adds (a + ib) times one part of a block times x to y. The clique's unknowns begin at `first` in `indices`. */
function addProduct(
  { order, row, column, stride }: Block,
  part: Float64Array,
  a: number,
  b: number,
  indices: Int32Array,
  first: number,
  { re, im }: ComplexArray,
  y: ComplexArray,
): void {
  for (let i = 0, k = 0; i < order; i++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0, at = first + column; j < order; j++, k++, at += stride) {
      sumRe += part[k] * re[indices[at]];
      sumIm += part[k] * im[indices[at]];
    }
    const to = indices[first + row + i * stride];
    y.re[to] += a * sumRe - b * sumIm;
    y.im[to] += a * sumIm + b * sumRe;
  }
}

/** Σ factor · matrix as a complex operator, whose symmetry the caller knows. No global matrix is formed. */
export function linearCombination(
  pattern: CliquePattern,
  terms: readonly ScaledMatrix[],
  symmetry: Symmetry,
): LinearOperator {
  const { size, starts, indices } = pattern;
  const parts = terms.map(([[a, b], matrix]) => ({ a, b, matrix }));
  const fill = (clique: number, re: Float64Array, im: Float64Array | undefined): void => {
    const width = starts[clique + 1] - starts[clique];
    re.fill(0, 0, width * width);
    im!.fill(0, 0, width * width);
    for (const { a, b, matrix } of parts) {
      for (const block of matrix.blocks(clique)) {
        if (block.re) addPart(block, block.re, a, b, width, re, im!);
        if (block.im) addPart(block, block.im, -b, a, width, re, im!);
      }
    }
  };
  const apply = (vector: Float64Array): Float64Array => {
    checkVector(vector, size, true, "The vector");
    const product = new Float64Array(2 * size);
    const [x, y] = [splitComplex(vector), splitComplex(product)];
    for (const { a, b, matrix } of parts) {
      for (let clique = 0; clique + 1 < starts.length; clique++) {
        for (const block of matrix.blocks(clique)) {
          if (block.re) addProduct(block, block.re, a, b, indices, starts[clique], x, y);
          if (block.im) addProduct(block, block.im, -b, a, indices, starts[clique], x, y);
        }
      }
    }
    return product;
  };
  return { size, symmetry, complex: true, apply, cliques: { pattern, values: { symmetry, complex: true, fill } } };
}

/** The transpose of a general operator, with no complex conjugate. */
export function transposedOperator(operator: LinearOperator): LinearOperator {
  const { pattern, values } = cliquesOf(operator, "Transposing");
  return cliqueOperator(pattern, {
    ...values,
    fill(clique, re, im) {
      values.fill(clique, re, im);
      const width = pattern.starts[clique + 1] - pattern.starts[clique];
      for (const part of im ? [re, im] : [re])
        part.slice(0, width * width).forEach((value, k) => (part[(k % width) * width + Math.floor(k / width)] = value));
    },
  });
}

/** Re u†M u for a Hermitian M, and the root of the sum of its squared terms, which measures the round-off. */
export function quadraticForm(
  { starts, indices }: CliquePattern,
  matrix: BlockMatrix,
  u: ComplexArray,
): [value: number, size: number] {
  let [total, squares] = [0, 0];
  for (let clique = 0; clique + 1 < starts.length; clique++) {
    for (const { order, row, column, stride, re, im } of matrix.blocks(clique)) {
      for (let i = 0, k = 0; re && i < order; i++) {
        const left = indices[starts[clique] + row + i * stride];
        const [a, b] = [u.re[left], u.im[left]];
        let sum = 0;
        for (let j = 0, at = starts[clique] + column; j < order; j++, k++, at += stride) {
          const term = re[k] * (a * u.re[indices[at]] + b * u.im[indices[at]]);
          sum += im ? term - im[k] * (a * u.im[indices[at]] - b * u.re[indices[at]]) : term;
          squares += term * term;
        }
        total += sum;
      }
    }
  }
  return [total, Math.sqrt(squares)];
}
