// Angular momenta, in the phases of Condon and Shortley.

const logs = [0];
function logFactorial(n: number): number {
  while (logs.length <= n) logs.push(logs.at(-1)! + Math.log(logs.length));
  return logs[n];
}

/** The values from a to b in steps of 1. */
export const ladder = (a: number, b: number): number[] => Array.from({ length: b - a + 1 }, (_, k) => a + k);

/** <a α b β|c α+β> by Racah's sum, which is short, and so accurate, while one of the spins is small. */
export function clebschGordan(a: number, alpha: number, b: number, beta: number, c: number): number {
  const gamma = alpha + beta;
  const above = [a + b - c, a - b + c, b + c - a, a + alpha, a - alpha, b + beta, b - beta, c + gamma, c - gamma];
  if (above.some((n) => n < 0)) return 0;
  const half = above.reduce((total, n) => total + logFactorial(n), -logFactorial(a + b + c + 1)) / 2;
  let total = 0;
  for (let k = Math.max(0, b - c - alpha, a - c + beta); k <= Math.min(a + b - c, a - alpha, b + beta); k++) {
    const below = [k, a + b - c - k, a - alpha - k, b + beta - k, c - b + alpha + k, c - a - beta + k];
    total += (k % 2 ? -1 : 1) * Math.exp(below.reduce((rest, n) => rest - logFactorial(n), half));
  }
  return Math.sqrt(2 * c + 1) * total;
}

/** Y_lm(θ, 0) for l from 0 to `highest`. */
export function harmonics(highest: number, m: number, angle: number): Float64Array {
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
