import { InputError, remember, wholeNumber } from "@kantor/base";
import type { Rule } from "./rule.ts";

const MOST_POINTS = 2000;
/** Beyond it the weights leave the range of floating-point numbers. */
const MOST_EXPONENT = 200;
const rules = new Map<string, Rule>();

function checkExponents(alpha: number, beta: number, most: number): void {
  if ([alpha, beta].every((power) => Number.isFinite(power) && power > -1 && power <= most)) return;
  throw new InputError(`Jacobi exponents must be above -1 and at most ${most}, but they are ${alpha} and ${beta}.`);
}

/**
 * Gauss-Legendre rule on [0, 1], exact to degree 2n - 1.
 * The points are interior, so a 1/x coefficient is never sampled at 0.
 */
export function gaussLegendre(n: number): Rule {
  return gaussJacobi(n, 0, 0);
}

/** Gauss-Lobatto rule on [0, 1], exact to degree 2n - 3. Its first point is 0 and its last is 1. */
export function gaussLobatto(n: number): Rule {
  wholeNumber(n, "The number of Lobatto points", 2, MOST_POINTS);
  return remember(rules, `lobatto ${n}`, () => {
    const points = new Float64Array(n);
    const weights = new Float64Array(n).fill(1 / (n * (n - 1)));
    points[n - 1] = 1;
    if (n > 2) {
      const inner = gaussJacobi(n - 2, 1, 1);
      points.set(inner.points, 1);
      for (let i = 1; 2 * i < n; i++)
        weights[i] = weights[n - 1 - i] = inner.weights[i - 1] / (points[i] * (1 - points[i]));
    }
    return { dimension: 1, points, weights };
  });
}

/**
 * Gauss-Jacobi rule for ∫ (1 - x)^alpha x^beta f(x) dx over [0, 1], exact for f of degree 2n - 1.
 * The points ascend, and those near 0 keep their relative accuracy.
 */
export function gaussJacobi(n: number, alpha: number, beta: number): Rule {
  wholeNumber(n, "The number of Gauss points", 1, MOST_POINTS);
  checkExponents(alpha, beta, MOST_EXPONENT);
  return remember(rules, `${n} ${alpha} ${beta}`, () => {
    const points = new Float64Array(n);
    const weights = new Float64Array(n);
    // Each half is measured from its own end of the interval.
    const [left, right] = [jacobiRecurrence(n, alpha, beta), jacobiRecurrence(n, beta, alpha)];
    const split = alpha === beta ? Math.ceil(n / 2) : left(0.5).zerosBelow;
    for (let i = 0; i < split; i++) [points[i], weights[i]] = findZero(left, i);
    for (let i = 0; i < n - split; i++) {
      const [distance, weight] = alpha === beta ? [points[i], weights[i]] : findZero(right, i);
      points[n - 1 - i] = 1 - distance;
      weights[n - 1 - i] = weight;
    }
    if (alpha === beta && n % 2 === 1) points[split - 1] = 0.5;
    const scale = betaFunction(alpha + 1, beta + 1) / weights.reduce((a, b) => a + b);
    return { dimension: 1, points, weights: weights.map((weight) => weight * scale) };
  });
}

/**
 * The recurrence of the orthonormal polynomials p_0 to p_n for the weight (1 - x)^alpha x^beta on [0, 1], as the
 * bidiagonal Cholesky factor l of their Jacobi matrix: l[2k+1] q_k = p_k - l[2k] q_(k-1) and
 * l[2k+2] p_(k+1) = x q_k - l[2k+1] p_k. Nothing is ever added to x, so a small x loses no digits.
 */
export function jacobiMatrixFactor(n: number, alpha: number, beta: number): Float64Array {
  wholeNumber(n, "The degree of Jacobi polynomials", 1, 1e6);
  checkExponents(alpha, beta, 1e6);
  const l = new Float64Array(2 * n + 1);
  l[1] = Math.sqrt((beta + 1) / (alpha + beta + 2));
  for (let k = 1; k <= n; k++) {
    const s = 2 * k + alpha + beta;
    l[2 * k] = Math.sqrt((k * (k + alpha)) / (s * (s + 1)));
    if (k < n) l[2 * k + 1] = Math.sqrt(((k + beta + 1) * (k + alpha + beta + 1)) / ((s + 1) * (s + 2)));
  }
  return l;
}

type Recurrence = (x: number) => { step: number; zerosBelow: number; weight: number };

/** Newton's step for a zero of p_n, the Sturm count of the zeros below x, and 1 / Σ p_k². */
function jacobiRecurrence(n: number, alpha: number, beta: number): Recurrence {
  const l = jacobiMatrixFactor(n, alpha, beta);
  return (x) => {
    let p = 1,
      q = 0,
      dp = 0,
      dq = 0,
      squares = 0,
      zerosBelow = 0;
    for (let k = 0; k < n; k++) {
      squares += p * p;
      q = (p - l[2 * k] * q) / l[2 * k + 1];
      dq = (dp - l[2 * k] * dq) / l[2 * k + 1];
      const next = (x * q - l[2 * k + 1] * p) / l[2 * k + 2];
      dp = (q + x * dq - l[2 * k + 1] * dp) / l[2 * k + 2];
      if (next < 0 === p < 0) zerosBelow++;
      p = next;
    }
    return { step: p / dp, zerosBelow, weight: 1 / squares };
  };
}

/** Zero number `index` and its unscaled weight, by bisection and then Newton's method. */
function findZero(recurrence: Recurrence, index: number): [number, number] {
  let [low, high] = [0, 1];
  while (high - low > 1e-6 * high) {
    const middle = (low + high) / 2;
    if (recurrence(middle).zerosBelow > index) high = middle;
    else low = middle;
  }
  let x = (low + high) / 2;
  for (let i = 0; i < 3; i++) x -= recurrence(x).step;
  return [x, recurrence(x).weight];
}

/** Euler's B(a, b): a finite product if one argument is whole, else Stirling's series after raising both past 12. */
function betaFunction(a: number, b: number): number {
  if (Number.isInteger(a) && !(Number.isInteger(b) && b <= a)) [a, b] = [b, a];
  let value = 1;
  if (Number.isInteger(b)) {
    for (let k = 1; k < b; k++) value *= k / (a + k);
    return value / a;
  }
  for (; a < 12; a++) value *= (a + b) / a;
  for (; b < 12; b++) value *= (a + b) / b;
  const tail = (x: number): number =>
    [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((t, c) => t / (x * x) + c) / x;
  const leading = Math.sqrt((2 * Math.PI * (a + b)) / (a * b)) * (a / (a + b)) ** a * (b / (a + b)) ** b;
  return value * leading * Math.exp(tail(a) + tail(b) - tail(a + b));
}
