import { brief, InputError, limits, wholeNumber } from "@kantor/base";
import { placeInside } from "../../plan/axis.ts";
import type { Range } from "../../problem/domain.ts";
import { FastProblem } from "../fast/problem.ts";
import type { Split } from "../split.ts";
import type { ReductionOptions } from "../types.ts";

export type TableOptions = Omit<ReductionOptions, "along">;

/** What a solver built on the reduction may choose besides. */
export interface ReductionVariant {
  /** Take a few more channels if that ends them at a wider gap. */
  readonly orMore?: boolean;
  /** Leave H and Q out. */
  readonly uncoupled?: boolean;
  /** The tolerance for which the first fast grid is planned. */
  readonly planned?: number;
}

function checkBound(fast: FastProblem, z: number, complete: boolean): void {
  const { farPotential, space } = fast;
  const { count, family } = space;
  const bound = space.statesAt(z).values.filter((value) => value < farPotential).length;
  if (bound === count && !(complete && farPotential < Infinity)) return;
  const fault = complete
    ? "so no number of bound channels is complete"
    : `with only ${bound} of the ${count} channels below it`;
  const mend = "Give the other coordinates finite ranges, or ask for a number of channels that are all bound.";
  const found = `At ${family.along} = ${brief(z)} the fast problem has a continuum from ${brief(farPotential)}`;
  throw new InputError(`${found}, ${fault}. ${mend}`, ["channels"]);
}

/** The fast problem with a number of states that are all bound, and that hold each degenerate level whole. */
export function chooseChannels(split: Split, options: TableOptions, range: Range, orMore = false): FastProblem {
  const n = wholeNumber(options.channels, "The number of channels", 1, limits.channels, ["channels"]);
  const z = placeInside(range);
  // These shares are no simple fractions, at which a symmetric problem might have a crossing.
  const places = [z, z + 0.2718 * (range[1] - z), z + 0.618 * (range[0] - z)];
  // High channels are nearly empty, so the first grid need not resolve them well.
  const served = Math.min(n, Math.max(options.active ?? n, Math.ceil(n / 3)));
  const fast = new FastProblem(split, orMore ? n + 3 + (n >> 3) : n, z, options, served);
  checkBound(fast, z, orMore);
  const gapAbove = (count: number, at: number): number => {
    const { values, next } = fast.space.statesAt(at);
    return (values[count] ?? next) - values[count - 1];
  };
  if (orMore) {
    const span = (at: number): number => fast.space.statesAt(at).next - fast.space.statesAt(at).values[0];
    const leastGap = (count: number): number => Math.min(...places.map((at) => gapAbove(count, at) / span(at)));
    const gaps = Array.from({ length: fast.space.count - n + 1 }, (_, k) => leastGap(n + k));
    fast.keep(n + gaps.findIndex((gap) => gap >= 0.3 * Math.max(...gaps)));
  } else if (places.every((at) => gapAbove(n, at) <= 1e-10 * Math.abs(fast.space.statesAt(at).next)))
    throw new InputError(`Channels ${n} and ${n + 1} are degenerate, so keep both or neither.`, ["channels"]);
  return fast;
}
