import { largest } from "@kantor/base";
import type { Range } from "../../problem/domain.ts";

/**
 * The derivative of a function of the coefficients, by extrapolating differences inside a range (Ridders 1982). The step
 * shrinks from `step` until round-off takes over.
 */
export function differentiate(
  f: (z: number) => Float64Array,
  z: number,
  [from, to]: Range,
  step: number,
): Float64Array {
  const room = Math.min(z - from, to - z) / 2;
  const side = room > 1e-6 * step ? 0 : z - from < to - z ? 1 : -1;
  const here = side ? f(z) : undefined;
  let [row, best, least]: [Float64Array[], Float64Array, number] = [[], new Float64Array(), Infinity];
  for (let h = side ? step : step / (1 + step / room), k = 0; k < 30; h /= 2, k++) {
    const [low, high] = side ? [z, z + side * h] : [z - h, z + h];
    const [below, above] = [here ?? f(low), f(high)];
    const next: Float64Array[] = [above.map((value, i) => (value - below[i]) / (high - low))];
    const size = Math.max(largest(above), largest(below));
    row.slice(0, 7).forEach((old, order) => {
      const [last, gain] = [next[order], (side ? 2 : 4) ** (order + 1) - 1];
      next.push(last.map((value, i) => value + (value - old[i]) / gain));
      const change = largest(next[order + 1].map((value, i) => value - old[i]));
      if (change < least) [best, least] = [next[order + 1], change];
    });
    row = next;
    const stalled = least < 1e-10 * largest(best) && !next.includes(best);
    if (k > 2 && (stalled || least <= (30 * Number.EPSILON * size) / h)) break;
  }
  return best;
}
