import { dot, range, sum } from "@kantor/base";
import { quadraticForm, type ComplexArray } from "@kantor/linalg";
import type { Hamiltonian } from "./hamiltonian.ts";
import type { Spectrum } from "./levels.ts";
import type { SpatialModel } from "./model.ts";
import type { Request } from "./request.ts";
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
export function energyOf(
  { pattern }: SpatialModel,
  hamiltonian: Hamiltonian,
  u: ComplexArray,
  time: number,
): [number, number] {
  const parts = [...hamiltonian.at(time)].map(([matrix, factor]) =>
    quadraticForm(pattern, matrix, u).map((x) => factor * x),
  );
  return [sum(parts.map(([value]) => value)), sum(parts.map(([, size]) => Math.abs(size)))];
}

/** The value of each column at one time, and its size without cancellation. */
export function measure(
  request: Request,
  { sets }: Spectrum,
  model: SpatialModel,
  hamiltonian: Hamiltonian,
  u: ComplexArray,
  time: number,
): { values: number[]; sizes: number[] } {
  const { re, im } = model.weighted(u);
  const overlap = (v: ComplexArray): number =>
    (dot(v.re, re) + dot(v.im, im)) ** 2 + (dot(v.re, im) - dot(v.im, re)) ** 2;
  const squared = dot(u.re, re) + dot(u.im, im);
  const [energy, terms] = energyOf(model, hamiltonian, u, time);
  const { channels, observed, magnitudes } = model.observer.means(u, time);
  const overlaps = request.populations > 0 ? model.levels.map(overlap) : [];
  const populations = range(request.populations).map(
    (k) => sum(sets[k].map((other) => overlaps[other])) / sets[k].length,
  );
  const lost = request.loss ? Math.max(0, 1 - squared) : 0;
  return {
    values: [Math.sqrt(squared), overlap(model.start), energy, lost, ...channels, ...populations, ...observed],
    sizes: [
      1,
      1,
      Math.abs(energy) + terms / 16,
      request.loss ? 1 : 0,
      ...[...channels, ...populations].map(() => 1),
      ...magnitudes,
    ],
  };
}
