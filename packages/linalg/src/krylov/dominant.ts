import { hessenbergValues } from "@kantor/numerics";
import type { LinearMap } from "../operator/operator.ts";
import { Arnoldi } from "./arnoldi.ts";
import { hessenbergVector } from "./hessenberg.ts";

/** An eigenvalue that stands out from the rest by a seventh emerges from a random start in this many steps. */
const FEWEST_STEPS = 28;
const RESIDUAL = 1e-12;

/**
 * Arnoldi's method for the map with the span of `locked` projected out. Returns an eigenvector for each distinct
 * eigenvalue larger than `floor`. If there are over `most` such, or they converge too slowly, it raises the floor.
 */
export function dominantVectors(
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
