import type { Accuracy, Argument } from "@kantor/base/public";
import { checkKinetic, checkLocalPotential, unitNotes } from "../../../momentum/potential/check.ts";
import { solveBound } from "../../jacobi/solve.ts";
import type { BosonsResult } from "../types.ts";
import { bosonModel } from "./model.ts";
import { bosonState } from "./state.ts";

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
