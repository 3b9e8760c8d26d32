import { InputError, LimitError, seededRandom, wholeNumber } from "@kantor/base";
import type { Element } from "../definition/element.ts";
import { convergenceRate, reproductionErrors } from "./approximation.ts";
import { prepareTrial } from "./trial.ts";
import { dualityError, jumps } from "./unknowns.ts";

/** What `checkElement` holds an element to. */
export interface CheckOptions {
  /** All polynomials of this total degree must be reproduced. Default: the element's degree, less 1 if functionals vanish. */
  readonly completeDegree?: number;
  /** The relative error that counts as round-off. Default 1e-9. */
  readonly tolerance?: number;
  /** Chooses the mesh, its numbering and the trial functions. Default 1. */
  readonly seed?: number;
}

/** What `checkElement` measured. Errors are relative to the size of the terms summed. */
export interface ElementReport {
  readonly passed: boolean;
  /** One sentence for each law that is broken, with its likely cause. */
  readonly failures: string[];
  /** The largest error in measuring a function's unknowns. */
  readonly duality: number;
  /** The largest error in value or slope of an interpolated polynomial. */
  readonly reproduction: number;
  /** The largest jump across a facet, in the derivatives claimed to be continuous. */
  readonly continuity: number;
  /** The observed order of the interpolation error, which should reach the complete degree plus 1. */
  readonly rate: number;
  /** False if the element lives only on axis-aligned boxes, and was checked on those. */
  readonly slanted: boolean;
}

const MOST_UNKNOWNS = 5000;

/** Tests duality, polynomial reproduction, continuity and the rate of convergence, on an uneven, shuffled mesh. */
export function checkElement(element: Element, options: CheckOptions = {}): ElementReport {
  if (typeof element?.tabulate !== "function") {
    throw new InputError(
      'checkElement takes an element. From a family, get one with family.on(referenceCell("simplex", 2)).',
    );
  }
  if (element.size > MOST_UNKNOWNS) {
    throw new LimitError(
      `Element "${element.name}" has ${element.size} unknowns, and checkElement takes ${MOST_UNKNOWNS}. Check a lower degree.`,
    );
  }
  const ownDegree = Math.max(0, element.degree - Math.sign(element.vanishing.length));
  const { completeDegree = ownDegree, tolerance = 1e-9, seed = 1 } = options;
  wholeNumber(completeDegree, "The complete degree", 0, element.degree, ["completeDegree"]);
  if (!(tolerance > 0 && tolerance < 1))
    throw new InputError(`The tolerance must be between 0 and 1, but it is ${tolerance}.`, ["tolerance"]);
  const trial = prepareTrial(element, seededRandom(wholeNumber(seed, "The seed", 0, Infinity, ["seed"])));

  const failures: string[] = [];
  const law = (name: string, errors: number[], explain: (first: number) => string): number => {
    const first = errors.findIndex((error) => !(error <= tolerance));
    if (first >= 0) failures.push(`${name} fails by ${errors[first].toExponential(1)}: ${explain(first)}`);
    return Math.max(...errors);
  };
  const notDual = (): string => "the basis is not dual to the unknowns, or is too ill-conditioned.";
  const notReproduced = (degree: number): string =>
    `a polynomial of degree ${degree} differs from its interpolant. Enlarge the space, or lower completeDegree.`;
  const notContinuous = (order: number): string =>
    `${order === 0 ? "the value" : `a derivative of order ${order}`} jumps, so the unknowns on a facet and its boundary do not fix it there.`;
  const duality = law("Duality", [dualityError(trial)], notDual);
  const reproduction = law("Reproduction", reproductionErrors(trial, completeDegree), notReproduced);
  const continuity = law("Continuity", jumps(trial), notContinuous);
  const expected = completeDegree + 1;
  const rate = convergenceRate(trial, expected);
  if (!(rate > expected - 0.5))
    failures.push(`Convergence fails: the error falls at order ${rate.toFixed(1)}, not ${expected}.`);
  return { passed: failures.length === 0, failures, duality, reproduction, continuity, rate, slanted: trial.slanted };
}
