import { Argument, withProgress } from "@kantor/base/public";
import { checkKinetic, checkLocalPotential } from "../../momentum/potential/check.ts";
import type { LocalPotential } from "../../momentum/potential/types.ts";
import { pairLevels } from "../bosons/pair.ts";

/** The force in one component, over ħ²/m. */
export type Force = Pick<LocalPotential, "at" | "reach" | "edges" | "jumps">;

/** (-∂x² - ∂y² + Vᵢ(x) - E) Uᵢ = -Vᵢ(x) Σⱼ Bᵢⱼ P Uⱼ, with energies over ħ²/m. */
export interface NeutronDeuteronModel {
  readonly kinetic: number;
  readonly forces: readonly Force[];
  /** B */
  readonly recoupling: readonly (readonly number[])[];
  readonly deuteron: number;
  /** All bound levels of the pairs, the deuteron first. */
  readonly levels: readonly number[];
  /** q, with q² = E - deuteron. */
  readonly momentum: number;
  /** E */
  readonly energy: number;
  readonly notes: readonly string[];
}

const QUARTET = [[-1 / 2]];
const DOUBLET = [
  [1 / 4, -3 / 4],
  [-3 / 4, 1 / 4],
];
const DEFAULTS = { triplet: "mt-iii", singlet: "mt-i" };

export function checkModel(given: unknown, laboratory: number): NeutronDeuteronModel {
  const system = new Argument(given).allow(["spin", "triplet", "singlet", "kinetic"]);
  const kinetic = checkKinetic(system, 41.47);
  const spin = system.at("spin");
  if (spin.value !== 1 / 2 && spin.value !== 3 / 2) spin.expected("1/2 (the doublet) or 3/2 (the quartet)");
  const keys = spin.value === 1 / 2 ? (["triplet", "singlet"] as const) : (["triplet"] as const);
  const forces = keys.map((key): Force => {
    const { at, reach, edges, jumps } = checkLocalPotential(system.optional(key) ?? new Argument(DEFAULTS[key], [key]));
    return { at: (x) => at(x) / kinetic, reach, edges, jumps };
  });
  const levelsOf = (force: Force): number[] =>
    pairLevels({ kinetic: 1, ...force }, { below: 0, tolerance: 1e-11 }).values;
  const levels = withProgress(undefined, () => forces.map(levelsOf));
  const [deuteron] = levels[0];
  if (deuteron === undefined) {
    (system.optional("triplet") ?? system.at("kinetic")).fail(
      `The triplet force binds no deuteron with kinetic: ${kinetic}. Deepen it, or check its units.`,
    );
  }
  const squared = ((2 / 3) * laboratory) / kinetic;
  const absent = keys.filter((key) => !system.optional(key));
  const others = levels.flat().length - 1;
  const notes: string[] = [];
  if (absent.length === 1 && keys.length === 2)
    notes.push(`No ${absent[0]} force was given, so it is ${DEFAULTS[absent[0]]}, in MeV and fm.`);
  if (others > 0)
    notes.push(
      `The pairs have ${others} bound level${others > 1 ? "s" : ""} besides the deuteron. The inelasticity includes the flux into any that can be reached.`,
    );
  return {
    kinetic,
    forces,
    recoupling: keys.length === 2 ? DOUBLET : QUARTET,
    deuteron,
    levels: levels.flat(),
    momentum: Math.sqrt(squared),
    energy: squared + deuteron,
    notes,
  };
}
