import { firstAbove } from "../../plan/resolve.ts";
import { kineticFactor, onLine, type Split } from "../split.ts";
import type { LineFunction } from "../types.ts";
import { nearestPoint, placeOn, type Panel } from "./panel.ts";
import type { CouplingTable } from "./table.ts";

/** A function of the line at one point of a quadrature. Its components are adiabatic, so that they outlast a refinement. */
export interface GoalPoint {
  readonly z: number;
  /** w dz */
  readonly measure: number;
  /** g / w */
  readonly kineticFactor: number;
  /** χ, then χ' - Q χ. */
  readonly jets: Float64Array;
}

/** A function for which the table must be accurate, as its points on any panel. */
export type TableGoal = (panel: Panel) => GoalPoint[];

/** The amplitude that a channel is taken to have before any solution is known, if the lowest `active` carry it. */
export const typicalAmplitude = (channel: number, active: number): number =>
  channel < active ? 1 : 0.3 * (active / (channel + 1)) ** 2;

/** A solution of the reduced equation, at the points at which it integrates. */
export function goalOf(split: Split, table: CouplingTable, solution: LineFunction): TableGoal {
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
export function uniformGoal(split: Split, active: number, length: number): TableGoal {
  return (panel) => {
    const places = Array.from({ length: 8 }, (_, k) => placeOn(panel, (k + 0.5) / 8));
    const ratios = kineticFactor(split, places);
    return places.map((z, q) => {
      const { values, next } = panel.states[nearestPoint(panel, z)];
      const scale = Math.max(Math.abs(values[0]), (values[active] ?? next) - values[0], ratios[q] / length ** 2);
      const amplitudes = values.map((_, j) => typicalAmplitude(j, active) / Math.sqrt(active));
      const slopes = amplitudes.map((amplitude, j) => (j % 2 ? -1 : 1) * amplitude * Math.sqrt(scale / ratios[q]));
      const measure = (panel.to - panel.from) / (8 * length * scale);
      return { z, measure, kineticFactor: ratios[q], jets: Float64Array.from([...amplitudes, ...slopes]) };
    });
  };
}
