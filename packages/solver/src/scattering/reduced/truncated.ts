import { largest, type InputPath } from "@kantor/base";
import type { Solution } from "@kantor/fem";
import { bounds, tensorGrid } from "@kantor/mesh";
import { distinctWithin } from "../../plan/axis.ts";
import type { Range } from "../../problem/domain.ts";
import { AdaptiveReduction } from "../../reduction/table/reduction.ts";
import { toResult, type Solved } from "../amplitudes.ts";
import { solveLine } from "../batch.ts";
import { spanOf } from "../line.ts";
import type { Complex, ScatteringResult } from "../types.ts";
import { reducedLine } from "./line.ts";
import { fastPointsOf } from "./orientation.ts";
import type { TablePlan } from "./plan.ts";
import { tableErrors } from "./table-errors.ts";
import { joinTails, readTails, type Tails } from "./tails.ts";

/** What the reductions of one problem share. */
export interface ReducedScattering extends TablePlan {
  readonly tolerance: number;
  readonly memory: number;
  /** The number of channels is not given, so that a degenerate level may be made whole. */
  readonly growing: boolean;
}

/** The range of the table that is used, and the tails beyond its ends. */
interface Reach {
  readonly range: Range;
  readonly tails: readonly (Tails | undefined)[];
}

/** One energy in a given number of channels. */
export interface TruncatedScattering {
  readonly solved: Solved;
  readonly result: ScatteringResult;
  readonly channels: number;
  readonly reach: Reach;
  /** Of the line and the table; and of putting series in the place of the curves beyond the range. */
  readonly errors: number[];
  readonly cut: number[];
}

/** How far the entries of S have moved between two results, as errors of the first. */
export function changeOfS(
  { solved, result }: Pick<TruncatedScattering, "solved" | "result">,
  other: ScatteringResult,
): number[] {
  if (result.waves.length !== other.waves.length) return solved.errors.map(() => Infinity);
  if (result.scatteringLength !== undefined) {
    const gain = solved.finish([1e-30]).scatteringLengthError! / 1e-30;
    return [Math.abs(result.scatteringLength - other.scatteringLength!) / gain];
  }
  const apart = (own: Complex[][] = [], theirs: Complex[][] = []): number[] => {
    const flat = theirs.flat();
    return own.flat().map(([re, im], k) => Math.hypot(re - flat[k][0], im - flat[k][1]));
  };
  const partial = apart(result.partialWaveS, other.partialWaveS);
  return apart(result.S, other.S).map((change, k) => Math.max(change, partial[k] ?? 0));
}

export const shareOf = (errors: readonly number[], { allowed }: Solved): number =>
  largest(errors.map((error, k) => error / allowed[k]));

/** Shares of the tolerance. */
const [LINE, TABLE, CUT] = [0.1, 0.2, 0.2];

function reachOf(search: ReducedScattering, reduction: AdaptiveReduction, range: Range, before?: Reach): Reach {
  const { split, open, tolerance, radiating } = search;
  const edge = range.find((_, side) => radiating[side])!;
  reduction.extend(range);
  const samples = before?.tails.find(Boolean)?.samples ?? fastPointsOf(reduction, split.slice.axis, edge);
  const accuracy = (tolerance * search.speed(Math.abs(edge))) / (3000 * Math.abs(edge));
  const reading = { accuracy, open, kept: Math.min(reduction.channels, open + 30), samples };
  return {
    range,
    tails: range.map((z, side) => (radiating[side] ? readTails(split, reduction, z, reading) : undefined)),
  };
}

