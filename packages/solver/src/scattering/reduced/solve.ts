import { InputError, largest, LimitError, limits, wholeNumber, type InputPath } from "@kantor/base";
import type { Task } from "../../problem/task.ts";
import { splitEquation } from "../../reduction/split.ts";
import type { Domain, Equation, Ranges } from "../../types.ts";
import { toResult } from "../amplitudes.ts";
import { spanOf } from "../line.ts";
import type { ScatteringResult } from "../types.ts";
import { planTable } from "./plan.ts";
import { changeOfS, shareOf, solveTruncated, type ReducedScattering, type TruncatedScattering } from "./truncated.ts";

/** A problem in several coordinates, and how it is to be reduced. */
export interface Reducible {
  readonly domain: Domain;
  readonly equation: Equation;
  readonly along: string;
  readonly channels?: number;
}

const MOST_CHANNELS = 170;

/** What further channels would change in each entry of S and, last, in the transmission. */
interface Truncation {
  readonly errors: number[];
  /** The largest share of what the tolerance allows, and the factor by which that falls as the channels double. */
  readonly share: number;
  readonly ratio: number;
}

function conclude(
  { solved, result, channels, reach, errors, cut }: TruncatedScattering,
  truncation?: Truncation,
): ScatteringResult {
  const own = errors.map((error, k) => error + cut[k]);
  const more = truncation?.errors.map((error) => Math.min(1e100, error)) ?? [];
  const causes: [number, string][] = [
    [
      shareOf(errors, solved),
      "the couplings could not be made more accurate. Loosen it, or change the number of channels if the last one crosses the next.",
    ],
    [shareOf(cut, solved), "the tails of the curves could not be read more accurately. Loosen it."],
    [
      truncation?.share ?? 0,
      `${channels} channels are too few, and enough would be too slow. Loosen it, or give "channels" to solve that truncated system.`,
    ],
  ];
  const converged = shareOf(own, solved) + (truncation?.share ?? 0) <= 1;
  const { transmissionError } = toResult(solved, own);
  return {
    ...toResult(
      solved,
      own.map((error, k) => error + (more[k] ?? 0)),
    ),
    converged,
    reason: converged
      ? undefined
      : `The tolerance was not reached: ${causes.reduce((a, b) => (b[0] > a[0] ? b : a))[1]}`,
    ...(transmissionError !== undefined && { transmissionError: transmissionError + (more.at(-1) ?? 0) }),
    waves: result.waves,
    channels,
    reducedRange: reach.range,
  };
}

/** From the last three results, between which the number of channels has doubled. */
function truncationOf([now, last, earlier]: readonly TruncatedScattering[], tolerance: number): Truncation {
  const { result, solved } = now;
  const changes = (from: TruncatedScattering, to: TruncatedScattering): number[] => [
    ...changeOfS(from, to.result),
    Math.abs((from.result.transmission ?? 0) - (to.result.transmission ?? 0)),
  ];
  if (!earlier) return { errors: changes(now, now).fill(Infinity), share: Infinity, ratio: 0 };
  const shareIn = (errors: number[]): number =>
    Math.max(
      largest(errors.slice(0, -1)) / solved.allowed[0],
      errors.at(-1)! / (tolerance * result.transmission!) || 0,
    );
  const [step, before] = [changes(now, last), changes(last, earlier)];
  const settled = shareIn(step) <= shareOf(now.errors, solved) + shareOf(last.errors, solved);
  // The steps fall as a power of the number of channels, which is not trusted to exceed the third.
  const ratio = settled ? 1 / 3 : Math.max(1 / 8, Math.min(0.9, shareIn(step) / shareIn(before) || 0));
  const errors = step.map((change, k) => Math.max((2 * change * ratio) / (1 - ratio), (before[k] ?? 0) / 1000));
  return { errors, share: shareIn(errors), ratio };
}

/** Doubles the channels for as long as some energy needs them. */
function converge(
  search: ReducedScattering,
  energies: readonly number[],
  pathOf: (index: number) => InputPath,
): ScatteringResult[] {
  const results: ScatteringResult[] = [];
  let pending = energies.map((energy, index) => ({ energy, index, history: [] as TruncatedScattering[] }));
  for (let channels = 2 * search.open + 4; pending.length > 0;) {
    const fewer = results.length > 0 ? pending.map(({ history }) => history[0]) : undefined;
    let found: TruncatedScattering[];
    try {
      found = solveTruncated(
        search,
        channels,
        pending.map(({ energy }) => energy),
        (k) => pathOf(pending[k].index),
        fewer,
      );
    } catch (error) {
      if (!fewer || !(error instanceof LimitError)) throw error;
      for (const { index } of pending)
        results[index] = { ...results[index], reason: `${results[index].reason} ${error.message}` };
      break;
    }
    channels = 2 * found[0].channels;
    pending = pending.filter(({ index, history }, k) => {
      history.splice(0, 3, found[k], ...history.slice(0, 2));
      const truncation = truncationOf(history, search.tolerance);
      results[index] = conclude(found[k], truncation);
      const { share, ratio } = truncation;
      const needed = found[k].channels * 2 ** (Math.log(share) / -Math.log(ratio));
      const hopeless = ratio > 1 / 4 && channels > 8 * search.open + 30 && needed > 10 * MOST_CHANNELS;
      const helps = share > (shareOf(found[k].errors, found[k].solved) + shareOf(found[k].cut, found[k].solved)) / 4;
      return !results[index].converged && helps && !hopeless && (channels <= MOST_CHANNELS || history.length < 3);
    });
  }
  return results;
}

/** Scattering along one coordinate, in the eigenfunctions of the others. NaN stands for the lowest threshold. */
export function solveByReduction(
  { tolerance, memory, element }: Task,
  { domain, equation, along, channels }: Reducible,
  energies: readonly number[],
  pathOf: (index: number) => InputPath,
): ScatteringResult[] {
  if (element) throw new InputError("A reduction chooses its own elements. Leave the element out.", ["element"]);
  const prospect = planTable(splitEquation(domain as Ranges, equation, along), spanOf(energies), tolerance);
  const search = { ...prospect, tolerance, memory, growing: channels === undefined };
  if (channels === undefined) return converge(search, energies, pathOf);
  const open = Math.min(
    prospect.open,
    wholeNumber(channels, "The number of channels", 1, limits.channels, ["channels"]),
  );
  const notes =
    open < prospect.open ? [`At least ${prospect.open} channels are open, but only ${channels} are kept.`] : [];
  return solveTruncated({ ...search, open }, channels, energies, pathOf)
    .map((found) => conclude(found))
    .map((result) => ({ ...result, notes: [...result.notes, ...notes] }));
}
