import { InputError, reportProgress, withProgress } from "@kantor/base";
import { whyUnbound } from "./binding.ts";
import { checkDistance, readOptions, readSystem } from "./input.ts";
import { matchLevels, type Match } from "./match.ts";
import { separate, type TwoCenterProblem } from "./separated.ts";
import type { TwoCenterLevel, TwoCenterOptions, TwoCenterResult, TwoCenterSystem, TwoCenterWave } from "./types.ts";
import { waveFunction } from "./wave.ts";

const MOST_POINTS = 8;

/**
 * A guess at the energy. Along a curve, ln(-E) is extrapolated in ln R by Newton's series through the last points, as
 * long as its terms shrink. A first point takes the united atom, or the stronger centre alone if that binds more.
 */
function guessEnergy(
  { charges: [Za, Zb], state }: TwoCenterSystem,
  R: number,
  before: readonly TwoCenterLevel[],
): { energy: number; isClose: boolean } {
  const known = before.slice(-MOST_POINTS).reverse();
  if (known.length === 0) return { energy: -((Math.max(Za + Zb, Za, Zb) / state.N) ** 2) / 2, isClose: false };
  const x = known.map(({ distance }) => Math.log(distance / R));
  const differences = known.map(({ energy }) => Math.log(energy / known[0].energy));
  let [sum, product, last, beforeLast] = [0, 1, 1, 1];
  for (let order = 1; order < known.length; order++) {
    for (let i = known.length - 1; i >= order; i--)
      differences[i] = (differences[i] - differences[i - 1]) / (x[i] - x[i - order]);
    product *= -x[order - 1];
    const term = differences[order] * product;
    // A repeated distance gives NaN, which ends the series too.
    if (!(Math.abs(term) < Math.max(last, beforeLast))) break;
    [sum, last, beforeLast] = [sum + term, Math.abs(term), last];
  }
  return { energy: known[0].energy * Math.exp(sum), isClose: last < 1e-3 };
}

function solvePoint(system: TwoCenterProblem, R: number, tolerance: number, before: TwoCenterLevel[]): TwoCenterResult {
  const unbound = whyUnbound(system, R);
  if (unbound) return { bound: false, distance: R, converged: false, reason: unbound, unknowns: 0, notes: [] };
  const { N, l } = system.state;
  const unit = 2 / (R * R);
  const energyFloor = Math.min(1, (Math.max(...system.charges) / N) ** 2 / 2);
  // A is a difference of terms as large as p² and l (l + 1), and passes through zero.
  const relativeError = ({ pSquared, pSquaredError, constant, constantError }: Match, floor: number): number =>
    Math.max(
      pSquaredError / Math.max(pSquared, floor / unit),
      constantError / Math.max(Math.abs(constant), 1, pSquared, l * (l + 1)),
    );
  const { energy, isClose } = guessEnergy(system, R, before);
  // Without the floor, so that a weakly bound state gets as many digits as round-off allows.
  const isEnough = (trial: Match): boolean => relativeError(trial, 0) <= tolerance;
  const match = matchLevels(separate(system, R), { pSquared: -energy / unit, isClose }, tolerance, isEnough);
  const reached = relativeError(match, energyFloor);
  const reason = match.underflows
    ? `At the distance ${R} the state is bound, but by less than ${(2 * unit * match.pSquared).toExponential(0)}: too weakly to compute its energy.`
    : reached > tolerance
      ? `At the distance ${R}, round-off limits the relative error to ${reached.toExponential(1)}. Ask for a tolerance above that.`
      : undefined;
  return {
    bound: true,
    distance: R,
    converged: !reason,
    reason,
    energy: -unit * match.pSquared,
    error: unit * match.pSquaredError,
    separationConstant: match.constant,
    separationConstantError: match.constantError,
    unknowns: match.unknowns,
    notes: [],
    waveFunction(): TwoCenterWave {
      if (match.underflows) throw new InputError(`There is no wave function to give. ${reason}`);
      return waveFunction(system, R, match);
    },
  };
}

/** One state of an electron in the field of two fixed charges. Check `bound` and `converged` before using the values. */
export function solveTwoCenter(
  problem: TwoCenterSystem & { readonly distance: number },
  options?: TwoCenterOptions,
): TwoCenterResult {
  const system = readSystem(problem, "distance");
  checkDistance(system, problem.distance, ["distance"]);
  const { tolerance, eigensolver } = readOptions(options ?? {});
  return solvePoint({ ...system, eigensolver }, problem.distance, tolerance, []);
}

/** The same state at each of the distances, in their order. Each point starts from those before it, which saves time. */
export function twoCenterCurve(
  problem: TwoCenterSystem & { readonly distances: ArrayLike<number> },
  options?: TwoCenterOptions,
): TwoCenterResult[] {
  const system = readSystem(problem, "distances");
  const { tolerance, eigensolver } = readOptions(options ?? {});
  if (typeof problem.distances !== "object" || !(problem.distances?.length > 0))
    throw new InputError("The distances must be a list of numbers, such as [1, 1.5, 2].", ["distances"]);
  const distances = Array.from(problem.distances);
  distances.forEach((R, k) => checkDistance(system, R, ["distances", k]));
  const before: TwoCenterLevel[] = [];
  return distances.map((R, k) => {
    reportProgress(`distance ${k + 1} of ${distances.length}`, k / distances.length);
    const point = withProgress(undefined, () => solvePoint({ ...system, eigensolver }, R, tolerance, before));
    if (point.bound && point.converged) before.push(point);
    return point;
  });
}
