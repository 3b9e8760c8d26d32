import type { Accuracy, Argument } from "@kantor/base/public";
import { checkKinetic, checkLocalPotential, unitNotes } from "../../../momentum/potential/check.ts";
import type { LocalPotential } from "../../../momentum/potential/types.ts";
import { blockForce, kernelOf, SPINLESS } from "../../jacobi/kernel.ts";
import { centralInteraction, momentCount, momentsOf } from "../../jacobi/moments.ts";
import { reachOf, type FaddeevModel } from "../../jacobi/plan.ts";
import { solveBound } from "../../jacobi/solve.ts";
import type { BosonsResult } from "../types.ts";
import { bosonState } from "./state.ts";

// ψ = G₀ V (1 + P) ψ for one function ψ(p, q, x), even in x. With t = V + V G₀ t it is the equation of Elster et al. 1999.
function bosonModel(potential: LocalPotential, kinetic: number): FaddeevModel {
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

/** The ground state of three bosons, from the Faddeev equation in momentum vectors. */
export function solveVector(system: Argument, accuracy: Accuracy): BosonsResult {
  const model = bosonModel(checkLocalPotential(system.at("potential")), checkKinetic(system));
  const bound = solveBound(model, accuracy);
  const { values, errors, solutions, ...verdict } = bound;
  return {
    ...verdict,
    values: values.energies,
    errors: errors.energies,
    threshold: values.thresholds[0],
    method: "faddeev",
    notes: unitNotes(system),
    ...(solutions.length > 0 && { state: bosonState(model, bound) }),
  };
}
