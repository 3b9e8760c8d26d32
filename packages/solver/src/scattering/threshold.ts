import { InputError, sum } from "@kantor/base";
import { STEPS } from "./powers.ts";
import { bestCut, sizesBeyond, subtractSums, type TailEquation } from "./series.ts";
import type { Series } from "./tail.ts";

/** A solution as real vectors of the size of the tail, and its relative error. */
interface ThresholdSolution {
  at(x: number): Record<"value" | "slope", Float64Array>;
  readonly error: number;
}

/** Throws unless the first channel is free enough far out to have a scattering length. */
export function checkShortRange({ size, coupling, potential }: TailEquation, n: number): void {
  const touches = (series: Series<Float64Array>, own: number, others: number): boolean =>
    [...series].some(([key, matrix]) => {
      const reaches = (i: number): boolean =>
        key <= (i % n === 0 ? own : others) * STEPS && Math.abs(matrix[i * size]) > 1e-9;
      return key > 0 && Array.from({ length: size }, (_, i) => i).some(reaches);
    });
  if (touches(potential, 3, 1.95) || touches(coupling, 2, 1)) {
    throw new InputError(
      "There is no scattering length, as the lowest channel has a tail that falls no faster than 1/z³; a centrifugal term, or a weight other than 1 or z², counts as one. Ask for the phase shift at a low energy.",
      ["energy"],
    );
  }
}

/** At its threshold, the solution of the first channel that tends to x^power (1 or 0), as a Frobenius series in 1/x. */
export function thresholdSolution(equation: TailEquation, power: number): ThresholdSolution {
  const { size, potential } = equation;
  const [values, slopes]: Series<Float64Array>[] = [new Map(), new Map()];
  const gaps = new Float64Array(size).map((_, i) => potential.get(0)![i * size + i]);
  const put = (key: number, term: Float64Array): void => {
    const slope = term.map((value) => (power - key / STEPS) * value);
    values.set(key, term);
    slopes.set(key + STEPS, slope);
  };
  const residual = (key: number): Float64Array => {
    const r = slopes.get(key - STEPS)?.map((value) => (power + 1 - key / STEPS) * value) ?? new Float64Array(size);
    subtractSums(equation, { values, slopes }, key, r);
    return r;
  };
  put(0, new Float64Array(size).fill(1, 0, 1));
  const sizes = [0];
  for (let key = 1; key < 30 * STEPS; key++) {
    const s = power - key / STEPS;
    const term = residual(key).map((r, i) => (gaps[i] === 0 ? 0 : r / gaps[i]));
    if (term.some((value) => value !== 0)) put(key, term);
    // The constant that may be added to the growing solution is left at zero.
    residual(key + 2 * STEPS).forEach((r, i) => gaps[i] === 0 && s !== 0 && (term[i] = -r / (s * (s - 1))));
    if (term.some((value) => value !== 0)) put(key, term);
    const order = Math.floor(key / STEPS);
    sizes[order] = term.reduce((sum, value) => sum + (1 + Math.abs(s)) * Math.abs(value), sizes[order] ?? 0);
  }
  const [end, error] = bestCut(sizes, sizesBeyond(potential, size));
  const sumAt = (series: Series<Float64Array>, last: number, x: number): Float64Array => {
    const kept = [...series].filter(([key]) => key < last);
    return gaps.map((_, i) => sum(kept.map(([key, term]) => term[i] * x ** (power - key / STEPS))));
  };
  return { at: (x) => ({ value: sumAt(values, end, x), slope: sumAt(slopes, end + STEPS, x) }), error };
}
