import { Argument } from "@kantor/base/public";
import type { BatchCoefficient } from "@kantor/solver/public";
import { boundedList } from "../../options.ts";
import { closedForm, localPotential, NAMED, POTENTIAL_NAMES, type Radial } from "./local.ts";
import type { LocalPotential, Potential, PotentialName, SeparablePotential } from "./types.ts";

const FORMS = 'a function of r, a name such as "mt-iii", { yukawa: [...] } or { separable: [...] }';

const has = ({ value }: Argument, key: string): boolean => typeof value === "object" && value !== null && key in value;

function checkFunction(argument: Argument, variable: string, what: string): Radial {
  const { value } = argument;
  const batch = value as BatchCoefficient;
  if (typeof value !== "function" && !(typeof batch?.evaluate === "function" && batch.shape?.length === 0))
    argument.expected(what);
  const [point, target] = [new Float64Array(1), new Float64Array(1)];
  const call =
    typeof value === "function"
      ? (value as (x: number) => number)
      : (x: number): number => {
          point[0] = x;
          batch.evaluate(point, 1, target);
          return target[0];
        };
  const marks = [...(batch.landmarks?.(0, 0, Infinity) ?? []), ...(batch.knots?.(0) ?? [])];
  return {
    landmarks: [...new Set(marks)].filter((x) => x > 0 && x < Infinity).sort((a, b) => a - b),
    at(x) {
      const result = call(x);
      if (Number.isFinite(result)) return result;
      argument.fail(`${argument.name} is ${String(result)} at ${variable} = ${x}, but it must be a finite number.`);
    },
  };
}

const termsOf = (argument: Argument, key: string, keys: readonly string[]): Argument[] =>
  boundedList(argument.allow([key]).at(key), 1, 100, `terms { ${keys.join(", ")} }`).map((term) => term.allow(keys));

/** V(r) of a local potential, whatever its tail and its core. */
export function checkRadial(argument: Argument): Radial {
  if (typeof argument.value === "string") return closedForm(NAMED[argument.keyword(POTENTIAL_NAMES)]);
  if (has(argument, "separable"))
    argument.fail(`${argument.name} is separable, but this method needs a local one. "problem: two-body" takes it.`);
  if (!has(argument, "yukawa")) return checkFunction(argument, "r", FORMS);
  const yukawa = termsOf(argument, "yukawa", ["strength", "decay"]).map((term) => ({
    strength: term.at("strength").finite(),
    decay: term.at("decay").number(0, 1e25),
  }));
  return closedForm({ yukawa });
}

/** A local potential of short range. */
export const checkLocalPotential = (argument: Argument): LocalPotential =>
  localPotential(checkRadial(argument), argument);

interface SeparableTerm {
  readonly strength: number;
  formFactor(p: number): number;
  /** The form factor as the caller gave it. */
  readonly given: Argument;
}

/** The momentum at which p g(p)² peaks. Unless that falls off, the loop integral ∫ g² dp has no value. */
function peakOf(formFactor: (p: number) => number, term: Argument): number {
  let [place, peak, p] = [1, 0, 2 ** -80];
  for (; p < 2 ** 80; p *= 2 ** 0.25) {
    const size = p * formFactor(p) ** 2;
    if (size > peak) [place, peak] = [p, size];
    else if (size < 1e-20 * peak) return place;
  }
  if (p * formFactor(p) ** 2 <= 1e-12 * peak) return place;
  term.fail(`${term.name} must fall off at least as 1/p, as 1 / (p^2 + 1) does. Multiply it by a cut-off function.`);
}

export function separablePotential(terms: readonly SeparableTerm[]): SeparablePotential {
  const peaks = terms.map(({ formFactor, given }) => peakOf(formFactor, given));
  return {
    kind: "separable",
    range: 1 / Math.min(...peaks),
    momentum: 2 * Math.max(...peaks),
    partialWave(_l, momenta) {
      const matrix = new Float64Array(momenta.length ** 2);
      for (const { strength, formFactor } of terms) {
        const values = Float64Array.from(momenta, (p) => formFactor(p));
        values.forEach((g, i) => values.forEach((h, j) => (matrix[i * values.length + j] += strength * g * h)));
      }
      return matrix;
    },
  };
}

/** A local or separable potential of short range. */
export function checkPotential(argument: Argument): Potential {
  if (!has(argument, "separable")) return checkLocalPotential(argument);
  const terms = termsOf(argument, "separable", ["strength", "formFactor"]).map((term) => {
    const [strength, given] = [term.at("strength").finite(), term.at("formFactor")];
    return { strength, given, formFactor: checkFunction(given, "p", "a function of p").at };
  });
  return separablePotential(terms);
}

/** The `kinetic` of a system, ħ²/2μ. */
export const checkKinetic = (system: Argument, fallback = 1): number =>
  system.optional("kinetic")?.positive() ?? fallback;

/** A note for a named force that is used without its units. */
export function unitNotes(system: Argument): string[] {
  const { value } = system.at("potential");
  if (typeof value !== "string" || !Object.hasOwn(NAMED, value) || system.optional("kinetic")) return [];
  const { kinetic } = NAMED[value as PotentialName];
  return [`${value} is in MeV and fm and goes with kinetic: ${kinetic}, but kinetic was left at its default.`];
}
