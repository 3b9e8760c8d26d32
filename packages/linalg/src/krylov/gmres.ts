import type { LinearMap } from "../operator/operator.ts";
import { readVector } from "../sparse/product.ts";
import { addColumn, Arnoldi, norm } from "./arnoldi.ts";
import { checkedMap, readKrylovOptions, sizeOf, type KrylovOptions } from "./options.ts";

/** For `gmres`. */
export interface GmresOptions extends KrylovOptions {
  /** A guess at the solution; default 0. */
  readonly start?: Float64Array;
  /** An approximate inverse of the map. It is applied on the right, so the residual stays that of the system. */
  readonly precondition?: LinearMap;
}

/** The result of `gmres`. */
export interface GmresResult {
  readonly converged: boolean;
  readonly solution: Float64Array;
  /** |b - A x| / |b|, from an application of the map to the solution. */
  readonly residual: number;
  readonly steps: number;
}

/** The least-squares problem of GMRES, kept triangular by plane rotations. Complex numbers are split as in a column. */
class GivensLeastSquares {
  private readonly triangle: Float64Array[] = [];
  /** (x, y) becomes (conj(c) x + s y, c y - s x), with real s. */
  private readonly rotations: [cRe: number, cIm: number, s: number][] = [];
  private readonly right: [number, number][];

  constructor(length: number) {
    this.right = [[length, 0]];
  }

  /** Takes the next column of the Hessenberg matrix, and returns the length of the residual. */
  add(hessenberg: Float64Array): number {
    const column = hessenberg.slice();
    const [j, half] = [this.triangle.length, column.length / 2];
    const size = (): number => Math.hypot(column[j], column[half + j], column[j + 1]);
    for (let i = 0; i <= j; i++) {
      if (i === j) {
        if (size() === 0) return Math.hypot(...this.right[j]);
        this.rotations.push([column[j] / size(), column[half + j] / size(), column[j + 1] / size()]);
      }
      const [cRe, cIm, s] = this.rotations[i];
      const [xRe, xIm, yRe, yIm] = [column[i], column[half + i], column[i + 1], column[half + i + 1]];
      column[i] = cRe * xRe + cIm * xIm + s * yRe;
      column[half + i] = cRe * xIm - cIm * xRe + s * yIm;
      column[i + 1] = cRe * yRe - cIm * yIm - s * xRe;
      column[half + i + 1] = cRe * yIm + cIm * yRe - s * xIm;
    }
    this.triangle.push(column);
    const [[cRe, cIm, s], [re, im]] = [this.rotations[j], this.right[j]];
    this.right.splice(j, 1, [cRe * re + cIm * im, cRe * im - cIm * re], [-s * re, -s * im]);
    return Math.hypot(...this.right[j + 1]);
  }

  /** `n` coordinates, of which the last is 0 if its column was singular. */
  solve(n: number): Float64Array {
    const [x, sums] = [new Float64Array(2 * n), new Float64Array(2 * n)];
    for (let j = this.triangle.length - 1; j >= 0; j--) {
      x[j] = (this.right[j][0] - sums[j]) / this.triangle[j][j];
      x[n + j] = (this.right[j][1] - sums[n + j]) / this.triangle[j][j];
      addColumn(sums, this.triangle, j, x, [0, 0]);
    }
    return x;
  }
}

/** Solves A x = b by the generalised minimal residual method, with restarts (Saad and Schultz 1986). Check `converged`. */
export function gmres(map: LinearMap, right: Float64Array, options: GmresOptions = {}): GmresResult {
  const { tolerance, restart, steps: most, complex } = readKrylovOptions(options, ["start", "precondition"]);
  const size = sizeOf(right, complex);
  const apply = checkedMap(map, "map");
  const precondition: LinearMap = options.precondition ? checkedMap(options.precondition, "precondition") : (x) => x;
  const scale = norm(readVector(right, size, complex, "The right-hand side"));
  const start = options.start && readVector(options.start, size, complex, "The start", ["start"]);
  const solution = start && scale > 0 ? start : new Float64Array(right.length);
  if (scale === 0) return { converged: true, solution, residual: 0, steps: 0 };
  for (let steps = 0, before = Infinity; ;) {
    const rest = start || steps > 0 ? apply(solution).map((entry, i) => right[i] - entry) : new Float64Array(right);
    const process = new Arnoldi((x) => apply(precondition(x)), rest, complex);
    const residual = process.length / scale;
    const converged = residual <= tolerance;
    if (converged || steps >= most || residual > 0.999 * before) return { converged, solution, residual, steps };
    before = residual;
    const small = new GivensLeastSquares(process.length);
    for (let left = Infinity; left > 0.9 * tolerance * scale; steps++) {
      if (process.closed || process.columns.length >= restart || steps >= most) break;
      left = small.add(process.step());
    }
    precondition(process.vector(small.solve(process.columns.length))).forEach((entry, i) => (solution[i] += entry));
  }
}
