import { firstAbove } from "../../plan/resolve.ts";
import type { FastProblem, FastStates } from "../fast/space.ts";
import { times } from "../matrices.ts";
import { kineticFactor, onLine, type Split } from "../split.ts";
import type { LineFunction } from "../types.ts";
import { damping, placeOn, type Panel } from "./panel.ts";
import type { Table } from "./table.ts";

/** A function of the line at one point of a quadrature. Its components are adiabatic, so that they outlast a refinement. */
interface GoalPoint {
  readonly z: number;
  /** w dz */
  readonly measure: number;
  /** g / w */
  readonly kineticFactor: number;
  /** χ, then χ' - Q χ. */
  readonly jets: Float64Array;
}

/** A function for which the table must be accurate, as its points on any panel. */
export type Goal = (panel: Panel) => GoalPoint[];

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

/** The index of the nearest of every `stride`th point of a panel's grid. */
function nearestPoint({ states, ends }: Panel, z: number, stride = 1): number {
  let best = -1;
  for (let k = ends[0] === "closed" ? 0 : stride - 1; k < states.length; k += stride)
    if (best < 0 || Math.abs(states[k].z - z) < Math.abs(states[best].z - z)) best = k;
  return best;
}

/** A solution of the reduced equation, at the points at which it integrates. */
export function goalOf(split: Split, table: Table, solution: LineFunction): Goal {
  const found: { z: number; jets: Float64Array }[] = [];
  solution.integrate(({ point: [z], value, gradient }) => {
    found.push({ z, jets: table.adiabaticJets(z, Float64Array.from([...value, ...gradient.flat()])) });
    return 0;
  });
  const places = found.sort((a, b) => a.z - b.z).map(({ z }) => z);
  const [weights, ratios] = [onLine(split.weight, places), kineticFactor(split, places)];
  const all = found.map(({ z, jets }, q) => {
    const measure = (weights[q] * ((places[q + 1] ?? z) - (places[q - 1] ?? z))) / 2;
    return { z, jets, measure, kineticFactor: ratios[q] };
  });
  return ({ from, to }) => all.slice(firstAbove(places, from, Number), firstAbove(places, to, Number));
}

/**
 * A stand-in for the solutions before any is known: spread evenly over a range of the given length, in the lowest
 * `active` channels with a falling admixture of the others, and scaled so that errors are relative to the curves.
 */
export function uniformGoal(split: Split, active: number, length: number): Goal {
  return (panel) => {
    const places = Array.from({ length: 8 }, (_, k) => placeOn(panel, (k + 0.5) / 8));
    const ratios = kineticFactor(split, places);
    return places.map((z, q) => {
      const { values, next } = panel.states[nearestPoint(panel, z)];
      const scale = Math.max(Math.abs(values[0]), (values[active] ?? next) - values[0], ratios[q] / length ** 2);
      const amplitudes = values.map((_, j) => (j < active ? 1 : 0.3 * (active / (j + 1)) ** 2) / Math.sqrt(active));
      const slopes = amplitudes.map((amplitude, j) => (j % 2 ? -1 : 1) * amplitude * Math.sqrt(scale / ratios[q]));
      const measure = (panel.to - panel.from) / (8 * length * scale);
      return { z, measure, kineticFactor: ratios[q], jets: Float64Array.from([...amplitudes, ...slopes]) };
    });
  };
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

export function goalError(fast: FastProblem, panels: readonly Panel[], goal: Goal): GoalError {
  const n = fast.count;
  const stride = fast.task.axes.length > 1 ? 4 : 2;
  const weights = new Map<FastStates, Float64Array>();
  let noise = 0;
  const errors = panels.map((panel) => {
    const points = goal(panel);
    for (const { z, measure, jets } of points) {
      const [own, estimated] = [1, stride].map((step) => panel.states[nearestPoint(panel, z, step)]);
      const sums = weights.get(estimated) ?? weights.set(estimated, new Float64Array(n)).get(estimated)!;
      // Near a pole the errors grow as the levels do, so they are carried over in proportion.
      const growth = (states: FastStates): number => damping(panel, (states.z - panel.from) / (panel.to - panel.from));
      for (let j = 0; j < n; j++) {
        sums[j] += (measure * jets[j] ** 2 * growth(estimated)) / growth(own);
        noise += measure * jets[j] ** 2 * own.noise[j];
      }
    }
    return interpolationError(panel, points, n);
  });
  noise = Math.max(
    noise,
    errors.reduce((sum, panel) => sum + panel.noise, 0),
  );
  let fromSpace = 0;
  for (const [states, sums] of weights) fast.errorsOf(states).forEach((error, j) => (fromSpace += error * sums[j]));
  const total = errors.reduce((sum, { error }) => sum + error, fromSpace + noise);
  return { panels: errors, weights, fast: fromSpace, noise, total };
}

/**
 * The leading term of what the channels left out would lower a level by, in second order: 4 (g/w)² |P ∂u|² over the
 * gap, where u = F (χ' - Q χ) and P projects on those channels. Infinity if one of them is open at this energy.
 */
export function omittedEnergy(panels: readonly Panel[], goal: Goal, energy: number): number {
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
