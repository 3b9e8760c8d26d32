import { dot, sum } from "@kantor/base";
import { quadraticForm, type ComplexArray } from "@kantor/linalg";
import type { Hamiltonian } from "./hamiltonian.ts";
import type { SpatialModel } from "./model.ts";
import type { Request } from "./request.ts";
import type { Sum } from "./sum.ts";
import type { Measures } from "./types.ts";

/** The measures stand in columns: these four, then the channels, the levels and the observables. */
export const [NORM, SURVIVAL, ENERGY, ABSORBED] = [0, 1, 2, 3];

export function nameColumns<T>({ task, populations, observables }: Request, columns: readonly T[]): Measures<T> {
  const levels = ABSORBED + 1 + task.operator.channels;
  return {
    norm: columns[NORM],
    survival: columns[SURVIVAL],
    energy: columns[ENERGY],
    absorbed: columns[ABSORBED],
    channelPopulations: columns.slice(ABSORBED + 1, levels),
    populations: columns.slice(levels, levels + populations),
    observed: Object.fromEntries(observables.map(({ name }, k) => [name, columns[levels + populations + k]])),
  };
}

/** <u|L|u>, and the size of its terms. */
export function energyOf({ pattern }: SpatialModel, operator: Sum, u: ComplexArray): [number, number] {
  const parts = [...operator].map(([matrix, factor]) => quadraticForm(pattern, matrix, u).map((x) => factor * x));
  return [sum(parts.map(([value]) => value)), sum(parts.map(([, size]) => Math.abs(size)))];
}

/** The value of each column at one time, and its size without cancellation. */
type Measured = Record<"values" | "sizes", number[]>;

export function measure(model: SpatialModel, hamiltonian: Hamiltonian, u: ComplexArray, time: number): Measured {
  const { request } = model;
  const { re, im } = model.weighted(u);
  const overlap = (v: ComplexArray): number =>
    (dot(v.re, re) + dot(v.im, im)) ** 2 + (dot(v.re, im) - dot(v.im, re)) ** 2;
  const squared = dot(u.re, re) + dot(u.im, im);
  const [energy, terms] = energyOf(model, hamiltonian.at(time), u);
  const { channels, observed, magnitudes } = model.observer.means(u, time);
  const overlaps = request.populations > 0 ? model.levels.map(overlap) : [];
  const sets = request.spectrum.sets.slice(0, request.populations);
  const probabilities = [...channels, ...sets.map((set) => sum(set.map((k) => overlaps[k])) / set.length)];
  const lost = request.loss ? Math.max(0, 1 - squared) : 0;
  return {
    values: [Math.sqrt(squared), overlap(model.start), energy, lost, ...probabilities, ...observed],
    sizes: [1, 1, Math.abs(energy) + terms / 16, request.loss ? 1 : 0, ...probabilities.map(() => 1), ...magnitudes],
  };
}
