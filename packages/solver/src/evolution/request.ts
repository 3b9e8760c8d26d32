import { Argument, InputError, limits, range, wholeNumber } from "@kantor/base";
import { toFields, type CoefficientField } from "@kantor/fem";
import { adjoint, checked, checkShape } from "../equation/checks.ts";
import { readEquation, type Operator } from "../equation/operator.ts";
import { readDomain } from "../problem/domain.ts";
import { readTask, type Task } from "../problem/task.ts";
import type { Domain } from "../types.ts";
import { positiveNumber, readAbsorber, type Loss } from "./absorber.ts";
import { atTime, dependsOnTime } from "./coefficients.ts";
import { readInitial, type Initial } from "./initial.ts";
import { readSystem, type Interval, type System } from "./system.ts";
import type { EvolutionEquation, EvolutionOptions } from "./types.ts";

export interface Observable {
  readonly name: string;
  readonly varies: boolean;
  at(time: number): CoefficientField[];
}

/** A checked call. */
export interface Request {
  /** Its operator is that of the start time. */
  readonly task: Task;
  readonly system: System;
  operatorAt(time: number, strengths?: readonly number[]): Operator;
  readonly time: Interval;
  readonly initial: Initial;
  readonly observables: readonly Observable[];
  readonly populations: number;
  readonly order: 2 | 4 | 6;
  readonly step?: number;
  readonly switches: readonly number[];
  readonly loss?: Loss;
  readonly samples: readonly number[];
  readonly snapshots: readonly number[];
  readonly keepStates: boolean;
}

const KEYS = [
  "initial",
  "time",
  "observe",
  "populations",
  "order",
  "step",
  "switches",
  "absorb",
  "samples",
  "snapshots",
  "keepStates",
  "linearSolver",
  "eigensolver",
];
export const MOST_STEPS = 1e8;
const MOST_SAMPLES = 20_001;
const MOST_SNAPSHOTS = 1001;

function readTime(time: Interval): Interval {
  if (!Array.isArray(time) || time.length !== 2 || !time.every(Number.isFinite) || !(time[0] < time[1]))
    throw new InputError(`The time is [${String(time)}], but it must be [from, to], both finite, with from < to.`, [
      "time",
    ]);
  if (time[1] - time[0] < 1e-7 * Math.abs(time[0]))
    throw new InputError(`The time [${time.join(", ")}] is too short for double precision so far from 0. Shift t.`, [
      "time",
    ]);
  return [time[0], time[1]];
}

const evenTimes = ([from, to]: Interval, count: number): number[] =>
  range(count).map((k) => (k === count - 1 ? to : from + ((to - from) * k) / (count - 1)));

function readTimes(given: readonly number[], key: string): number[] {
  if (Array.isArray(given) && given.every(Number.isFinite)) return [...new Set(given)].sort((a, b) => a - b);
  throw new InputError(`The ${key} must be a list of times, such as [0.5, 1].`, [key]);
}

function readSnapshots(given: number | readonly number[], time: Interval): number[] {
  const count = typeof given === "number" ? given : readTimes(given, "snapshots").length;
  wholeNumber(count, "The number of snapshots", 0, MOST_SNAPSHOTS, ["snapshots"]);
  const times = typeof given === "number" ? evenTimes(time, count) : readTimes(given, "snapshots");
  const outside = times.find((at) => at < time[0] || at > time[1]);
  if (outside === undefined) return times;
  throw new InputError(`The snapshot at ${outside} lies outside the time [${time.join(", ")}].`, ["snapshots"]);
}

function readObservables({ observe = {} }: EvolutionOptions, task: Task, time: Interval): Observable[] {
  if (typeof observe !== "object" || observe === null || Array.isArray(observe))
    throw new InputError("The observables must be given by name, as in { position: ([x]) => x }.", ["observe"]);
  const { channels } = task.operator;
  return Object.entries(observe).map(([name, given]) => {
    const at = (now: number): CoefficientField[] =>
      checked(
        checkShape(toFields(atTime(given, now), `observable "${name}"`, ["observe", name], task), [channels, channels]),
        adjoint(1, "Its mean must be real: observe the real and imaginary parts apart."),
      );
    at(time[0]);
    return { name, varies: dependsOnTime(given, task.inside, time), at };
  });
}

export function readRequest(domain: Domain, equation: EvolutionEquation, options: EvolutionOptions): Request {
  new Argument(options).allow([...KEYS, "tolerance", "element", "landmarks", "memory"]);
  const time = readTime(options.time);
  const system = readSystem(equation, readDomain(domain), time);
  const task = readTask("eigen", domain, system.at(time[0]), options, KEYS);
  const {
    order = 6,
    step,
    samples = [51, 21][task.axes.length - 1] ?? 11,
    populations = 0,
    switches = [],
    snapshots = [],
    keepStates = false,
  } = options;
  if (![2, 4, 6].includes(order))
    throw new InputError(`The order is ${String(order)}, but it must be 2, 4 or 6.`, ["order"]);
  if (step !== undefined && (time[1] - time[0]) / positiveNumber(step, "step", ["step"]) > MOST_STEPS)
    throw new InputError(`The step ${step} would make more than ${MOST_STEPS} steps. Lengthen it, or leave it out.`, [
      "step",
    ]);
  if (typeof keepStates !== "boolean") throw new InputError("keepStates must be true or false.", ["keepStates"]);
  const { channels, sides } = task.operator;
  return {
    task,
    system,
    operatorAt: (now, strengths) => ({
      ...readEquation(
        { ...system.at(now, strengths), channels, boundary: {} },
        { ...task, kind: "eigen", smooth: false },
      ),
      sides,
    }),
    time,
    initial: readInitial(options.initial, task),
    observables: readObservables(options, task, time),
    populations: wholeNumber(populations, "The number of populations", 0, limits.levels, ["populations"]),
    order,
    step,
    switches: readTimes(switches, "switches").filter((at) => at > time[0] && at < time[1]),
    loss: options.absorb === undefined ? undefined : readAbsorber(options.absorb, task, time),
    samples: evenTimes(time, wholeNumber(samples, "The number of samples", 2, MOST_SAMPLES, ["samples"])),
    snapshots: readSnapshots(snapshots, time),
    keepStates,
  };
}
