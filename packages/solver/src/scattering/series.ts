import { remember } from "@kantor/base";
import { multiply } from "@kantor/linalg";
import { STEPS } from "./powers.ts";
import type { Series, Tail } from "./tail.ts";

type Solutions = Record<"values" | "slopes", Series<Float64Array>>;

/**
 * Solutions y = φ R + ψ R' of a tail, one for each channel, with y' = a R + b R'. A term has a row for each component,
 * which holds φ (or a) of all solutions and then ψ (or b).
 */
export interface Expansion extends Solutions {
  /** For each solution, the first power in steps that is left out, and the relative error of that. */
  readonly ends: number[];
  readonly errors: number[];
}

/** The equation R'' = (t0 + t1/x + t2/x²) R that a channel has on its own, and a bound on |R'/R|. */
export interface ComparisonEquation {
  readonly terms: readonly [number, number, number];
  readonly rate: number;
}

/** A tail at one energy. */
export type TailEquation = Pick<Tail, "size" | "coupling"> & { readonly potential: Series<Float64Array> };

const MOST_ORDERS = 44;

const corners = new WeakMap<Float64Array, Float64Array>();

/** The leading square of a matrix that holds all its entries other than 0. High channels often have no tail. */
function cornerOf(matrix: Float64Array, size: number): Float64Array {
  const used = matrix.reduce(
    (most, value, k) => (value === 0 ? most : Math.max(most, (k % size) + 1, Math.floor(k / size) + 1)),
    1,
  );
  return new Float64Array(used * used).map((_, k) => matrix[Math.floor(k / used) * size + (k % used)]);
}

/** Subtracts Σ 2 Q_k y'_(key-k) + N_k y_(key-k) over k > 0 from `target`. False if there is no such term. */
export function subtractSums(equation: TailEquation, y: Solutions, key: number, target: Float64Array): boolean {
  const { size, coupling, potential } = equation;
  const sum = new Float64Array(target.length);
  let found = false;
  const convolve = (matrices: Series<Float64Array>, terms: Series<Float64Array>): void => {
    for (const [power, matrix] of matrices) {
      const term = power > 0 && terms.get(key - power);
      if (!term) continue;
      const corner = remember(corners, matrix, () => cornerOf(matrix, size));
      const used = Math.round(Math.sqrt(corner.length));
      multiply(used, target.length / size, used, corner, term, sum, { accumulate: true });
      found = true;
    }
  };
  convolve(coupling, y.slopes);
  for (let k = 0; found && k < sum.length; k++) sum[k] *= 2;
  convolve(potential, y.values);
  for (let k = 0; found && k < sum.length; k++) target[k] -= sum[k];
  return found;
}

/** Where to cut an asymptotic series, given the size of each whole order and of the terms of the equation from each on. */
export function bestCut(sizes: readonly number[], unused: (order: number) => number): [end: number, error: number] {
  let best: [number, number] = [STEPS, Infinity];
  for (let order = 1; order + 2 < sizes.length; order++) {
    const error = 2 * (sizes[order] + sizes[order + 1] + sizes[order + 2] + unused(order + 3));
    if (error < best[1]) best = [order * STEPS, error];
  }
  return best;
}

/** For each whole order, the sum of the sizes of the terms of a series from there on. */
export function sizesBeyond(series: Series<Float64Array>, size: number): (order: number) => number {
  const sums = new Float64Array(MOST_ORDERS + 8);
  for (const [key, matrix] of series) {
    const norm = matrix.reduce((sum, value) => sum + Math.abs(value), 0) / Math.sqrt(size);
    for (let order = 0; order * STEPS <= key; order++) sums[order] += norm;
  }
  return (order) => sums[order];
}

/**
 * The series in 1/x of algorithm 2 of Gusev et al. (2011), extended to equal thresholds and to broken powers.
 * A component with another threshold than the solution's follows from its own order of the equation, and one with the
 * same threshold from the next order. Each series ends where its error is `enough`, or least.
 */
