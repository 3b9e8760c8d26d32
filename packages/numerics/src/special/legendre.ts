import { Argument, InputError } from "@kantor/base";
import { readPoint } from "../complex/check.ts";
import { minus, modulus, over, scaled, times, type Complex, type Scalar } from "../complex/scalar.ts";
import { checkOrderAndArgument } from "./arguments.ts";

// Q_n falls as exp(-n rate) while P_n grows as fast, so the recurrence upward soon loses digits.
/** The e-foldings of Q_n up to which it runs upward. */
const UPWARD_FOLDS = 1.5;
/** Otherwise the ratios Q_n / Q_(n-1) run downward, and start this many e-foldings above the order that is wanted. */
const DOWNWARD_FOLDS = 18;

/** Legendre's polynomial P_l(x). */
export function legendreP(l: number, x: number): number {
  checkOrderAndArgument("legendreP", l, x);
  let before = 0;
  let value = 1;
  for (let n = 0; n < l; n++) {
    const next = ((2 * n + 1) * x * value - n * before) / (n + 1);
    before = value;
    value = next;
  }
  return value;
}

/** Legendre's function Q_l(1 + excess) for excess > 0. The argument is measured from the singularity, to keep its digits. */
export function legendreQ(l: number, excess: number): number {
  checkOrderAndArgument("legendreQ", l, excess, Number.MIN_VALUE);
  let value = Math.log1p(2 / excess) / 2;
  if (l === 0) return value;
  const z = 1 + excess;
  const rate = Math.acosh(z);
  if (l * rate < UPWARD_FOLDS) {
    for (let n = 0, before = 1; n < l; n++) {
      const next = ((2 * n + 1) * z * value - (n || 1) * before) / (n + 1);
      before = value;
      value = next;
    }
    return value;
  }
  for (let n = l + Math.ceil(DOWNWARD_FOLDS / rate), ratio = 0; n > 0; n--) {
    ratio = n / ((2 * n + 1) * z - (n + 1) * ratio);
    if (n <= l) value *= ratio;
  }
  return value;
}

/**
 * Q_0(z) to Q_last(z) off the cut [-1, 1], where 2 Q_n(z) = ∫ P_n(x) / (z - x) dx. With another `interval`, that is
 * mapped to [-1, 1] and z with it, so that no digit of its distance from an end is lost.
 */
export function complexLegendreQs(last: number, z: Scalar, interval: readonly [number, number] = [-1, 1]): Complex[] {
  const point = readPoint(z);
  checkOrderAndArgument("complexLegendreQs", last, point[0]);
  const ends = new Argument(interval, ["interval"]);
  const [from, to] = ends.list("[from, to]", 2).map((end) => end.finite());
  if (!(from < to)) ends.fail(`The interval runs from ${from} to ${to}, but it must ascend.`);
  if (point[1] === 0 && point[0] >= from && point[0] <= to)
    throw new InputError(`z is ${point[0]}, which lies on the cut from ${from} to ${to}. Move it off the real axis.`);

  const [below, above] = [to, from].map((end) => scaled(minus(point, [end, 0]), 2 / (to - from)));
  const x: Complex = [(below[0] + above[0]) / 2, below[1]];
  const nearer = modulus(x[0] > 0 ? below : above);
  // Q_0 = log((x + 1) / (x - 1)) / 2, in a form that keeps its digits far from the cut.
  const logarithm =
    nearer < 1
      ? Math.log(modulus(above) / modulus(below))
      : (Math.sign(x[0]) * Math.log1p((4 * Math.abs(x[0])) / nearer / nearer)) / 2;
  const q: Complex[] = [[logarithm / 2, Math.atan2(-2 * x[1], above[0] * below[0] + x[1] ** 2) / 2]];
  const rate = Math.acosh(Math.max(1, (modulus(below) + modulus(above)) / 2));
  if (last * rate < UPWARD_FOLDS) {
    for (let n = 0; n < last; n++)
      q.push(scaled(minus(scaled(times(x, q[n]), 2 * n + 1), n ? scaled(q[n - 1], n) : [1, 0]), 1 / (n + 1)));
    return q;
  }
  const ratios: Complex[] = [];
  let ratio: Complex = [0, 0];
  for (let n = last + Math.ceil(DOWNWARD_FOLDS / rate); n > 0; n--) {
    ratio = over([n, 0], minus(scaled(x, 2 * n + 1), scaled(ratio, n + 1)));
    if (n <= last) ratios.push(ratio);
  }
  for (const own of ratios.reverse()) q.push(times(q.at(-1)!, own));
  return q;
}
