import { multiply } from "@kantor/linalg";
import { barycentricFactors, lobattoGrid, type BarycentricGrid } from "@kantor/numerics";
import type { FastStates } from "../fast/states.ts";
import { identity, overlaps, polarFactor, times } from "../matrices.ts";

/** How the fast problem behaves at an end of a panel. At a `pole` its levels may grow as distance⁻²; at an `open` end it is not solved. */
export type EndKind = "closed" | "open" | "pole";

export interface PanelInterval {
  readonly from: number;
  readonly to: number;
  readonly ends: readonly [EndKind, EndKind];
  readonly degree: number;
  /** The nearest pole on each side, at or beyond the end; infinite if there is none. */
  readonly poles: readonly [number, number];
}

/** Matrices over channels at the Lobatto points of a panel, one after another. */
export interface Couplings {
  /** Fᵀ A F times `damping`, on the grid of the panel's degree. */
  readonly energy: Float64Array;
  /** F'ᵀ M F' and -Fᵀ M F', on the grid of twice the degree, where they are exact for the interpolant of F. */
  readonly H: Float64Array;
  readonly Q: Float64Array;
}

/**
 * An interval of z with the frame F = B R of the kept states that is nearest to one fixed frame. F depends only on the
 * span of the states, so it is smooth through their crossings, and its interpolant can be differentiated.
 */
export interface Frame extends PanelInterval {
  readonly grid: BarycentricGrid;
  readonly states: FastStates[];
  /** R at each point of the grid. */
  readonly rotations: Float64Array[];
}

export interface Panel extends Frame, Couplings {
  /** The round-off of each diagonal entry of Fᵀ A F at each point, and the most that it leaves in a Chebyshev coefficient. */
  readonly noise: Float64Array[];
  readonly floor: Float64Array;
  /** The Chebyshev coefficients of the tables: the last two that the grid determines, then the two that lie four lower. */
  readonly tails: Couplings[];
}

/** The squared distances from the poles at a share x of a interval, 1 at most. They make the curves smooth. */
export function damping({ from, to, poles: [left, right] }: PanelInterval, x: number): number {
  const near = left > -Infinity ? (from - left + x * (to - from)) / (to - left) : 1;
  const far = right < Infinity ? (right - to + (1 - x) * (to - from)) / (right - from) : 1;
  return (near * far) ** 2;
}

export function gridOf({ degree, ends }: PanelInterval): BarycentricGrid {
  const open = ends.map((end) => end !== "closed");
  return lobattoGrid(degree, open);
}

export const placeOn = ({ from, to }: PanelInterval, x: number): number => (x === 1 ? to : from + x * (to - from));

/** The index of the nearest of every `stride`th point of a panel's grid. */
export function nearestPoint({ states, ends }: Panel, z: number, stride = 1): number {
  let best = -1;
  for (let k = ends[0] === "closed" ? 0 : stride - 1; k < states.length; k += stride)
    if (best < 0 || Math.abs(states[k].z - z) < Math.abs(states[best].z - z)) best = k;
  return best;
}

/** F, or M F, at a share x of the panel. */
function frameAt({ grid, states, rotations }: Panel, x: number, which: "block" | "weighted"): Float64Array {
  const n = states[0].values.length;
  const frame = new Float64Array(states[0].block.length);
  barycentricFactors(grid, x).forEach((factor, k) => {
    const scaled = rotations[k].map((entry) => factor * entry);
    if (factor !== 0) multiply(frame.length / n, n, n, states[k][which], scaled, frame, { accumulate: true });
  });
  return frame;
}

/** The constants C that join the frames F C. A panel at a pole keeps its frame, in which the residue is diagonal. */
export function alignments(panels: readonly Panel[], n: number): Float64Array[] {
  const backward = panels[0].ends[0] !== "pole" && panels.at(-1)!.ends[1] === "pole";
  const order = backward ? panels.toReversed() : panels;
  const rotations = [identity(n)];
  order.slice(1).forEach((panel, k) => {
    const join = overlaps(n, frameAt(panel, +backward, "block"), frameAt(order[k], +!backward, "weighted"));
    rotations.push(polarFactor(n, times(n, join, rotations[k])));
  });
  return backward ? rotations.reverse() : rotations;
}
