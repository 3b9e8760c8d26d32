import { Argument } from "@kantor/base/public";
import type { Interaction } from "../../momentum/amplitude/plan.ts";
import { checkKinetic } from "../../momentum/potential/check.ts";
import { checkForce, NUCLEON_KINETIC } from "../forces/check.ts";
import { interactionOf } from "./operators.ts";

/** Checks a `NucleonSystem`, and gives its force in each of the isospins. */
export function checkNucleons(
  system: unknown,
  isospins: readonly (0 | 1)[],
): { kinetic: number; interactions: Interaction[] } {
  const given = new Argument(system).allow(["force", "kinetic"]);
  const kinetic = checkKinetic(given, NUCLEON_KINETIC);
  const forces = isospins.map((isospin) => checkForce(given.at("force"), { pair: "np", isospin }));
  return { kinetic, interactions: forces.map((force) => interactionOf(force, kinetic)) };
}
