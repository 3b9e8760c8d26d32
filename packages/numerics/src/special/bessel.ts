import { InputError } from "@kantor/base";
import { checkOrderAndArgument } from "./arguments.ts";

function fillBessels(last: number, x: number, target: Float64Array): void {
  target[0] = x > 0 ? Math.sin(x) / x : 1;
  // The recurrence is stable upward while n < x; above, the ratios j_n / j_(n-1) are stable downward.
  const turn = Math.min(last, Math.floor(x));
  if (turn > 0) target[1] = (target[0] - Math.cos(x)) / x;
  for (let n = 1; n < turn; n++) target[n + 1] = ((2 * n + 1) / x) * target[n] - target[n - 1];
  if (turn === last) return;
  let ratio = 0;
  for (let n = last + 8 + Math.ceil(7 * Math.cbrt(x)); n > turn; n--) {
    ratio = x / (2 * n + 1 - x * ratio);
    if (n <= last) target[n] = ratio;
  }
  for (let n = turn + 1; n <= last; n++) target[n] *= target[n - 1];
}

/** The spherical Bessel functions j_0(x) to j_last(x), for x >= 0. A `target` is filled and returned, in place of a new array. */
export function sphericalBessels(last: number, x: number, target?: Float64Array): Float64Array {
  checkOrderAndArgument("sphericalBessels", last, x, 0);
  target ??= new Float64Array(last + 1);
  if (!(target.length > last))
    throw new InputError(`The target must have room for ${last + 1} values, but its length is ${target.length}.`);
  fillBessels(last, x, target);
  return target;
}

let bessels = new Float64Array(16);

/** The spherical Bessel function j_l(x) for x >= 0. */
export function sphericalBessel(l: number, x: number): number {
  checkOrderAndArgument("sphericalBessel", l, x, 0);
  if (l >= bessels.length) bessels = new Float64Array(2 * l);
  fillBessels(l, x, bessels);
  return bessels[l];
}
