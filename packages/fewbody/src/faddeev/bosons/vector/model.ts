// ψ = G₀ V (1 + P) ψ for one function ψ(p, q, x), even in x. With t = V + V G₀ t it is the equation of Elster et al. 1999.
import type { LocalPotential } from "../../../momentum/potential/types.ts";
import { blockForce, kernelOf, SPINLESS } from "../../jacobi/kernel.ts";
import type { FaddeevModel } from "../../jacobi/model.ts";
import { centralInteraction, momentCount, momentsOf } from "../../jacobi/moments.ts";
import { reachOf } from "../../jacobi/plan.ts";

export function bosonModel(potential: LocalPotential, kinetic: number): FaddeevModel {
  const interaction = centralInteraction(potential.fourier, 4 / potential.reach(1e-2));
  const components = [{ order: 0, odd: false }];
  return {
    names: ["three bosons"],
    levels: 10,
    kinetic,
    components,
    recoupling: () => Float64Array.of(1),
    reach: reachOf([interaction], potential.momentum),
    storage: ({ p, cosines }) => p * p * (cosines * cosines + momentCount(cosines)),
    forces(grid, { cosines, order }) {
      const moments = momentsOf(interaction, grid.p, momentCount(cosines), order);
      const blocks = [{ first: 0, count: 1, kernel: kernelOf(moments, SPINLESS, components, cosines) }];
      return [{ pair: blockForce(grid, "p", blocks) }];
    },
  };
}
