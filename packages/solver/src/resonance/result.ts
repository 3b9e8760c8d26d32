import { brief } from "@kantor/base";
import type { Complex } from "@kantor/numerics";
import type { Candidate, ResonanceSearch } from "./search-disc.ts";
import type { ResonanceResult } from "./types.ts";

/** What a search leaves. */
export interface SearchOutcome {
  /** The nearest first. */
  readonly found: readonly Candidate[];
  readonly unknowns: number;
  /** The distance out to which the sector was searched. */
  readonly reach: number;
  /** A threshold that ended the search, since resonances crowd below it without end. */
  readonly crowded?: number;
  readonly failure?: string;
}

const show = ([real, imaginary]: Complex): string =>
  imaginary === 0 ? brief(real) : `${brief(real)} ${imaginary < 0 ? "-" : "+"} ${brief(Math.abs(imaginary))}i`;

const FITTED =
  'Its wave grows over the long way to where the coefficients have settled. Give their analytic continuation, under "continuation", or formulas that have one.';

function reasonFor({ sector, near, count }: ResonanceSearch, outcome: SearchOutcome): string | undefined {
  const { found, reach, crowded, failure } = outcome;
  if (failure) return failure;
  const moving = found.find(({ stationary }) => !stationary);
  if (moving) {
    const mend = moving.fitted
      ? FITTED
      : "A very broad resonance is lost in round-off: ask for fewer or narrower ones. A strong singularity can do this too.";
    return `An eigenvalue near ${show(moving.value)} moves when the scaling changes, so it is not listed, and resonances from there on cannot be told from the continuum. ${mend}`;
  }
  if (found.length < count) {
    const some = ["No resonance lies", "Only 1 resonance lies"][found.length] ?? `Only ${found.length} resonances lie`;
    const start = `${some} within ${brief(reach)} of ${show(near)}, though ${count} ${count === 1 ? "was" : "were"} asked for.`;
    if (crowded !== undefined)
      return `${start} Next come those that crowd without end below the threshold ${brief(crowded)}, of which none is nearest. Put "near" below it.`;
    const degrees = Math.round(((2 * sector.angle - sector.margin) * 180) / Math.PI);
    return sector.thresholds.length === 0
      ? start
      : `${start} The search reaches ${degrees} degrees below the real axis, seen from a threshold, and comes within ${sector.gap.toPrecision(1)} of it; a larger "angle" uncovers broader ones.`;
  }
  const missed = found.find(({ error, allowed }) => error > allowed);
  if (!missed) return undefined;
  const cause = missed.fitted
    ? FITTED
    : "Round-off, which grows with the width, or a singularity does not allow less. Loosen the tolerance.";
  return `The tolerance was not reached: the error of the resonance at ${show(missed.value)} is ${missed.error.toPrecision(2)}. ${cause}`;
}

export function toResult(search: ResonanceSearch, outcome: SearchOutcome): ResonanceResult {
  const { sector, task, near } = search;
  const listed = outcome.found.filter(({ stationary }) => stationary).sort((a, b) => a.value[0] - b.value[0]);
  // Under a real potential nothing grows, so a positive imaginary part is round-off.
  const values = listed.map(({ value: [re, im] }): Complex => [re, task.operator.complex ? im : Math.min(0, im)]);
  const narrow = listed.filter(({ value, error }) => Math.abs(value[1]) <= error);
  const notes = narrow.map(
    ({ value, error }) =>
      `The width at ${brief(value[0])} is smaller than its error: all that is known is that it is below ${(4.2 * error).toPrecision(2)}.`,
  );
  if (near[0] < sector.thresholds[0] && !sector.contains(near))
    notes.push(
      `Below the lowest threshold, ${brief(sector.thresholds[0])}, there are only bound levels, which are not listed.`,
    );
  const reason = reasonFor(search, outcome);
  return {
    converged: reason === undefined,
    reason,
    values,
    widths: values.map(([, imaginary]) => 0 - 2 * imaginary),
    errors: listed.map(({ error }) => error),
    errorsCover: "all",
    states: listed.map(({ state }) => state),
    unscaled: listed.map(({ unscaled }) => unscaled),
    thresholds: [...sector.thresholds],
    angle: sector.angle,
    unknowns: outcome.unknowns,
    notes,
  };
}
