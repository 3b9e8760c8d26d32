// The solvers for matrices that are given whole.
import { DEFAULT_MEMORY, InputError, LimitError, suggestName, describeBytes } from "@kantor/base";
import { findLevels } from "./eigen/find-levels.ts";
import { analyse, type Analysis } from "./factor/analyse.ts";
import { factorize, type Factorization } from "./factor/factorize.ts";
import type { CliqueValues, MatrixKind, Symmetry } from "./sparse/cliques.ts";
import { coverByCliques, type Cover } from "./sparse/cover.ts";
import { range } from "./sparse/lists.ts";
import { checkMatrix, findEntry, forEachEntry, type SparseMatrix } from "./sparse/matrix.ts";

/** A limit on the size of a factorisation. */
export interface MemoryOptions {
  /** Bytes that a factorisation may take; 4 GiB by default. */
  memory?: number;
}

/** Give `count` for the lowest levels, `below` for all under a value, or `count` and `near` for those nearest to a value. */
export interface SparseLevelOptions extends MemoryOptions {
  count?: number;
  below?: number;
  near?: number;
  /** B in A x = λ B x: real symmetric positive definite; the identity by default. */
  mass?: SparseMatrix;
  /** Relative accuracy of the levels; near round-off by default. */
  tolerance?: number;
}

/** Consecutive eigenpairs in ascending order. */
export interface SparseLevels {
  values: number[];
  /** From the iteration and from round-off together. */
  errors: number[];
  /** Each level's place in the whole spectrum, from 1, confirmed by inertia. */
  indices: number[];
  /** Orthonormal in the mass. */
  vectors: Float64Array[];
  imaginaryVectors?: Float64Array[];
}

const LEVEL_KEYS = ["count", "below", "near", "mass", "tolerance", "memory"];

/** LDLᵀ or LDLᴴ of a symmetric or Hermitian matrix, and LU of any other square one. */
export function factorizeSparse(
  matrix: SparseMatrix,
  { memory }: MemoryOptions = {},
): Factorization & { readonly symmetry: Symmetry } {
  checkSquare(matrix);
  const complex = matrix.imaginary !== undefined;
  const symmetry = complex && !asymmetry(matrix, -1) ? "hermitian" : asymmetry(matrix, 1) ? "general" : "symmetric";
  const cover = coverByCliques([matrix]);
  const kind = { symmetry, complex } as const;
  const factor = factorize(analyseWithin(cover, kind, memory), combination(cover, kind, [[matrix, 1]]));
  return { symmetry, negative: factor.negative, singular: factor.singular, solve: factor.solve.bind(factor) };
}

/** Eigenpairs of a real symmetric or Hermitian matrix, with none missed between them. */
export function sparseLevels(matrix: SparseMatrix, options: SparseLevelOptions): SparseLevels {
  const stray = Object.keys(options).find((key) => !LEVEL_KEYS.includes(key));
  if (stray) throw new InputError(`There is no option "${stray}". ${suggestName(stray, LEVEL_KEYS)}`, [stray]);
  checkSquare(matrix);
  const { rows } = matrix;
  const complex = matrix.imaginary !== undefined;
  const kind = { symmetry: complex ? "hermitian" : "symmetric", complex } as const;
  const mass = options.mass ?? {
    rows,
    columns: rows,
    starts: range(rows + 1),
    indices: range(rows),
    real: new Float64Array(rows).fill(1),
  };
  checkSquare(mass);
  if (mass.rows !== rows) throw new InputError(`The matrix has ${rows} rows, but the mass has ${mass.rows}.`, ["mass"]);
  if (mass.imaginary?.some((value) => value !== 0)) throw new InputError("The mass must be real.", ["mass"]);
  for (const [name, one] of Object.entries({ matrix, mass })) {
    const place = asymmetry(one, -1);
    if (place)
      throw new InputError(
        `Levels need a symmetric or Hermitian ${name}, but entry (${place[0]}, ${place[1]}) does not mirror entry (${place[1]}, ${place[0]}).`,
        [name],
      );
  }
  const cover = coverByCliques([matrix, mass]);
  const analysis = analyseWithin(cover, kind, options.memory);
  if (options.mass) {
    // Inertia counts levels only if the mass is definite.
    const { negative, singular } = factorize(
      analysis,
      combination(cover, { symmetry: "symmetric", complex: false }, [[mass, 1]]),
      { keep: false },
    );
    if (negative > 0 || singular)
      throw new InputError(
        `The mass must be positive definite, but it is ${negative > 0 ? "indefinite" : "singular"}.`,
        ["mass"],
      );
  }
  const { values, residuals, first, vectors, imaginaryVectors, wanted } = findLevels(
    {
      analysis,
      complex,
      shifted: (shift) =>
        combination(cover, kind, [
          [matrix, 1],
          [mass, -shift],
        ]),
      applyMass(x, y, width) {
        const { starts, indices, real } = mass;
        for (let i = 0; i < rows; i++) {
          for (let lane = 0; lane < width; lane++) {
            let sum = 0;
            for (let at = starts[i]; at < starts[i + 1]; at++) sum += real[at] * x[indices[at] * width + lane];
            y[i * width + lane] = sum;
          }
        }
      },
    },
    options,
  );
  return {
    values: values.slice(...wanted),
    errors: residuals.slice(...wanted),
    indices: values.map((_, k) => first + k + 1).slice(...wanted),
    vectors: vectors.slice(...wanted),
    ...(imaginaryVectors && { imaginaryVectors: imaginaryVectors.slice(...wanted) }),
  };
}

function checkSquare(matrix: SparseMatrix): void {
  checkMatrix(matrix);
  if (matrix.rows !== matrix.columns)
    throw new InputError(`The matrix must be square, but it is ${matrix.rows}×${matrix.columns}.`);
}

/** A place where the matrix differs by more than round-off from its transpose, whose imaginary part is taken times `sign`. */
function asymmetry(matrix: SparseMatrix, sign: number): [number, number] | undefined {
  const diagonal = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, j, re, im) => i === j && (diagonal[i] = Math.sqrt(Math.abs(re) + Math.abs(im))));
  let place: [number, number] | undefined;
  forEachEntry(matrix, (i, j, re, im) => {
    const at = findEntry(matrix, j, i);
    const [otherRe, otherIm] = at < 0 ? [0, 0] : [matrix.real[at], sign * (matrix.imaginary?.[at] ?? 0)];
    const allowed = 8 * Number.EPSILON * (Math.abs(re) + Math.abs(im) + diagonal[i] * diagonal[j]);
    if (Math.abs(re - otherRe) + Math.abs(im - otherIm) > allowed) place ??= [i, j];
  });
  return place;
}

function analyseWithin({ pattern }: Cover, kind: MatrixKind, memory = DEFAULT_MEMORY): Analysis {
  const analysis = analyse(pattern);
  const bytes = analysis.bytes(kind);
  if (bytes <= memory) return { ...analysis, spare: memory - bytes };
  throw new LimitError(
    `Factorising ${pattern.size} unknowns needs ${describeBytes(bytes)}, but ${describeBytes(memory)} are allowed. Raise the option memory.`,
    ["memory"],
  );
}

function combination(cover: Cover, kind: MatrixKind, terms: [SparseMatrix, number][]): CliqueValues {
  return {
    ...kind,
    fill(clique, real, imaginary) {
      real.fill(0);
      imaginary?.fill(0);
      for (const [matrix, factor] of terms) cover.add(matrix, factor, clique, real, imaginary);
    },
  };
}
