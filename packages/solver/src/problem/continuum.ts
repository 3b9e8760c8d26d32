import { brief } from "@kantor/base";
import type { Quotients } from "@kantor/fem";
import { sumOverCutoffs, type EigenvalueErrors } from "../estimate/eigenvalue-errors.ts";
import type { Window } from "../solve/eigen.ts";
import type { Start } from "./start.ts";

/** Why a window that reaches into the continuum has not been filled. */
export function continuumReason(
  { count = 0, below, near }: Window,
  found: number,
  threshold: number | undefined,
): string {
  const where = threshold === undefined ? "the continuum" : `the continuum, which begins at ${brief(threshold)}`;
  if (found >= count) return `The value ${brief(below ?? near!)} lies in ${where}. Only bound levels are listed.`;
  const levels =
    found === 0 ? "No bound level lies" : found === 1 ? "Only 1 bound level lies" : `Only ${found} bound levels lie`;
  return `${levels} below ${where}, though ${count} ${count === 1 ? "was" : "were"} asked for.`;
}

/** Above this, a state reaches the cut-off as one of the continuum does. */
const SPREAD = 0.3;
/** Levels are those of a continuum once their number has grown in more steps than this, or beyond so many. */
const [MOST_CROWDING_STEPS, MOST_LOOSE_LEVELS] = [3, 100];
/** The same holds after so many enlargements of the domain in which they were never shown to be bound. */
const LOOSE_STEPS = { lattice: 5, other: 8 };

/** Tells levels of a cut-off continuum from bound ones, by how they behave as the domain grows. */
export class ContinuumTest {
  private readonly window: Window;
  private readonly start: Start;
  private mostLoose = 0;
  private crowding = 0;
  private looseSteps = 0;

  constructor(window: Window, start: Start) {
    [this.window, this.start] = [window, start];
  }

  /** Those of `chosen` that are not shown to be bound. */
  loose(
    chosen: readonly number[],
    levels: Quotients,
    { cutoffs }: EigenvalueErrors,
    allowed: readonly number[],
  ): number[] {
    const { farPotential, threshold } = this.start;
    // In a lattice the flux of a band state may be small, so there any leak counts.
    const leaking = (v: number): boolean =>
      Number.isNaN(farPotential)
        ? sumOverCutoffs(cutoffs, "energy", v) > allowed[v]
        : sumOverCutoffs(cutoffs, "spread", v) > SPREAD;
    const surelyBound = (v: number): boolean =>
      levels.values[v] + levels.noise[v] + levels.quadrature[v] < farPotential;
    return chosen.filter((v) => !surelyBound(v) && (threshold !== undefined || leaking(v)));
  }

  /** Records a step with `count` loose levels, and says whether a larger domain would only bring more of them. */
  isEndless(count: number, growing: boolean): boolean {
    const [{ farPotential }, { below, near }] = [this.start, this.window];
    const isLattice = Number.isNaN(farPotential);
    if (count > 0 && (growing || isLattice)) this.looseSteps++;
    if (count > this.mostLoose && !((below ?? near ?? -Infinity) < farPotential)) this.crowding++;
    this.mostLoose = Math.max(this.mostLoose, count);
    const { crowding, looseSteps } = this;
    return (
      count > 0 &&
      (crowding > MOST_CROWDING_STEPS ||
        (crowding > 0 && count > MOST_LOOSE_LEVELS) ||
        looseSteps > (isLattice ? LOOSE_STEPS.lattice : LOOSE_STEPS.other))
    );
  }
}
