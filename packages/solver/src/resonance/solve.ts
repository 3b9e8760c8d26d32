import { InputError } from "@kantor/base";
import { argument, distance, type Complex } from "@kantor/numerics";
import { ascending } from "../plan/axis.ts";
import { readTask } from "../problem/task.ts";
import type { Equation, Ranges } from "../types.ts";
import { readContinuations } from "./continuation.ts";
import { checkSymmetry, checkTask, readOptions } from "./input.ts";
import { findInteractionRegion, type InteractionRegion } from "./interaction.ts";
import { searchOutward } from "./outward.ts";
import { toResult } from "./result.ts";
import { Sector } from "./sector.ts";
import type { ResonanceOptions, ResonanceResult } from "./types.ts";

/** Just under π/4, beyond which a Gaussian grows. */
const USUAL_ANGLE = 0.75;
/** Tried if the usual angle uncovers too few resonances. */
const WIDE_ANGLE = 1.25;

const KEYS = ["near", "count", "angle", "continuation", "linearSolver"];

function sectorFor(
  { slice, regions, slowest }: InteractionRegion,
  near: Complex,
  least: number,
  given?: number,
): Sector {
  const all = regions.flatMap(({ thresholds }) => thresholds);
  const finite = ascending(all.filter(Number.isFinite));
  const largest = Math.max(0, ...finite.map(Math.abs));
  const thresholds = finite.filter((value, k) => !(value - finite[k - 1] < 1e-13 * largest));
  const passed = thresholds.findLast((threshold) => threshold < near[0]) ?? thresholds[0];
  const needed = near[1] < 0 && thresholds.length > 0 ? 0.25 - argument([near[0] - passed, near[1]]) / 2 : 0;
  // Under a potential -x^n, waves die away fastest at π / (n + 2); under +x^n they stop dying there.
  const steepest = Math.min(
    ...regions.map(({ growth, thresholds }) => ((thresholds.includes(Infinity) ? 0.7 : 1) * Math.PI) / (growth + 2)),
  );
  const angle = given ?? Math.min(1.45, steepest, Math.max(least, needed));
  const offsets = thresholds
    .map((threshold) => distance(near, [threshold, 0]))
    .filter((offset) => offset > 1e-12 * slowest);
  const gap = Math.max(Math.min(1e-4 * slowest, ...offsets.map((offset) => offset / 10)), 1e-9 * largest);
  return new Sector(thresholds, angle, gap, slice.operator.complex || all.includes(-Infinity));
}

/**
 * The resonances of L u = E u nearest to an energy: the complex E at which a solution has only outgoing waves at the
 * infinite ends. They are found by exterior complex scaling, on a line or a half-line.
 */
export function solveResonance(domain: Ranges, equation: Equation, options: ResonanceOptions): ResonanceResult {
  const task = readTask("source", domain, equation, options ?? {}, KEYS);
  const { near, count } = readOptions(options ?? {});
  checkTask(task);
  const interaction = findInteractionRegion(task);
  checkSymmetry(interaction);
  const { origin, length, regions } = interaction;
  const beyond = regions.flatMap(({ sign }) => [1.1, 1.7, 3].map((multiple) => origin + sign * multiple * length));
  const continuations = readContinuations(task.operator, options.continuation ?? {}, Float64Array.from(beyond));
  const [usual, wide] = [USUAL_ANGLE, WIDE_ANGLE].map((least) => {
    const sector = sectorFor(interaction, near, least, options.angle);
    return { task, interaction, continuations, sector, near, count };
  });
  const outcome = searchOutward(usual);
  const result = toResult(usual, outcome);
  const exhausted = result.values.length === outcome.found.length && !outcome.failure && outcome.crowded === undefined;
  // With several thresholds a wider angle would also hide resonances, which lie left of the higher ones.
  const widens = wide.sector.angle > usual.sector.angle && wide.sector.thresholds.length <= 1;
  if (!exhausted || !widens || result.values.length === count) return result;
  try {
    const second = toResult(wide, searchOutward(wide));
    return second.values.length > result.values.length ? second : result;
  } catch (error) {
    if (error instanceof InputError) return result;
    throw error;
  }
}
