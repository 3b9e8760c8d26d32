import { solveDeuteron, solveNucleonNucleon, type DeuteronResult, type NucleonNucleonResult } from "@kantor/fewbody";
import { choice, formula, values } from "../../file/key.ts";
import { FORCE_KEY, forceVariables, readNucleonForce } from "../../forces/nucleon-force.ts";
import { evenly } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, xyChart, type Chart, type Figure, type Series } from "../../result/figure.ts";
import { quantityRow, quantityTable, rowOf, type Report } from "../../result/report.ts";

const STATES = ["scattering", "deuteron"] as const;

const OBSERVABLES = [
  { key: "crossSection", title: "Cross section", label: "dσ/dΩ (mb/sr)" },
  { key: "analyzingPower", title: "Analyzing power", label: "Ay" },
  { key: "depolarization", title: "Depolarization", label: "Dnn" },
] as const;

function observablesFigure(result: NucleonNucleonResult, title: string): Figure {
  const x = evenly([0, 180], 181);
  const seen = x.map((angle) => result.at(angle));
  const panels = OBSERVABLES.map(({ key, title: own, label }): Chart =>
    xyChart(own, "angle (degrees)", label, [
      { name: "", x, y: seen.map((values) => values[key]) },
      { name: "", x: result.angles, y: result[`${key}s`], errors: result[`${key}Errors`], style: "points" },
    ]),
  );
  return { type: "panels", title, panels };
}

function reportScattering(result: NucleonNucleonResult): Report {
  const { angles, amplitudes, amplitudeErrors, totalCrossSection, totalCrossSectionError } = result;
  const keys = OBSERVABLES.flatMap(({ key }) => [`${key}s`, `${key}Errors`] as const);
  const columns = Object.fromEntries(keys.map((key) => [key, result[key]]));
  const across = (end: "s" | "Errors", j: number): number[] => OBSERVABLES.map(({ key }) => result[`${key}${end}`][j]);
  return {
    json: { angles, ...columns, amplitudes, amplitudeErrors, totalCrossSection, totalCrossSectionError },
    headings: ["angle", "cross section (mb/sr)", "analyzing power", "depolarization"],
    rows: angles.map((angle, j) => rowOf([angle], across("s", j), across("Errors", j))),
    remarks: [`Total cross section: ${vouchedDigits(totalCrossSection, totalCrossSectionError)} mb.`],
    figures: () => [offer("Neutron-proton observables", (title) => observablesFigure(result, title))],
  };
}

function reportDeuteron({ energy, error, dStateProbability, dStateProbabilityError, wave }: DeuteronResult): Report {
  if (!wave) return { json: {}, ...quantityTable([]), remarks: ["There is no bound state."] };
  const { momenta, s, d } = wave;
  const shown = momenta.findLastIndex((k, j) => k * Math.hypot(s[j], d[j]) > 5e-3) + 2;
  const x = momenta.slice(0, shown);
  const curve = (name: string, own: readonly number[]): Series => ({
    name,
    x,
    y: x.map((k, j) => k * own[j]),
    style: "joined",
  });
  return {
    json: { energy, error, dStateProbability, dStateProbabilityError },
    ...quantityTable([
      quantityRow("energy (MeV)", energy!, error!),
      quantityRow("D-state probability", dStateProbability!, dStateProbabilityError!),
    ]),
    curves: () => ({ headings: ["k", "s", "d"], rows: momenta.map((k, j) => [k, s[j], d[j]]) }),
    figures: () => [xyChart("The deuteron's wave function", "k (1/fm)", "k ψ (√fm)", [curve("S", s), curve("D", d)])],
  };
}

/** A neutron and a proton, in vector variables. */
export const nucleonNucleon = defineKind<"nucleon-nucleon", NucleonNucleonResult | DeuteronResult>({
  name: "nucleon-nucleon",
  keys: {
    force: FORCE_KEY,
    kinetic: formula("The nucleon's ħ²/m in MeV fm²; default 41.47."),
    state: choice("By default scattering. The deuteron takes no energy and no angles.", STATES),
    energy: formula("In MeV, in the centre of mass: half the laboratory energy."),
    angles: values("In degrees, in the centre of mass."),
  },
  about: {
    title: "Neutron and proton",
    equation: String.raw`T = V + V G_0(E + i0)\, T, \qquad T(\mathbf{k}', \mathbf{k}) = \sum_{j=1}^{6} t_j(k', \cos\theta)\, O_j(\sigma_1, \sigma_2, \mathbf{k}', \mathbf{k})`,
    method:
      "Spin traces reduce the equation to six functions of a momentum and an angle, or two radial functions for the deuteron. The errors come from the last three grids.",
  },
  variables: forceVariables,
  solve(root, { accuracy }) {
    const [force, kinetic] = [readNucleonForce(root), root.optional("kinetic")?.number()];
    if (root.optional("state")?.keyword(STATES) === "deuteron") {
      const extra = root.optional("energy") ?? root.optional("angles");
      extra?.fail(`The deuteron is a bound state. Leave out ${extra.name}, or leave out state for scattering.`);
      return solveDeuteron({ force, kinetic }, accuracy);
    }
    const energy = root.require("energy", "50").number();
    const angles = root.require("angles", "[30, 90, 150]").series();
    return solveNucleonNucleon({ force, kinetic }, { ...accuracy, energy, angles });
  },
  report: (result) => ("angles" in result ? reportScattering(result) : reportDeuteron(result)),
});
