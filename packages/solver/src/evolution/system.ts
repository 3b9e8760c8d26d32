import { Argument, brief, InputError } from "@kantor/base";
import { toFields, type CoefficientField, type Setting } from "@kantor/fem";
import { checkShape, NEEDS_SYMMETRY } from "../equation/checks.ts";
import type { Equation } from "../types.ts";
import { atTime, dependsOnTime, sumPotentials } from "./coefficients.ts";
import type { EvolutionEquation } from "./types.ts";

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

function readDrive(
  given: NonNullable<EvolutionEquation["drives"]>[number],
  k: number,
  setting: Setting,
  time: Interval,
): CheckedDrive {
  const path = ["equation", "drives", k];
  new Argument(given, path).allow(["strength", "potential"]);
  if (typeof given.strength !== "function")
    throw new InputError(`The strength of drive ${k + 1} must be a function of the time.`, [...path, "strength"]);
  if (dependsOnTime(given.potential, setting.inside, time)) {
    throw new InputError(`The potential of drive ${k + 1} depends on time, but only its strength may.`, path);
  }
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
  new Argument(equation, ["equation"]).allow(KEYS);
  const changes = (given: unknown): boolean => dependsOnTime(given, setting.inside, time);
  if (changes(equation.weight)) {
    const mend = "Only the potential, the stiffness and the coupling may; take its square root into u.";
    throw new InputError(`The weight depends on time, so that no norm is kept. ${mend}`, ["equation", "weight"]);
  }
  for (const [name, condition] of Object.entries(equation.boundary ?? {})) {
    if (typeof condition !== "object" || !Object.values(condition ?? {}).some(changes)) continue;
    const mend = "Only the potential, the stiffness and the coupling may; a moving wall can be a potential.";
    throw new InputError(`The condition on "${name}" depends on time. ${mend}`, ["equation", "boundary", name]);
  }
  const { drives: given = [], channels, weight, boundary } = equation;
  if (!Array.isArray(given))
    throw new InputError("The drives must be a list of { strength, potential }.", ["equation", "drives"]);
  const drives = given.map((drive, k) => readDrive(drive, k, setting, time));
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
      const potential = sumPotentials([[1, steady], ...drives.map(({ fields }, k) => [strengths[k], fields] as const)]);
      return { channels, weight, boundary, stiffness, coupling, potential };
    },
  };
}

/** Runs `work`, and words for an evolution what is refused as it would be in an eigenvalue problem. */
export function asEvolution<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) {
      error.message = error.message
        .replace(NEEDS_SYMMETRY, 'An evolution needs a Hermitian operator. State a loss under "absorb".')
        .replace(
          /^In an eigenvalue problem (.*) Or solve a source problem\.$/,
          "In an evolution $1 Any other would feed the state, so that no norm is kept.",
        );
    }
    throw error;
  }
}