export function expand(equation: TailEquation, comparisons: readonly ComparisonEquation[], enough: number): Expansion {
  const { size, coupling, potential } = equation;
  const n = comparisons.length;
  const [values, slopes]: Series<Float64Array>[] = [new Map(), new Map()];
  const none = new Float64Array(2 * size * n);
  const [constant, coulomb] = [potential.get(0)!, potential.get(STEPS)];
  const each = (visit: (at: number, i: number, c: number, t: ComparisonEquation["terms"]) => void): void => {
    for (let i = 0; i < size; i++) for (let c = 0; c < n; c++) visit(2 * n * i + c, i, c, comparisons[c].terms);
  };
  const before = (series: Series<Float64Array>, key: number): Float64Array[] =>
    [1, 2].map((back) => series.get(key - back * STEPS) ?? none);

  const differentiate = (key: number, y: Float64Array): void => {
    const [[y1, y2], s, d] = [before(values, key), key / STEPS - 1, new Float64Array(none.length)];
    each((at, _, __, t) => {
      d[at] = t[0] * y[at + n] - s * y1[at] + t[1] * y1[at + n] + t[2] * y2[at + n];
      d[at + n] = y[at] - s * y1[at + n];
    });
    values.set(key, y);
    slopes.set(key, d);
  };
  /** The equation at one order, without the terms of that order of y. */
  const residual = (key: number): Float64Array | undefined => {
    const r = new Float64Array(none.length);
    const [[y1, y2], [d1, d2], s] = [before(values, key), before(slopes, key), key / STEPS - 1];
    if (y1 !== none || y2 !== none) {
      each((at, _, __, t) => {
        r[at] = t[1] * d1[at + n] + t[2] * d2[at + n] - s * (d1[at] + t[0] * y1[at + n]);
        r[at + n] = t[1] * y1[at + n] + t[2] * y2[at + n] - s * (y1[at] + d1[at + n]);
      });
    }
    return subtractSums(equation, { values, slopes }, key, r) || y1 !== none || y2 !== none ? r : undefined;
  };

  const first = none.slice();
  for (let c = 0; c < n; c++) first[2 * n * c + c] = 1;
  differentiate(0, first);
  const keys = [...potential.keys(), ...coupling.keys()];
  const stride = [20, 10, 5, 4, 2, 1].find((step) => keys.every((key) => key % step === 0))!;
  const [fromPotential, fromCoupling] = [sizesBeyond(potential, size), sizesBeyond(coupling, size)];
  const sizes = comparisons.map(() => [0]);
  let cuts: [number, number][] = [];
  for (let key = stride; key < MOST_ORDERS * STEPS; key += stride) {
    const [s, order, y] = [key / STEPS, Math.floor(key / STEPS), none.slice()];
    const own = residual(key);
    if (own) {
      each((at, i, _, t) => {
        const gap = constant[i * size + i] - t[0];
        if (gap !== 0) [y[at], y[at + n]] = [own[at] / gap, own[at + n] / gap];
      });
      differentiate(key, y);
    }
    const next = residual(key + STEPS);
    if (next) {
      each((at, i, _, t) => {
        if (constant[i * size + i] !== t[0] || (next[at] === 0 && next[at + n] === 0)) return;
        const shift = (coulomb?.[i * size + i] ?? 0) - t[1];
        const determinant = shift ** 2 - 4 * s * s * t[0];
        y[at] = (shift * next[at] - 2 * s * t[0] * next[at + n]) / determinant;
        y[at + n] = (shift * next[at + n] - 2 * s * next[at]) / determinant;
      });
      differentiate(key, y);
    }
    for (const list of sizes) list[order] ??= 0;
    if (own || next)
      each((at, _, c) => (sizes[c][order] += Math.abs(y[at]) + comparisons[c].rate * Math.abs(y[at + n])));
    if ((key + stride) % STEPS !== 0 || order < 3) continue;
    cuts = sizes.map((list, c) =>
      bestCut(list, (from) => fromPotential(from) / comparisons[c].rate + fromCoupling(from)),
    );
    const lost = (c: number): boolean => !(sizes[c][order] < 1e8) || (order > 20 && sizes[c][order] > 100 * cuts[c][1]);
    if (cuts.every(([, error], c) => error <= enough || lost(c))) break;
  }
  return { values, slopes, ends: cuts.map(([end]) => end), errors: cuts.map(([, error]) => error) };
}
