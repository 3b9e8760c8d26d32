import { solveDeuteron, solveNucleonNucleon, type DeuteronResult, type NucleonNucleonResult } from "@kantor/fewbody";
import { FORCE_KEY, readNucleonForce } from "../file/nucleon-force.ts";
import { offer, type Chart, type Figure } from "../plot/figure.ts";
import { evenly } from "../plot/paths.ts";
import { vouchedDigits } from "../report/digits.ts";
import { choice, formula, values } from "../schema/key.ts";
import { readValues } from "../sweep/values.ts";
import type { Kind, Report } from "./kind.ts";

const STATES = ["scattering", "deuteron"] as const;

const OBSERVABLES = [
  { key: "crossSection", title: "Cross section", label: "dσ/dΩ (mb/sr)" },
  { key: "analyzingPower", title: "Analyzing power", label: "Ay" },
  { key: "depolarization", title: "Depolarization", label: "Dnn" },
] as const;

function observablesFigure(result: NucleonNucleonResult, title: string): Figure {
  const x = evenly([0, 180], 181);
  const seen = x.map((angle) => result.at(angle));
  const panels = OBSERVABLES.map(({ key, title: own, label }): Chart => ({
    type: "chart",
    title: own,
    x: { label: "angle (degrees)" },
    y: { label },
    series: [
      { name: "", x, y: seen.map((values) => values[key]) },
      { name: "", x: result.angles, y: result[`${key}s`], errors: result[`${key}Errors`], style: "points" },
    ],
  }));
  return { type: "panels", title, panels };
}

function reportScattering(result: NucleonNucleonResult): Report {
  const { angles, amplitudes, amplitudeErrors, totalCrossSection, totalCrossSectionError } = result;
  const columns = OBSERVABLES.flatMap(({ key }) => [`${key}s`, `${key}Errors`] as const).map((key) => [
    key,
    result[key],
  ]);
  return {
    json: {
      angles,
      ...Object.fromEntries(columns),
      amplitudes,
      amplitudeErrors,
      totalCrossSection,
      totalCrossSectionError,
    },
    headings: ["angle", "cross section (mb/sr)", "analyzing power", "depolarization"],
    rows: angles.map((angle, j) => ({
      labels: [angle],
      parts: OBSERVABLES.map(({ key }) => result[`${key}s`][j]),
      error: result.crossSectionErrors[j],
      errors: OBSERVABLES.map(({ key }) => result[`${key}Errors`][j]),
    })),
    remarks: [`Total cross section: ${vouchedDigits(totalCrossSection, totalCrossSectionError)} mb.`],
    figures: () => [offer("Neutron-proton observables", (title) => observablesFigure(result, title))],
  };
}

function reportDeuteron({ energy, error, dStateProbability, dStateProbabilityError, wave }: DeuteronResult): Report {
  const headings = ["quantity", "value"];
  if (!wave) return { json: {}, headings, rows: [], remarks: ["There is no bound state."] };
  const { momenta, s, d } = wave;
  const shown = momenta.findLastIndex((k, j) => k * Math.hypot(s[j], d[j]) > 5e-3) + 2;
  const x = momenta.slice(0, shown);
  return {
    json: { energy, error, dStateProbability, dStateProbabilityError },
    headings,
    rows: [
      { labels: ["energy (MeV)"], parts: [energy!], error: error! },
      { labels: ["D-state probability"], parts: [dStateProbability!], error: dStateProbabilityError! },
    ],
    remarks: [],
    curves: () => ({ headings: ["k", "s", "d"], rows: momenta.map((k, j) => [k, s[j], d[j]]) }),
    figures: () => [
      {
        type: "chart",
        title: "The deuteron's wave function",
        x: { label: "k (1/fm)" },
        y: { label: "k ψ (√fm)" },
        series: Object.entries({ S: s, D: d }).map(([name, own]) => ({
          name,
          x,
          y: x.map((k, j) => k * own[j]),
          style: "joined",
        })),
      },
    ],
  };
}

/** A neutron and a proton, in vector variables. */
export const nucleonNucleon: Kind<NucleonNucleonResult | DeuteronResult> = {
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
  solve(root, given) {
    const { force, names } = readNucleonForce(root, given);
    const [kinetic, tolerance] = [root.get("kinetic"), root.get("tolerance")].map((own) => own && names.number(own));
    const accuracy = { tolerance, memory: given.memory };
    if (root.get("state")?.keyword(STATES) === "deuteron") {
      const extra = root.get("energy") ?? root.get("angles");
      extra?.fail(`The deuteron is a bound state. Leave out ${extra.name}, or leave out state for scattering.`);
      return solveDeuteron({ force, kinetic }, accuracy);
    }
    const energy = names.number(root.require("energy", "50"));
    const angles = readValues(root.require("angles", "[30, 90, 150]"), names);
    return solveNucleonNucleon({ force, kinetic }, { ...accuracy, energy, angles });
  },
  report: (result) => ("angles" in result ? reportScattering(result) : reportDeuteron(result)),
};
