import { hessenbergValues, type Complex } from "@kantor/numerics";
import { hessenbergVector } from "../complex/hessenberg.ts";
import type { LinearMap } from "../operator/operator.ts";
import { Arnoldi } from "./arnoldi.ts";

export interface KrylovOptions {
  /** Of the residual, relative to the eigenvalue or the right-hand side; default 1e-10. */
  readonly tolerance?: number;
  /** Vectors kept before a restart; default 100. */
  readonly restart?: number;
  /** Applications of the map in all; default 500. */
  readonly steps?: number;
}

export interface Rightmost {
  readonly converged: boolean;
  readonly value: Complex;
  /** Of unit length. For a real map it is the real part of the eigenvector. */
  readonly vector: Float64Array;
  /** |A x - value x| / |value| */
  readonly residual: number;
  readonly steps: number;
}

/**
 * The eigenvalue of largest real part of a map, among those whose eigenvectors have a share in `start`.
 * `fewest` steps are taken at least (default 4), since a start near another eigenvector has a small residual too.
 */
export function rightmostEigen(
  map: LinearMap,
  start: Float64Array,
  options: KrylovOptions & { readonly complex?: boolean; readonly fewest?: number } = {},
): Rightmost {
  const { tolerance = 1e-10, restart = 100, steps: most = 500, complex = false, fewest = 4 } = options;
  let process = new Arnoldi(map, start.slice(), complex);
  if (process.closed) throw new RangeError("The start of an Arnoldi iteration is zero.");
  for (let steps = 1; ; steps++) {
    process.step();
    const { columns, closed } = process;
    const last = closed || steps >= most;
    const full = columns.length >= restart;
    // The small eigenproblem costs the cube of its size.
    if (!last && !full && (steps < fewest || columns.length % Math.ceil(columns.length / 32) !== 0)) continue;
    const value = hessenbergValues(columns).reduce((best, next) => (next[0] > best[0] ? next : best));
    const ritz = hessenbergVector(columns, value);
    const residual = closed ? 0 : Math.abs(ritz.residual) / Math.hypot(...value);
    const converged = residual <= tolerance;
    if (!converged && !last && !full) continue;
    const vector = process.vector(ritz.vector);
    // This also scales the vector to length 1.
    process = new Arnoldi(map, vector, complex);
    if (converged || last) return { converged, value, vector, residual, steps };
  }
}
