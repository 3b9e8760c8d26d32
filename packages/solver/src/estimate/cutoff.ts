import {
  basisAt,
  cellCoefficients,
  cellEnergies,
  facetRule,
  facetsPerCell,
  mapRule,
  pullBack,
  type Vector,
} from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";
import { energyForm } from "../equation/forms.ts";
import { sampleProfile } from "../plan/profile.ts";

/** What some functions do at a side that cuts the domain short. */
export interface CutoffError {
  readonly side: string;
  /**
   * The flux ∮ g |grad u|², by Hadamard's formula the rate at which an eigenvalue falls as the side moves out, times the
   * distance over which it is taken to persist: 2/κ where u decays as exp(-κ x), and four lengths of the mesh at most.
   */
  readonly energy: number[];
  /** 1/κ, or Infinity where the potential does not show a decay. */
  readonly decayLength: number[];
  /** The flux over that of a state that fills the whole mesh. */
  readonly spread: number[];
}

export function cutoffErrors(
  { operator, space, layout }: Discrete,
  vectors: readonly Vector[],
  energies: readonly number[],
): CutoffError[] {
  const { mesh } = space;
  const d = mesh.dimension;
  const kineticForm = energyForm(d, { ...operator, potential: [], coupling: [] });
  const perCell = facetsPerCell(mesh);
  return (layout.cut ?? []).map((side) => {
    const axis = mesh.axes.indexOf(side.slice(0, -4));
    const reach = mesh.coordinates[mesh.coordinates.length - d + axis] - mesh.coordinates[axis];
    const zeros = (): number[] => vectors.map(() => 0);
    const cutoff = { side, energy: zeros(), decayLength: zeros(), spread: zeros() };
    const worst = zeros();
    for (const code of mesh.boundaries.get(side)!) {
      const [cell, facet] = [Math.floor(code / perCell), code % perCell];
      const element = space.elements[cell];
      const mapped = mapRule(mesh, cell, facetRule(mesh.cell, facet, 2 * element.degree), facet);
      const terms = pullBack(mapped, kineticForm(mapped));
      const integral = { mapped, basis: basisAt(element, mapped.rule), terms };
      const { kinetic } = cellEnergies(space, [integral], mapped.rule.weights, cellCoefficients(space, cell, vectors));
      const samples = sampleProfile(operator, mapped.points, axis);
      const inertia = samples.reduce((least, { ratio }) => Math.min(least, ratio), Infinity);
      kinetic.forEach((flux, v) => {
        const squared = samples.reduce(
          (least, { ratio, potential }) => Math.min(least, (potential - energies[v]) * ratio),
          Infinity,
        );
        const length = squared > 0 ? 1 / Math.sqrt(squared) : Infinity;
        const energy = Math.abs(flux) * 2 * Math.min(length, 2 * reach);
        cutoff.energy[v] += energy;
        cutoff.spread[v] += length < reach / 10 ? 0 : Math.abs(flux) * inertia * reach ** 3;
        if (energy >= worst[v]) [worst[v], cutoff.decayLength[v]] = [energy, length];
      });
    }
    return cutoff;
  });
}
