import { InputError, wholeNumber } from "@kantor/base";
import { hessenbergValues, type Complex } from "@kantor/numerics";
import type { LinearMap } from "../operator/operator.ts";
import { readVector } from "../sparse/product.ts";
import { Arnoldi, hessenbergVector } from "./arnoldi.ts";
import { checkedMap, readKrylovOptions, sizeOf, type KrylovOptions } from "./options.ts";

/** The result of `rightmostEigen`. */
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
 * The eigenvalue of largest real part of a map, among those whose eigenvectors have a share in `start`, by
 * the restarted method of Arnoldi (1951). Check `converged`.
 * `fewest` steps are taken at least (default 4), since a start near another eigenvector has a small residual too.
 */
export function rightmostEigen(
  map: LinearMap,
  start: Float64Array,
  options: KrylovOptions & { readonly fewest?: number } = {},
): Rightmost {
  const { tolerance, restart, steps: most, complex } = readKrylovOptions(options, ["fewest"]);
  const fewest = wholeNumber(options.fewest ?? 4, "fewest", 0, Infinity, ["fewest"]);
  const apply = checkedMap(map, "map");
  let process = new Arnoldi(apply, readVector(start, sizeOf(start, complex), complex, "The start"), complex);
  if (process.closed) throw new InputError("The start of an Arnoldi iteration must not be zero.");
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
    process = new Arnoldi(apply, vector, complex);
    if (converged || last) return { converged, value, vector, residual, steps };
  }
}
