import { Argument, checkAccuracy, dot } from "@kantor/base/public";
import { checkKinetic } from "../../momentum/potential/check.ts";
import { checkForce, NUCLEON_KINETIC } from "../../nuclei/forces/check.ts";
import { boundedList } from "../../options.ts";
import { solveBound, type Bound } from "../jacobi/solve.ts";
import { checkPlaces, wholeAt, type Place } from "../jacobi/wave.ts";
import { nucleonModel } from "./model.ts";
import { toScalarFunctions } from "./operators.ts";
import { COMPONENTS, recoupling } from "./spin.ts";
import type {
  ThreeNucleonTerm,
  Trinucleon,
  TrinucleonOptions,
  TrinucleonResult,
  TrinucleonState,
  TrinucleonSystem,
} from "./types.ts";

const NUCLEI: readonly Trinucleon[] = ["triton", "helion"];
const MOST_TERMS = 10;

function checkThreeBody(given: Argument | undefined): ThreeNucleonTerm[] {
  return boundedList(given, 0, MOST_TERMS, "terms { strength, range }")
    .map((term) => term.allow(["strength", "range"]))
    .map((term) => ({ strength: term.at("strength").number(-1e5, 1e5), range: term.at("range").number(0.2, 100) }))
    .filter(({ strength }) => strength !== 0);
}

function nucleonState(nucleus: Trinucleon, index: number, bound: Bound): TrinucleonState {
  const { values, errors, solutions } = bound;
  const [{ grid, states }] = solutions;
  const count = COMPONENTS.length;

  function componentsOf(places: readonly Place[]): Float64Array[] {
    const all = wholeAt(grid, recoupling, states[index].component, places).map(
      (entry) => entry / Math.sqrt(24 * Math.PI ** 2),
    );
    return places.map((_, i) => all.subarray(i * count, (i + 1) * count));
  }
  const scalars = (places: readonly Place[]): number[][][] =>
    componentsOf(places).map((own, i) => toScalarFunctions(own, places[i][2], nucleus === "triton" ? -1 : 1));

  return {
    nucleus,
    kineticEnergy: values.kineticEnergies[index],
    kineticEnergyError: errors.kineticEnergies[index],
    threshold: values.thresholds[index],
    thresholdError: errors.thresholds[index],
    density: (points) => componentsOf(checkPlaces(new Argument(points, ["points"]))).map((own) => dot(own, own)),
    scalarFunctions(points) {
      const given = new Argument(points, ["points"]);
      const places = checkPlaces(given);
      const parallel = places.findIndex(([, , x]) => Math.abs(x) > 1 - 1e-8);
      if (parallel >= 0)
        given.fail(`Point ${parallel + 1} has p along q, where the eight operators are not independent. Take |x| < 1.`);
      // The first function of (1, 1/2) is made positive at small momenta.
      const [origin, ...rest] = scalars([[0.1, 0.1, 0], ...places]);
      return rest.map((point) => point.map((row) => row.map((phi) => (origin[1][0] < 0 ? -phi : phi))));
    },
  };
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