/** Solves with the table on one range, and refines it for the waves that are found. */
function solveOn(
  { split, tolerance, memory }: ReducedScattering,
  reduction: AdaptiveReduction,
  reach: Reach,
  energies: readonly number[],
  pathOf: (index: number) => InputPath,
): Omit<TruncatedScattering, "cut">[] {
  const { range, tails } = reach;
  for (let step = 0, best = Infinity, stalls = 0; ; step++) {
    const line = reducedLine(
      reduction,
      range,
      tails.map((own) => own && joinTails(split, reduction, own)),
      spanOf(energies),
      { tolerance: LINE * tolerance, memory },
    );
    const found = solveLine(line, energies, pathOf).map((own) => {
      const solved = { ...own, allowed: own.allowed.map((error) => error / LINE) };
      const result = toResult(solved, solved.errors);
      return {
        solved,
        result,
        ...tableErrors(
          reduction,
          range,
          result,
          solved.allowed.map((error) => TABLE * error),
        ),
      };
    });
    const excess = largest(found.map(({ errors, solved }) => shareOf(errors, solved))) / TABLE;
    [best, stalls] = excess < 0.7 * best ? [excess, 0] : [best, stalls + 1];
    const worst = found
      .flatMap(({ goals }) => goals)
      .sort((a, b) => b.error / b.allowed - a.error / a.allowed)
      .slice(0, 16);
    const improve = (): boolean =>
      reduction.improve(
        worst.map(({ part }) => part),
        worst.map(({ allowed }) => allowed / 2),
      );
    if (excess > 1 && stalls < 4 && step < 30 && improve()) continue;
    return found.map(({ solved, result, errors }) => ({
      solved,
      result: { ...result, steps: undefined, waves: result.waves.map((wave) => expanded(reduction, wave, range)) },
      channels: reduction.channels,
      reach,
      errors: errors.map((error, k) => error + solved.errors[k]),
    }));
  }
}

const MOST_WIDENINGS = 10;

/**
 * Solves in a given number of channels, on a range that widens until that changes nothing. Further channels are empty
 * where the range ends, so results with `fewer` hand on their tails and the error of those.
 */
export function solveTruncated(
  search: ReducedScattering,
  channels: number,
  energies: readonly number[],
  pathOf: (index: number) => InputPath,
  fewer?: readonly TruncatedScattering[],
): TruncatedScattering[] {
  const { split, tolerance, memory, open, growing } = search;
  const { range } = fewer?.[0].reach ?? search;
  const reduction = new AdaptiveReduction(
    split,
    { along: split.along, channels, memory, range, active: open, tolerance: Math.max(tolerance / 1000, 1e-9) },
    { orMore: growing, planned: Math.max(tolerance / 100, 1e-11) },
  );
  let last = solveOn(search, reduction, fewer?.[0].reach ?? reachOf(search, reduction, range), energies, pathOf);
  if (fewer) return last.map((found, k) => ({ ...found, cut: fewer[k].cut }));
  for (let step = 0, shares = [Infinity, Infinity, Infinity]; ; step++) {
    const before = last;
    const { reach } = before[0];
    const wider = reach.range.map((z, side) =>
      Number.isFinite(split.slice.range[side]) ? z : (search.radiating[side] ? 1.6 : 1.1) * z,
    ) as [number, number];
    last = solveOn(search, reduction, reachOf(search, reduction, wider, reach), energies, pathOf);
    const cuts = last.map((found, k) => changeOfS(found, before[k].result));
    shares = [largest(last.map(({ solved }, k) => shareOf(cuts[k], solved))), ...shares];
    const stalled = shares[0] > 0.5 * shares[2] && shares[0] * tolerance < 1e-7;
    // The narrower range is the cheaper one to go on with, if it is good enough.
    if (shares[0] <= CUT / 2 && growing)
      return before.map((found, k) => ({ ...found, cut: cuts[k].map((change) => 2 * change) }));
    if (shares[0] <= 2 * CUT || stalled || step === MOST_WIDENINGS)
      return last.map((found, k) => ({ ...found, cut: cuts[k] }));
  }
}

/** A wave as a function of all coordinates, on the part of its mesh that the table covers. */
function expanded(reduction: AdaptiveReduction, wave: Solution, range: Range): Solution {
  const nodes = [range[0], ...distinctWithin(wave.mesh.coordinates, range), range[1]];
  const { from, to } = bounds(wave.mesh);
  const mesh = tensorGrid([nodes.filter((z) => z >= from[0] && z <= to[0])], { axes: wave.mesh.axes });
  return reduction.expand({ ...wave, mesh, imaginary: { ...wave.imaginary!, mesh } });
}
