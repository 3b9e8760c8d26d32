import { remember, sum } from "@kantor/base";
import type { FastSpace } from "../fast/space.ts";
import type { FastStates } from "../fast/states.ts";
import { times } from "../matrices.ts";
import type { GoalPoint, TableGoal } from "./goal.ts";
import { damping, nearestPoint, type Panel } from "./panel.ts";

/** What the table does to ∫ w χ·(L χ) for one function. */
export interface GoalError {
  /** The error of interpolation on each panel, how much its series falls over four degrees, and its round-off. */
  readonly panels: { error: number; decay: number; noise: number }[];
  /** The weight of each state at the places where the fast space is estimated. */
  readonly weights: Map<FastStates, Float64Array>;
  readonly fast: number;
  readonly noise: number;
  readonly total: number;
}

function interpolationError(panel: Panel, points: readonly GoalPoint[], n: number): GoalError["panels"][number] {
  if (points.length === 0) return { error: 0, decay: 0, noise: 0 };
  const [values, slopes] = [new Float64Array(points.length * n), new Float64Array(points.length * n)];
  points.forEach(({ z, jets }, q) => {
    const local = times(n, jets, panel.rotations[nearestPoint(panel, z)]);
    values.set(local.subarray(0, n), q * n);
    slopes.set(local.subarray(n), q * n);
  });
  const form = (matrix: Float64Array, right: Float64Array, factor: (point: GoalPoint) => number): number => {
    const left = times(n, values, matrix);
    return points.reduce((sum, point, q) => {
      let dot = 0;
      for (let k = q * n; k < (q + 1) * n; k++) dot += left[k] * right[k];
      return sum + Math.abs(dot) * point.measure * factor(point);
    }, 0);
  };
  const [first, last] = [panel.grid.points[0], panel.grid.points.at(-1)!];
  const undamped = ({ z }: GoalPoint): number =>
    1 / damping(panel, Math.min(last, Math.max(first, (z - panel.from) / (panel.to - panel.from))));
  const sizes = panel.tails.map(
    ({ energy, H, Q }) =>
      form(energy, values, undamped) +
      form(H, values, (point) => point.kineticFactor) +
      form(Q, slopes, (point) => 2 * point.kineticFactor),
  );
  const top = sizes[0] + sizes[1];
  const decay = Math.min(1, top / (sizes[2] + sizes[3]) || 0);
  // The first terms left out are smaller than the last ones kept by about the root of the decay.
  const error = top * Math.max(0.05, 2 * Math.sqrt(decay));
  // Interpolation carries the round-off of a panel's worst point to all others; a shorter panel has less of that.
  let [carried, noise] = [0, 0];
  points.forEach((point, q) => {
    const [own, scale] = [panel.noise[nearestPoint(panel, point.z)], undamped(point)];
    for (let j = 0; j < n; j++) {
      carried += point.measure * values[q * n + j] ** 2 * panel.floor[j] * scale;
      noise += point.measure * values[q * n + j] ** 2 * own[j];
    }
  });
  const spread = Math.max(0, carried - noise);
  return { error: error + spread, decay: spread > error ? 1 : decay, noise: noise / 4 };
}

export function goalError(fast: FastSpace, panels: readonly Panel[], goal: TableGoal): GoalError {
  const n = fast.count;
  const stride = fast.task.axes.length > 1 ? 4 : 2;
  const weights = new Map<FastStates, Float64Array>();
  let noise = 0;
  const errors = panels.map((panel) => {
    const points = goal(panel);
    for (const { z, measure, jets } of points) {
      const [own, estimated] = [1, stride].map((step) => panel.states[nearestPoint(panel, z, step)]);
      const sums = remember(weights, estimated, () => new Float64Array(n));
      // Near a pole the errors grow as the levels do, so they are carried over in proportion.
      const growth = (states: FastStates): number => damping(panel, (states.z - panel.from) / (panel.to - panel.from));
      for (let j = 0; j < n; j++) {
        sums[j] += (measure * jets[j] ** 2 * growth(estimated)) / growth(own);
        noise += measure * jets[j] ** 2 * own.noise[j];
      }
    }
    return interpolationError(panel, points, n);
  });
  noise = Math.max(noise, sum(errors.map((panel) => panel.noise)));
  let fromSpace = 0;
  for (const [states, sums] of weights)
    fast.estimateOf(states).errors.forEach((error, j) => (fromSpace += error * sums[j]));
  const total = errors.reduce((sum, { error }) => sum + error, fromSpace + noise);
  return { panels: errors, weights, fast: fromSpace, noise, total };
}

/**
 * The leading term of what the channels left out would lower a level by, in second order: 4 (g/w)² |P ∂u|² over the
 * gap, where u = F (χ' - Q χ) and P projects on those channels. Infinity if one of them is open at this energy.
 */
export function omittedEnergy(panels: readonly Panel[], goal: TableGoal, energy: number): number {
  let sum = 0;
  for (const panel of panels) {
    if (panel.states.some(({ next }) => next <= energy)) return Infinity;
    for (const { z, measure, kineticFactor, jets } of goal(panel)) {
      const [k, n] = [nearestPoint(panel, z), jets.length / 2];
      const [H, Q] = [panel.H, panel.Q].map((stack) => stack.subarray(2 * (k + +(panel.ends[0] !== "closed")) * n * n));
      const slope = times(n, jets.subarray(n), panel.rotations[k]);
      const inside = times(n, slope, Q);
      const outside = times(n, slope, H).reduce((total, entry, j) => total + entry * slope[j] - inside[j] ** 2, 0);
      sum += (4 * measure * kineticFactor ** 2 * Math.max(0, outside)) / (panel.states[k].next - energy);
    }
  }
  return sum;
}
