import { InputError, sum } from "@kantor/base";

/** Error indicators, as fractions of what the tolerance allows. */
export interface Indicators {
  /** [cell][direction] */
  readonly errors: Float64Array;
  /** [cell][direction]: how much the energy falls over two degrees, from 0 (fast) to 1 (not at all). */
  readonly decays: Float64Array;
  /** For each cut side, its share and the length over which the solution decays there. */
  readonly cuts: Map<string, { share: number; decayLength: number }>;
}

/** Errors by cell, direction and function, with the rates at which they fall: [cell][direction][function]. */
export interface LocalErrors {
  readonly errors: Float64Array;
  readonly decays: Float64Array;
}

/** Judges each place by the function that is furthest from what is `allowed` it. */
export function worstIndicators(
  { errors, decays }: LocalErrors,
  allowed: readonly number[],
  places: number,
): Omit<Indicators, "cuts"> {
  const worst = { errors: new Float64Array(places), decays: new Float64Array(places) };
  for (let place = 0, at = 0; place < places; place++) {
    for (let v = 0; v < allowed.length; v++, at++) {
      if (errors[at] / allowed[v] > worst.errors[place])
        [worst.errors[place], worst.decays[place]] = [errors[at] / allowed[v], decays[at]];
    }
  }
  return worst;
}

/** The sum over all places for each of `count` functions. */
export function totals(errors: Float64Array, count: number): number[] {
  const sums = new Array<number>(count).fill(0);
  for (let k = 0; k < errors.length; k++) sums[k % count] += errors[k];
  return sums;
}

/** The places to refine: all but the smallest, whose errors add up to `left` at most. */
export function dorflerMarking(errors: ArrayLike<number>, left = 0.3): number[] {
  const order = Array.from(errors, (_, i) => i).sort((i, j) => errors[i] - errors[j]);
  let kept = 0;
  for (let sum = 0; kept < order.length && (sum += errors[order[kept]]) <= left;) kept++;
  return order.slice(kept);
}

/** Dörfler's marking (1996): the fewest cells whose squared indicators make up `fraction` of the sum over all. */
export function markCells(indicators: ArrayLike<number>, fraction = 0.5): number[] {
  if (!(fraction > 0 && fraction <= 1))
    throw new InputError(`The fraction is ${String(fraction)}, but it must be above 0 and at most 1.`, ["fraction"]);
  if (typeof indicators?.length !== "number") throw new InputError("The indicators must be a list, one for each cell.");
  const squares = Array.from(indicators, (value, cell) => {
    if (value >= 0 && Number.isFinite(value)) return value ** 2;
    throw new InputError(`The indicator of cell ${cell} is ${String(value)}, but it must be finite and not negative.`);
  });
  return dorflerMarking(squares, (1 - fraction) * sum(squares)).sort((a, b) => a - b);
}
