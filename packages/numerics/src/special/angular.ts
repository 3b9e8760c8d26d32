// Angular momenta, in the phases of Condon and Shortley.
import { InputError, LimitError, wholeNumber } from "@kantor/base";
import { checkOrderAndArgument, LARGEST_ORDER } from "./arguments.ts";

const logs = [0];
function logFactorial(n: number): number {
  while (logs.length <= n) logs.push(logs.at(-1)! + Math.log(logs.length));
  return logs[n];
}

/** Terms of Racah's sum alternate in sign. Larger ones than this would leave fewer than about ten digits. */
const LARGEST_TERM = 1e3;
/** The recurrence starts from sin(θ)^m. With a higher m, that may underflow while later values are large. */
const MOST_M = 500;

/**
 * The Clebsch-Gordan coefficient <a α b β|c α+β>, by Racah's sum. That is short while one of the spins is small; where
 * all are so large that it would lose its digits, a LimitError is thrown.
 */
export function clebschGordan(a: number, alpha: number, b: number, beta: number, c: number): number {
  const gamma = alpha + beta;
  const above = [a + b - c, a - b + c, b + c - a, a + alpha, a - alpha, b + beta, b - beta, c + gamma, c - gamma];
  if (!above.every(Number.isInteger) || Math.min(a, b, c) < 0 || Math.max(a, b, c) > LARGEST_ORDER) {
    throw new InputError(
      `There is no coefficient <${a} ${alpha} ${b} ${beta}|${c} ${gamma}>. Spins run from 0 to ${LARGEST_ORDER} in halves, each differs from its projection by a whole number, and their sum is whole.`,
    );
  }
  if (above.some((n) => n < 0)) return 0;
  const half = above.reduce((total, n) => total + logFactorial(n), -logFactorial(a + b + c + 1)) / 2;
  let total = 0;
  for (let k = Math.max(0, b - c - alpha, a - c + beta); k <= Math.min(a + b - c, a - alpha, b + beta); k++) {
    const below = [k, a + b - c - k, a - alpha - k, b + beta - k, c - b + alpha + k, c - a - beta + k];
    const term = Math.exp(below.reduce((rest, n) => rest - logFactorial(n), half));
    if (term > LARGEST_TERM)
      throw new LimitError(
        `The spins ${a}, ${b} and ${c} are too large together: their coefficient is lost to round-off.`,
      );
    total += k % 2 ? -term : term;
  }
  return Math.sqrt(2 * c + 1) * total;
}

/** Y_lm(θ, 0) for l from 0 to `highest`, at the polar angle θ in radians. Those with l < |m| are 0. */
export function sphericalHarmonics(highest: number, m: number, angle: number): Float64Array {
  checkOrderAndArgument("sphericalHarmonics", highest, angle);
  wholeNumber(m, "The m of sphericalHarmonics", -MOST_M, MOST_M);
  const [order, values] = [Math.abs(m), new Float64Array(highest + 1)];
  let [now, before] = [1 / Math.sqrt(4 * Math.PI), 0];
  for (let k = 1; k <= order; k++) now *= (m > 0 ? -1 : 1) * Math.sqrt(1 + 1 / (2 * k)) * Math.sin(angle);
  const step = (l: number): number => Math.sqrt((l * l - m * m) / (4 * l * l - 1));
  for (let l = order; l <= highest; l++) {
    values[l] = now;
    [now, before] = [(Math.cos(angle) * now - step(l) * before) / step(l + 1), now];
  }
  return values;
}
