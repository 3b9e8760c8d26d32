import { ConvergenceError } from "@kantor/base";
import { meanMetric, separatedLevel, type Separated, type SeparatedLevel } from "./separated.ts";

/** The p² at which the two equations share a separation constant, and that constant. */
export interface Match {
  readonly pSquared: number;
  readonly pSquaredError: number;
  readonly constant: number;
  readonly constantError: number;
  readonly unknowns: number;
  /** The state is bound, but p² lies below the least that is tried. */
  readonly underflows: boolean;
}

/** A separated level as a linear function of the relative change in p². */
interface Tangent extends SeparatedLevel {
  readonly slope: number;
  /** A bound on what the tangent misses, from second-order perturbation theory and the error of the state. */
  remainder(change: number): number;
}

const LEAST_P_SQUARED = 1e-200;
const FINEST = 2e-15;
const ROUGH = 1e-6;
const MOST_STEPS = 100;

function tangent(equation: Separated, pSquared: number, tolerance: number): Tangent {
  const { value, error, gap, state, unknowns } = separatedLevel(equation, pSquared, tolerance);
  const slope = meanMetric(equation, state, pSquared);
  const remainder = (change: number): number => {
    const coupling = Math.abs(change) * Math.sqrt(meanMetric(equation, state, pSquared, 2));
    return 2 * coupling * (coupling / gap + Math.sqrt(error / gap));
  };
  return { value, error, gap, state, unknowns, slope, remainder };
}

/** Where the two tangents add up to zero, and the share of the errors that a further step would remove. */
function intersect(radial: Tangent, angular: Tangent, pSquared: number): { match: Match; removable: number } {
  const slope = radial.slope + angular.slope;
  const change = -(radial.value + angular.value) / slope;
  // Levels of the two angular wells can cross within the step. Then all that is sure is that the angular level rises.
  const mayCross = angular.gap <= 4 * (Math.abs(change) * pSquared + angular.error);
  const monotone = (Math.abs(change) * slope * slope) / radial.slope;
  const remainders = [radial.remainder(change), mayCross ? monotone : Math.min(monotone, angular.remainder(change))];
  const [radialError, angularError] = [radial.error + remainders[0], angular.error + remainders[1]];
  // Within round-off of a threshold the tangents may meet at p² < 0, though the state is known to be bound.
  const root = pSquared * Math.max(1 + change, 1e-3);
  // A = p² - (angular level), which moves by ⟨η²⟩ for each unit of p².
  const constant = pSquared - angular.value + change * (pSquared - angular.slope);
  const constantError =
    (radialError * Math.abs(pSquared - angular.slope) + angularError * (pSquared + radial.slope)) / slope;
  const match = {
    pSquared: root,
    pSquaredError: pSquared * ((radialError + angularError) / slope + 4 * Number.EPSILON),
    constant,
    constantError: constantError + 2 * Number.EPSILON * (pSquared + Math.abs(constant)),
    unknowns: radial.unknowns + angular.unknowns,
    underflows: false,
  };
  return { match, removable: (remainders[0] + remainders[1]) / (radialError + angularError) };
}

/**
 * Newton's method in ln p² on the sum of the two levels, which rises strictly and so has one root. The slope is the
 * Hellmann-Feynman integral. Steps stay inside the bracket that the signs give, so `guess` affects only the cost.
 * The state must be bound. Ends when the match `isEnough`, or when only round-off is left.
 */
export function matchLevels(
  equations: readonly [radial: Separated, angular: Separated],
  guess: { readonly pSquared: number; readonly isClose: boolean },
  tolerance: number,
  isEnough: (match: Match) => boolean,
): Match {
  let fine = Math.max(tolerance / 20, FINEST);
  let lineTolerance = guess.isClose ? fine : Math.max(fine, ROUGH);
  let pSquared = Math.max(guess.pSquared, LEAST_P_SQUARED);
  let [low, high, stride, lastStep] = [0, Infinity, 1, Infinity];
  for (let count = 0; count < MOST_STEPS; count++) {
    const [radial, angular] = equations.map((equation) => tangent(equation, pSquared, lineTolerance));
    const [sum, noise] = [radial.value + angular.value, radial.error + angular.error];
    const change = -sum / (radial.slope + angular.slope);
    const isAtRoot = Math.abs(sum) <= noise;
    if (Math.abs(change) < 1e-3 || isAtRoot) {
      const { match, removable } = intersect(radial, angular, pSquared);
      if (isEnough(match)) return match;
      if (lineTolerance <= fine && (removable < 0.2 || isAtRoot)) {
        if (fine === FINEST) return match;
        fine = Math.max(fine / 100, FINEST);
      }
    }
    if (Math.abs(change) < 1e-2 || isAtRoot) lineTolerance = fine;
    if (!isAtRoot) [low, high] = sum < 0 ? [pSquared, high] : [low, pSquared];
    if (high === LEAST_P_SQUARED) {
      const [constant, constantError, unknowns] = [-angular.value, angular.error, radial.unknowns + angular.unknowns];
      return { pSquared: high / 2, pSquaredError: high / 2, constant, constantError, unknowns, underflows: true };
    }
    const step = Math.sign(change) * Math.min(Math.abs(change), stride);
    if (Math.abs(change) > stride) stride *= 2;
    let next = Math.max(pSquared * Math.exp(step), LEAST_P_SQUARED);
    const isSlow = low > 0 && high < Infinity && !isAtRoot && Math.abs(step) > 0.7 * lastStep;
    if (next < low || next > high || isSlow) next = isAtRoot ? pSquared : Math.sqrt(low) * Math.sqrt(high);
    [lastStep, pSquared] = [Math.abs(Math.log(next / pSquared)) || Infinity, next];
  }
  throw new ConvergenceError(`The two separated equations did not agree on a constant in ${MOST_STEPS} steps.`);
}
