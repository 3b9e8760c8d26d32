import { range, reportProgress, sum, withProgress, type Accuracy } from "@kantor/base/public";
import { convergeSequence } from "@kantor/numerics/public";
import type { Solution } from "@kantor/solver/public";
import { AdiabaticCurve } from "./adiabatic.ts";
import type { BosonEquation } from "./coupling.ts";
import { pairLevels, type Pair } from "./pair.ts";
import { STAGES, stepOf } from "./pass.ts";
import type { BosonsResult, Hyperradial } from "./types.ts";

type Levels = Omit<BosonsResult, "method">;

const brief = (value: number, digits = 6): number => Number(value.toPrecision(digits));

function shortfall(found: number, wanted: number, threshold: number): string {
  const where = `below ${threshold < 0 ? `the pair's own level at ${brief(threshold)}` : "0"}, where the continuum begins`;
  if (found === 0) return `The system is unbound: no level was found ${where}.`;
  return `Only ${found} of the ${wanted} levels asked for ${found === 1 ? "was" : "were"} found ${where}.`;
}

/** For two bosons, both forms are the radial Schrödinger equation. */
export function solveTwo(pair: Pair, count: number, accuracy: Accuracy): Levels {
  const { converged, reason, values, errors, unknowns, notes } = pairLevels(pair, { count, ...accuracy });
  const threshold = pair.confines ? undefined : 0;
  const fault = values.length < count ? shortfall(values.length, count, 0) : reason;
  return { converged, reason: fault, values, errors, threshold, unknowns, notes, steps: [] };
}

interface RoughLevels {
  /** Rough bound levels, each above the true one. */
  readonly values: number[];
  /** The first stage that binds them all. */
  readonly stage: number;
  /** The lowest level that is not bound, if one was asked for. */
  readonly next?: number;
  readonly unknowns: number;
}

/** Counts the bound levels in a wide box, with more and more harmonics while some are missing. */
function search(adiabatic: AdiabaticCurve, count: number, memory: number, stages: number): RoughLevels {
  const { model, threshold } = adiabatic;
  let [top, stage, found] = [adiabatic.guess(count), 0, 0];
  for (let own = 0; ; own++) {
    const step = stepOf(model, own, adiabatic.edges(top, 7, adiabatic.end), { count, memory });
    reportProgress(`search ${own + 1}: ${step.unknowns} unknowns`);
    const all = step.solve(undefined).values;
    const values = all.filter((value) => value < threshold);
    if (values.length > found) [stage, found] = [own, values.length];
    // A bound pair all but ensures a bound system, so that search goes on for longer.
    const last = stages + (found === 0 && threshold < 0 && stages > 1 ? 2 : 0);
    if (found === count || own + 1 >= last) return { values, stage, next: all[found], unknowns: step.unknowns };
    top = threshold;
  }
}

/** The equation knows no cluster but the pair, so a level of it may lie above the ground state of one boson less. */
function clusterNotes(model: BosonEquation, threshold: number, values: readonly number[], memory: number): string[] {
  if (model.bosons < 4 || model.pair.confines) return [];
  const fewer = { ...model, bosons: model.bosons - 1 };
  const [ground] = withProgress(undefined, () => search(new AdiabaticCurve(fewer, threshold), 1, memory, 1)).values;
  const above = values.findIndex((value) => value > ground);
  if (above < 0) return [];
  const which = above === values.length - 1 ? `Level ${above + 1} lies` : `The levels from ${above + 1} on lie`;
  return [
    `${which} above the ground state of ${fewer.bosons} bosons, which this method puts at about ${brief(ground, 3)}. Such a state is unbound against the loss of one boson.`,
  ];
}

function hyperradialOf(adiabatic: AdiabaticCurve, edges: readonly number[], states: readonly Solution[]): Hyperradial {
  const radii = edges.slice(1).flatMap((to, cell) => range(12).map((i) => to - ((to - edges[cell]) * (11.5 - i)) / 12));
  const density = (state: Solution): number[] =>
    radii.map((r) => sum(range(state.channels).map((channel) => state.at([r], channel) ** 2)));
  return { radii, potential: radii.map(adiabatic.curve), densities: states.map(density) };
}

/** The lowest levels of the integro-differential equation for three or more bosons. */
export function solveMany(model: BosonEquation, count: number, accuracy: Accuracy): Levels {
  const { pair } = model;
  const { tolerance, memory } = accuracy;
  const dimer = (): number | undefined => pairLevels(pair, { count: 1, tolerance: 1e-9 }).values[0];
  const threshold = pair.confines ? Infinity : (withProgress(undefined, dimer) ?? 0);
  const adiabatic = new AdiabaticCurve(model, threshold);
  const rough = search(adiabatic, count, memory, 4);
  const found = rough.values.length;
  const missing = found < count ? shortfall(found, count, threshold) : undefined;
  const gap = brief(rough.next! - threshold, 2);
  const caveat = `The search ended ${gap} above the continuum's edge. It cannot rule out a level that is bound by about as little.`;
  const common = { threshold: pair.confines ? undefined : threshold, notes: missing ? [caveat] : [] };
  if (found === 0)
    return {
      ...common,
      converged: false,
      reason: missing,
      values: [],
      errors: [],
      unknowns: rough.unknowns,
      steps: [],
    };

  const first = Math.min(rough.stage, STAGES - 3);
  const edgesAt = (level: number): number[] =>
    adiabatic.edges(rough.values.at(-1)!, Math.log(100 / tolerance) / 2 + level);
  const { best, errors, converged, reason, ...refinement } = convergeSequence({
    ...accuracy,
    floor: (k, values) => Math.min(1, Math.abs(values[k] - adiabatic.bottom)),
    caution: pair.jumps.length > 0 ? 0.5 : 0.1,
    step: (level) =>
      first + level < STAGES ? stepOf(model, first + level, edgesAt(level), { count: found, memory }) : undefined,
  });
  const { values, states } = best;
  return {
    ...common,
    ...refinement,
    converged: converged && !missing,
    reason: [missing, reason].filter(Boolean).join(" ") || undefined,
    values,
    errors,
    notes: [...common.notes, ...clusterNotes(model, threshold, values, memory)],
    hyperradial: hyperradialOf(adiabatic, adiabatic.edges(values.at(-1)!, 4), states),
  };
}
