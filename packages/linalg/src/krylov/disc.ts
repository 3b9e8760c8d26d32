import { seededRandom } from "@kantor/base";
import { hessenbergValues, type Complex } from "@kantor/numerics";
import type { LinearMap } from "../operator/operator.ts";
import { addColumn, Arnoldi, combination, hessenbergVector, norm, orthonormalise } from "./arnoldi.ts";

/** The problem A x = λ B x with any complex matrices, given by x ↦ (A − shift·B)⁻¹ B x. */
export interface InvertedPencil {
  readonly size: number;
  readonly shift: Complex;
  readonly apply: LinearMap;
}

/** Every eigenvalue within `radius` of the shift, repeated by multiplicity. */
export interface DiscLevels {
  readonly radius: number;
  readonly values: Complex[];
  /** Of unit length; the imaginary parts follow all the real ones. */
  readonly vectors: Float64Array[];
}

/** An eigenvalue that stands out from the rest by a seventh emerges from a random start in this many steps. */
const FEWEST_STEPS = 28;
const RESIDUAL = 1e-12;

/**
 * Arnoldi's method for the map with the span of `locked` projected out. Returns an eigenvector for each distinct
 * eigenvalue larger than `floor`. If there are over `most` such, or they converge too slowly, it raises the floor.
 */
function dominantVectors(
  map: LinearMap,
  locked: readonly Float64Array[],
  start: Float64Array,
  floor: number,
  most: number,
): { vectors: Float64Array[]; floor: number } {
  const room = start.length / 2 - locked.length;
  const limit = Math.min(room, 120 + 6 * most);
  const process = new Arnoldi(map, start, true, locked);
  const { columns } = process;
  for (let steps = FEWEST_STEPS; ; steps = Math.ceil(1.4 * steps)) {
    do process.step();
    while (columns.length < Math.min(steps, limit) && !process.closed);
    const { closed } = process;
    const found: { vector: Float64Array; size: number }[] = [];
    // The first Ritz value that is not taken, which stands for all that is left.
    let rest = 0;
    for (const value of hessenbergValues(columns)) {
      const size = Math.hypot(...value);
      const { vector, residual } = hessenbergVector(columns, value);
      const enough = found.length >= most && size < 0.99 * found.at(-1)!.size;
      if (size > floor && !enough && (closed || residual <= RESIDUAL * size)) found.push({ vector, size });
      else {
        rest = size + (closed ? 0 : Math.min(residual, size / 10));
        break;
      }
    }
    const clear = found.filter(({ size }) => size > rest);
    if (rest > floor && clear.length < most && columns.length < limit && !closed) continue;
    const raised = rest > floor ? (rest + Math.min(1.1 * rest, clear.at(-1)?.size ?? Infinity)) / 2 : floor;
    return { vectors: clear.map(({ vector }) => process.vector(vector)), floor: raised };
  }
}

/** The eigenvector for the last diagonal entry of a triangular matrix. Equal eigenvalues get independent vectors. */
function triangularVector(columns: readonly Float64Array[]): { vector: Float64Array; value: Complex } {
  const n = columns.length;
  const diagonal = (j: number): Complex => [columns[j][j], columns[j][columns[j].length / 2 + j]];
  const value = diagonal(n - 1);
  const [x, sums] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  x[n - 1] = 1;
  for (let j = n - 2; j >= 0; j--) {
    addColumn(sums, columns, j + 1, x, value);
    const [re, im] = [value[0] - diagonal(j)[0], value[1] - diagonal(j)[1]];
    const squared = re * re + im * im + (1e-13 * Math.hypot(...value)) ** 2;
    x[j] = (sums[j] * re + sums[n + j] * im) / squared;
    x[n + j] = (sums[n + j] * re - sums[j] * im) / squared;
  }
  const length = norm(x);
  return { vector: x.map((entry) => entry / length), value };
}

/**
 * The eigenpairs in a disc round the shift. A disc that holds many more than `most` is made smaller. What one Krylov
 * space gives is locked as Schur vectors, and new spaces are tried until one has nothing to add, so that multiple
 * eigenvalues are found in full.
 */
export function levelsInDisc({ size, shift, apply }: InvertedPencil, radius: number, most: number): DiscLevels {
  const random = seededRandom(size);
  // In units of the radius, so that no square overflows.
  const map: LinearMap = (x) => apply(x).map((entry) => entry * radius);
  const locked: Float64Array[] = [];
  const triangle: Float64Array[] = [];
  const pairs: { value: Complex; vector: Float64Array }[] = [];
  let floor = 1;
  for (let before = -1; locked.length > before && locked.length < size;) {
    before = locked.length;
    const start = map(new Float64Array(2 * size).map(() => random() - 0.5));
    const round = dominantVectors(map, locked, start, floor, most);
    floor = round.floor;
    for (const x of round.vectors) {
      orthonormalise(locked, x);
      locked.push(x);
      triangle.push(orthonormalise(locked, map(x)));
      const { value, vector } = triangularVector(triangle);
      pairs.push({ value, vector: combination(locked, vector) });
    }
  }
  const inside = pairs.filter(({ value }) => Math.hypot(...value) > floor);
  return {
    radius: radius / floor,
    values: inside.map(({ value: [re, im] }) => {
      const factor = radius / (re * re + im * im);
      return [shift[0] + factor * re, shift[1] - factor * im];
    }),
    vectors: inside.map(({ vector }) => vector),
  };
}
