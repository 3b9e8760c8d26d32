import type { RefinementStep, Verdict } from "@kantor/base/public";

/** What the result of a refinement has. */
export interface RefinedVerdict extends Verdict {
  /** Each refinement, with the largest change that it brought. */
  readonly steps: readonly RefinementStep[];
}

/** The representative of an angle in (-π/2, π/2]. */
export const reducePhase = (phase: number): number => phase - Math.PI * Math.ceil(phase / Math.PI - 0.5);
