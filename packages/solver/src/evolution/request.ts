import { Argument, limits, range, reportProgress, wholeNumber } from "@kantor/base";
import { toFields, type CoefficientField } from "@kantor/fem";
import { adjoint, checked, checkShape } from "../equation/checks.ts";
import { readEquation, type Operator } from "../equation/operator.ts";
import { ascending } from "../plan/axis.ts";
import { readDomain } from "../problem/domain.ts";
import { readTask, type Task } from "../problem/task.ts";
import type { Domain } from "../types.ts";
import { readAbsorber, type Loss } from "./absorber.ts";
import { atTime, dependsOnTime } from "./coefficients.ts";
import { readInitial, type Initial } from "./initial.ts";
import { findSpectrum, type Spectrum } from "./levels.ts";
import { readSystem, type Interval, type System } from "./system.ts";
import type { EvolutionEquation, EvolutionOptions, TimeCoefficient } from "./types.ts";

export interface Observable {
  readonly name: string;
  readonly varies: boolean;
  at(time: number): CoefficientField[];
}

/** A checked call, with the levels that it names. */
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
  readonly spectrum: Spectrum;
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

function readTime(given: Argument): Interval {
  const [from, to] = given.list("[from, to]", 2).map((end) => end.finite());
  if (!(from < to)) given.fail(`The time is [${from}, ${to}], but it must be [from, to], with from < to.`);
  if (to - from < 1e-7 * Math.abs(from))
    given.fail(`The time [${from}, ${to}] is too short for double precision so far from 0. Shift t.`);
  return [from, to];
}

const evenTimes = ([from, to]: Interval, count: number): number[] =>
  range(count).map((k) => (k === count - 1 ? to : from + ((to - from) * k) / (count - 1)));

const readTimes = (given: Argument): number[] =>
  given.value === undefined ? [] : ascending(given.list("a list of times, such as [0.5, 1]").map((at) => at.finite()));

function readSnapshots(given: Argument, time: Interval): number[] {
  const times = typeof given.value === "number" ? evenTimes(time, given.whole(0, MOST_SNAPSHOTS)) : readTimes(given);
  wholeNumber(times.length, "The number of snapshots", 0, MOST_SNAPSHOTS, given.path);
  const outside = times.find((at) => at < time[0] || at > time[1]);
  if (outside !== undefined) given.fail(`The snapshot at ${outside} lies outside the time [${time.join(", ")}].`);
  return times;
}

function readObservable(name: string, { value, path }: Argument, task: Task, time: Interval): Observable {
  const { channels } = task.operator;
  const at = (now: number): CoefficientField[] => {
    const fields = toFields(atTime(value as TimeCoefficient, now), `observable "${name}"`, path, task);
    const hermitian = adjoint(1, "Its mean must be real: observe the real and imaginary parts apart.");
    return checked(checkShape(fields, [channels, channels]), hermitian);
  };
  at(time[0]);
  return { name, varies: dependsOnTime(value, task.inside, time), at };
}

export function readRequest(domain: Domain, equation: EvolutionEquation, options: EvolutionOptions): Request {
  const given = new Argument(options).allow([...KEYS, "tolerance", "element", "landmarks", "memory"]);
  const time = readTime(given.at("time"));
  const system = readSystem(equation, readDomain(domain), time);
  const task = readTask("eigen", domain, system.at(time[0]), options, KEYS);
  const { order = 6, step, keepStates = false } = options;
  if (![2, 4, 6].includes(order)) given.at("order").expected("2, 4 or 6");
  if (step !== undefined && (time[1] - time[0]) / given.at("step").positive() > MOST_STEPS)
    given.at("step").fail(`The step ${step} would make more than ${MOST_STEPS} steps. Lengthen it, or leave it out.`);
  if (typeof keepStates !== "boolean") given.at("keepStates").expected("true or false");
  const observe = given.optional("observe")?.entries("given by name, as in { position: ([x]) => x }") ?? [];
  const { channels, sides } = task.operator;
  const setting = { ...task, kind: "eigen", smooth: false } as const;
  const request: Omit<Request, "spectrum"> = {
    task,
    system,
    operatorAt: (now, strengths) => ({
      ...readEquation({ ...system.at(now, strengths), channels, boundary: {} }, setting),
      sides,
    }),
    time,
    initial: readInitial(given.at("initial"), task),
    observables: observe.map(([name, observable]) => readObservable(name, observable, task, time)),
    populations: given.optional("populations")?.whole(0, limits.levels) ?? 0,
    order,
    step,
    switches: readTimes(given.at("switches")).filter((at) => at > time[0] && at < time[1]),
    loss: options.absorb === undefined ? undefined : readAbsorber(given.at("absorb"), task, time),
    samples: evenTimes(time, given.optional("samples")?.whole(2, MOST_SAMPLES) ?? [51, 21][task.axes.length - 1] ?? 11),
    snapshots: readSnapshots(given.at("snapshots"), time),
    keepStates,
  };
  reportProgress("finding the initial state");
  return { ...request, spectrum: findSpectrum(domain, request) };
}
