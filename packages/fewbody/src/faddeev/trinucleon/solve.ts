import { Argument, checkAccuracy } from "@kantor/base/public";
import { checkKinetic } from "../../momentum/potential/check.ts";
import { checkForce, NUCLEON_KINETIC } from "../../nuclei/forces/check.ts";
import { boundedList } from "../../options.ts";
import { solveBound } from "../jacobi/solve.ts";
import { nucleonModel } from "./model.ts";
import { nucleonState } from "./state.ts";
import type { ThreeNucleonTerm, Trinucleon, TrinucleonOptions, TrinucleonResult, TrinucleonSystem } from "./types.ts";

const NUCLEI: readonly Trinucleon[] = ["triton", "helion"];
const MOST_TERMS = 10;

function checkThreeBody(given: Argument | undefined): ThreeNucleonTerm[] {
  return boundedList(given, 0, MOST_TERMS, "terms { strength, range }")
    .map((term) => term.allow(["strength", "range"]))
    .map((term) => ({ strength: term.at("strength").number(-1e5, 1e5), range: term.at("range").number(0.2, 100) }))
    .filter(({ strength }) => strength !== 0);
}

/** The lowest 1/2⁺ states of ³H and ³He, and the β-decay matrix elements between them. Check `converged`. */
export function solveTrinucleon(system: TrinucleonSystem, options: TrinucleonOptions = {}): TrinucleonResult {
  const given = new Argument(system).allow(["force", "kinetic", "screening", "threeBody"]);
  const accuracy = checkAccuracy(options, 1e-4, ["nucleus"]);
  const nucleus = new Argument(options).optional("nucleus")?.keyword([...NUCLEI, "both"]) ?? "both";
  const nuclei = NUCLEI.filter((own) => nucleus === "both" || nucleus === own);
  const force = given.at("force");
  const model = nucleonModel({
    nuclei,
    kinetic: checkKinetic(given, NUCLEON_KINETIC),
    screening: given.optional("screening")?.number(0, 1000) ?? 10,
    threeBody: checkThreeBody(given.optional("threeBody")),
    unlike: ([0, 1] as const).map((isospin) => checkForce(force, { pair: "np", isospin })),
    like: nuclei.map((own) => checkForce(force, { pair: own === "triton" ? "nn" : "pp", isospin: 1 })),
  });
  const bound = solveBound(model, accuracy);
  const { values, errors, solutions, ...verdict } = bound;
  const [[fermi, gamowTeller], [fermiError, gamowTellerError]] = [values.observed, errors.observed];
  const alone = solutions.length === 0 && nuclei.length > 1;
  return {
    ...verdict,
    values: values.energies,
    errors: errors.energies,
    states: solutions.length > 0 ? nuclei.map((own, index) => nucleonState(own, index, bound)) : [],
    ...(fermi !== undefined && { betaDecay: { fermi, fermiError, gamowTeller, gamowTellerError } }),
    notes: alone ? ["The other nucleus may be bound. Set nucleus to solve for one alone."] : [],
  };
}
