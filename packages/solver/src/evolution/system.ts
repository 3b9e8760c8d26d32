import { Argument, brief, InputError } from "@kantor/base";
import { toFields, type CoefficientField, type Setting } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import { checkShape } from "../equation/checks.ts";
import type { Operator } from "../equation/operator.ts";
import type { Equation } from "../types.ts";
import { atTime, dependsOnTime, sumFields } from "./coefficients.ts";
import type { Drive, EvolutionEquation } from "./types.ts";

export type Interval = readonly [from: number, to: number];

export interface CheckedDrive {
  readonly strength: (time: number) => number;
  readonly fields: CoefficientField[];
}

/** An equation as a function of time. */
export interface System {
  /** The coefficients that depend on time, apart from the drives. */
  readonly varying: readonly ("stiffness" | "potential" | "coupling")[];
  readonly drives: readonly CheckedDrive[];
  /** The equation at one time, with the drives at their own strengths or at the given ones. */
  at(time: number, strengths?: readonly number[]): Equation;
}

const KEYS = ["channels", "weight", "stiffness", "potential", "coupling", "drives", "boundary"];
const TIMED = ["stiffness", "potential", "coupling"] as const;

/** The sides of a box that are not periodic. `end` is 0 for the lower one. */
export const boxSides = ({ axes, sides }: Operator): { name: string; axis: number; end: number }[] =>
  axes
    .flatMap((coordinate, axis) => sideNames(coordinate).map((name, end) => ({ name, axis, end })))
    .filter(({ name }) => !sides.some((side) => side.joins?.includes(name)));

function readDrive(drive: Argument, k: number, setting: Setting, time: Interval): CheckedDrive {
  const { path } = drive.allow(["strength", "potential"]);
  const given = drive.value as Drive;
  if (typeof given.strength !== "function") drive.at("strength").expected("a function of the time");
  if (dependsOnTime(given.potential, setting.inside, time))
    drive.fail(`The potential of drive ${k + 1} depends on time, but only its strength may.`);
  return {
    fields: toFields(given.potential, "potential", [...path, "potential"], setting),
    strength(at) {
      const value = given.strength(at);
      if (Number.isFinite(value)) return value;
      const fault = `A factor of the potential that depends on time is ${String(value)} at t = ${brief(at)}`;
      throw new InputError(`${fault}. It must be a finite real number at all times.`, [...path, "strength"]);
    },
  };
}

export function readSystem(equation: EvolutionEquation, setting: Setting, time: Interval): System {
  const given = new Argument(equation, ["equation"]).allow(KEYS);
  const changes = (part: unknown): boolean => dependsOnTime(part, setting.inside, time);
  if (changes(equation.weight)) {
    const mend = "Only the potential, the stiffness and the coupling may; take its square root into u.";
    throw new InputError(`The weight depends on time, so that no norm is kept. ${mend}`, ["equation", "weight"]);
  }
  for (const [name, condition] of Object.entries(equation.boundary ?? {})) {
    if (typeof condition !== "object" || !Object.values(condition ?? {}).some(changes)) continue;
    const mend = "Only the potential, the stiffness and the coupling may; a moving wall can be a potential.";
    throw new InputError(`The condition on "${name}" depends on time. ${mend}`, ["equation", "boundary", name]);
  }
  const { channels, weight, boundary } = equation;
  const listed = given.optional("drives")?.list("a list of { strength, potential }") ?? [];
  const drives = listed.map((drive, k) => readDrive(drive, k, setting, time));
  return {
    varying: TIMED.filter((name) => changes(equation[name])),
    drives,
    at(now, strengths = drives.map(({ strength }) => strength(now))) {
      const [stiffness, own, coupling] = TIMED.map((name) => equation[name] && atTime(equation[name], now));
      if (drives.length === 0) return { channels, weight, boundary, stiffness, coupling, potential: own };
      const steady = toFields(own ?? 0, "potential", ["equation", "potential"], setting);
      const all = [...steady, ...drives.flatMap(({ fields }) => fields)];
      const n = channels ?? all.find((field) => field.shape.length > 0)?.shape[0] ?? 1;
      checkShape(all, [n, n]);
      const factors = [...steady.map(() => 1), ...drives.flatMap(({ fields }, k) => fields.map(() => strengths[k]))];
      const terms = all.map((field, k) => [factors[k], field] as const);
      const [real, imaginary] = [false, true].map((part) => sumFields(terms.filter(([, f]) => f.imaginary === part)));
      return { channels, weight, boundary, stiffness, coupling, potential: { real, imaginary } };
    },
  };
}
