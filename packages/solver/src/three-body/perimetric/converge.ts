import { convergeSequence, type PassEstimate } from "@kantor/numerics";
import type { ThreeBodyRequest } from "../request.ts";
import type { ThreeBodyResult } from "../types.ts";
import type { LaguerreBasis } from "./basis.ts";
import { passSolver, type PerimetricPass } from "./pass.ts";

/** Where the passes ended. */
export interface PerimetricOutcome {
  readonly result: ThreeBodyResult;
  readonly basis: LaguerreBasis;
  /** If a further level was sought in vain: how many are bound, and how far above the threshold the next one lies. */
  readonly search?: { readonly bound: number; readonly gap: number };
}

/** The most operations of one factorisation that are spent on a level that may not exist. */
const SEARCH_WORK = 1e9;
const NO_FURTHER_LEVEL = "No further level came below the threshold as the basis grew.";

/** Whether the last two passes have brought no further level down, with a basis that is large enough to show that. */
function isSearchOver({ particles, tolerance }: ThreeBodyRequest, passes: readonly PerimetricPass[]): boolean {
  const { threshold, endless, charges, inner } = particles;
  const [{ estimate, values, lattice }] = passes;
  if (endless || !estimate.isOpen || passes.length < 2) return false;
  const mostBound = (some: readonly PerimetricPass[]): number =>
    Math.max(0, ...some.map((pass) => pass.estimate.bound));
  if (mostBound(passes.slice(0, 2)) > mostBound(passes.slice(2))) return false;
  // Behind a Coulomb barrier nothing is gained by spreading further.
  const isRepelled = Math.abs(charges[inner]) > Math.abs(charges[2]);
  const isNear = isRepelled || values[estimate.bound] - threshold < Math.min(tolerance, 1e-6) * -threshold;
  return lattice.cost.operations > SEARCH_WORK || (lattice.pattern.size > 2000 && isNear);
}

function estimatePass(request: ThreeBodyRequest, passes: readonly PerimetricPass[]): PassEstimate {
  const [{ estimate, followed, values, noise }] = passes;
  const { errors, aims, bound, isOpen } = estimate;
  if (isOpen || followed > values.length) {
    const obstacle = isSearchOver(request, passes) ? NO_FURTHER_LEVEL : undefined;
    return { errors, incomplete: `There may be more than the ${bound} bound levels that have appeared`, obstacle };
  }
  const missed = errors.flatMap((error, k) => (error > aims[k] ? [k] : []));
  if (missed.length === 0 || missed.some((k) => errors[k] >= 3 * noise[k])) return { errors, allowed: aims };
  const roundOff = `round-off alone is ${noise[missed[0]].toPrecision(2)} in level ${missed[0] + 1}`;
  return { errors, allowed: aims, obstacle: `The tolerance is beyond double precision: ${roundOff}. Loosen it.` };
}

/** Tunes and enlarges a basis until the levels of the window meet the tolerance. */
export function convergeLevels(request: ThreeBodyRequest, first?: LaguerreBasis): PerimetricOutcome {
  const { tolerance, particles } = request;
  const { threshold } = particles;
  const solve = passSolver(request, first);
  const { best, errors, converged, reason } = convergeSequence<PerimetricPass>({
    tolerance,
    // A weakly bound level may gain little for many passes, and the limit on work ends the sequence soon enough.
    patience: Infinity,
    step: () => ({ solve }),
    estimate: (passes) => estimatePass(request, passes),
  });
  const { chosen, bound } = best.estimate;
  const result: ThreeBodyResult = {
    converged,
    reason,
    values: chosen.map((k) => best.values[k]),
    errors: chosen.map((k) => errors[k]),
    errorsCover: "all",
    indices: chosen.map((k) => k + 1),
    threshold,
    method: "perimetric",
    unknowns: best.lattice.pattern.size,
    notes: [],
  };
  const search = reason === NO_FURTHER_LEVEL ? { bound, gap: best.values[bound] - threshold } : undefined;
  return { result, basis: best, search };
}
