import { largest, range } from "@kantor/base";
import { evaluateField, toFields, type Point } from "@kantor/fem";
import type { Operator } from "../equation/operator.ts";
import { ascending, distinctWithin } from "../plan/axis.ts";
import { locateEdge, type Trace } from "../plan/features.ts";
import { mixEntries } from "../plan/profile.ts";
import type { Request } from "./request.ts";
import { revealTrace } from "./trace.ts";

/** A stretch of time that is crossed in equal steps. No coefficient jumps inside it. */
export interface TimePanel {
  readonly from: number;
  readonly to: number;
  /** 0 until a run has chosen it. */
  steps: number;
  /** An energy whose phase is taken out of the steps and put back exactly. */
  shift: number;
  /** Its end is a time of the history. */
  readonly sampled: boolean;
  /** The times of the snapshots that its end stands for. */
  readonly snapshots: number[];
}

/** One number for each time, which has every feature of the coefficients at some points. */
function timeTrace({ system, task }: Request, points: Float64Array): Trace {
  const count = points.length / task.axes.length;
  const mix = (values: Float64Array): number => mixEntries(values, values.length)[0];
  const sizes = system.drives.map(
    ({ fields }) =>
      largest(fields.map((field) => largest(evaluateField(field, points, count).filter(Number.isFinite)))) || 1,
  );
  const silent = sizes.map(() => 0);
  return (times) =>
    times.map((time) => {
      const parts = system.drives.map(({ strength }, k) => strength(time) * sizes[k]);
      const equation = system.varying.length > 0 ? system.at(time, silent) : {};
      for (const name of system.varying) {
        for (const field of toFields(equation[name]!, name, ["equation", name], task))
          parts.push(mix(evaluateField(field, points, count)));
      }
      return mix(Float64Array.from(parts));
    });
}

/** Operators that between them show where in space the coefficients have their features at any time. */
export function typicalOperators(request: Request, point: Point): Operator[] {
  const { system, time, switches, operatorAt } = request;
  const stops = [time[0], ...switches.slice(0, 200), time[1]];
  const marked = [...switches.slice(0, 200), ...stops.slice(1).map((to, k) => (to + stops[k]) / 2)];
  const even = range(200).map((k) => time[0] + ((time[1] - time[0]) * (k + 0.4142)) / 200);
  const times = Float64Array.from([...marked, ...even]);
  const strengths = system.drives.map(({ strength }, k) => largest(times.map(strength)) * (1 + ((k * 0.618) % 1)));
  if (system.varying.length === 0) return [operatorAt(time[0], strengths)];
  const sizes = timeTrace(request, Float64Array.from(point))(times).map(Math.abs);
  const strongest = times[Math.max(0, sizes.indexOf(largest(sizes)))];
  const chosen = [time[0], strongest, ...marked.slice(-3), time[1]];
  return ascending(chosen).map((at) => operatorAt(at, strengths));
}

/** The times at which steps must end: with a fixed step the jumps and kinks, and otherwise all that resolves the coefficients. */
function stopsOf(request: Request, points: Float64Array): number[] {
  const { system, time, switches, step } = request;
  if (system.varying.length + system.drives.length === 0) return [];
  const trace = timeTrace(request, points);
  const { nodes, breaks } = revealTrace(trace, time, { landmarks: switches, unit: 1, quiet: false });
  if (step === undefined) return [...switches, ...nodes];
  const found = [time[0], ...distinctWithin([...breaks, ...switches], time), time[1]];
  return found.slice(1, -1).filter((at, k) => {
    const reach = Math.min(at - found[k], found[k + 2] - at, step) / 2;
    return locateEdge(trace, at - 0.93 * reach, at + reach).sharp;
  });
}

/** Divides the time into panels. Coefficients that do not separate are watched at the given points. */
export function planPanels(request: Request, points: Float64Array): TimePanel[] {
  const { time, samples, snapshots, step } = request;
  const close = Math.max(1e-13 * (time[1] - time[0]), 16 * Number.EPSILON * largest(time));
  /** Adds the times that are not there already, to round-off. */
  const merge = (firm: readonly number[], further: readonly number[]): number[] => {
    const kept = new Set(firm);
    const all = ascending([...firm, ...further]);
    return all.filter(
      (at, k) => kept.has(at) || !(at - all[k - 1] <= close || (all[k + 1] - at <= close && kept.has(all[k + 1]))),
    );
  };
  let stops = merge(merge(time, stopsOf(request, points)), snapshots);
  let wanted = samples;
  let stepAt = (_: number): number => Infinity;
  if (step !== undefined) {
    // Each stretch takes a whole number of equal steps, and the history moves to the nearest ends of steps.
    const firm = stops;
    const stretch = (at: number): { from: number; length: number } => {
      const reached = firm.findIndex((stop) => stop >= at);
      const [from, to] = firm.slice(Math.max(0, reached - 1));
      return { from, length: (to - from) / Math.max(1, Math.ceil((to - from) / step - 1e-6)) };
    };
    wanted = samples.map((at) => {
      const { from, length } = stretch(at);
      return from + length * Math.round((at - from) / length);
    });
    stepAt = (at) => stretch(at).length;
  }
  stops = merge(stops, wanted);
  let [sample, snapshot] = [0, snapshots.filter((at) => at <= time[0] + close).length];
  return stops.slice(1).map((to, k): TimePanel => {
    const from = stops[k];
    const taken = snapshot;
    while (wanted[sample] < to - close) sample++;
    while (snapshots[snapshot] <= to + close) snapshot++;
    return {
      from,
      to,
      steps: Math.round((to - from) / stepAt((from + to) / 2)),
      shift: 0,
      sampled: wanted[sample] <= to + close || to === time[1],
      snapshots: snapshots.slice(taken, snapshot),
    };
  });
}
