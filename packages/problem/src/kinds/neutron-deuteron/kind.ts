import { brief } from "@kantor/base";
import { solveNeutronDeuteron, type NeutronDeuteronResult } from "@kantor/fewbody";
import type { CurveTable } from "@kantor/solver";
import { formula, values } from "../../file/key.ts";
import { MOST_PLACES } from "../../file/series.ts";
import type { FileValue } from "../../file/value.ts";
import { pairVariables, potentialKey, readPairPotential } from "../../forces/pair-potential.ts";
import { defineKind } from "../../registry/kind.ts";
import { showError, vouchedDigits } from "../../result/digits.ts";
import { xyChart, type Figure, type Series } from "../../result/figure.ts";
import { rowOf } from "../../result/report.ts";

const PAIRS = ["triplet", "singlet"];
const PARTS = ["real", "imaginary"];
const SPINS = new Map([
  ["doublet", 1 / 2],
  ["quartet", 3 / 2],
]);

const readSpin = (field: FileValue): number => SPINS.get(field.text("1/2 or 3/2").toLowerCase()) ?? field.number();

function figuresOf({ angles, breakup, breakupErrors, elasticWave }: NeutronDeuteronResult): Figure[] {
  const { distances, values } = elasticWave;
  const waveSeries = PARTS.map((name, part) => ({ name, x: distances, y: values.map((z) => z[part]) }));
  const wave = xyChart("Elastic wave", "Jacobi distance y", "overlap with the deuteron", waveSeries);
  if (angles.length === 0) return [wave];
  const order = [...angles.keys()].sort((i, j) => angles[i] - angles[j]);
  const amplitudeSeries: Series[] = breakup.flatMap((own, pair) =>
    PARTS.map((name, part) => ({
      name: `${PAIRS[pair]}, ${name}`,
      x: order.map((j) => angles[j]),
      y: order.map((j) => own[j][part]),
      errors: order.map((j) => breakupErrors[pair][j]),
      style: "joined" as const,
    })),
  );
  const amplitude = xyChart("Breakup amplitude", "hyperangle θ (degrees)", "A(θ)", amplitudeSeries);
  return [amplitude, wave];
}

/** A line for each angle but 0° and 90°, where the amplitude vanishes. */
function breakupLines({ angles, breakup, breakupErrors }: NeutronDeuteronResult): string[] {
  return angles.flatMap((angle, j) => {
    const shown = breakup.map((own, pair) => {
      const [[re, im], error] = [own[j], breakupErrors[pair][j]];
      const [real, imaginary] = [re, Math.abs(im)].map((part) => vouchedDigits(part, error));
      return `${PAIRS[pair]} ${real} ${im < 0 ? "-" : "+"} ${imaginary} i, error ${showError(error)}`;
    });
    return angle % 90 === 0 ? [] : [`Breakup at ${brief(angle)}°: ${shown.join("; ")}.`];
  });
}

const breakupTable = ({ angles, breakup, breakupErrors }: NeutronDeuteronResult): CurveTable => ({
  headings: ["angle", ...breakup.flatMap((_, i) => ["Real", "Imaginary", "Error"].map((end) => PAIRS[i] + end))],
  rows: angles.map((angle, j) => [angle, ...breakup.flatMap((own, i) => [...own[j], breakupErrors[i][j]])]),
});

/** S-wave scattering and breakup of a deuteron by a neutron. */
export const neutronDeuteron = defineKind<"neutron-deuteron", NeutronDeuteronResult>({
  name: "neutron-deuteron",
  keys: {
    energy: formula("The neutron's energy in the laboratory, in MeV."),
    spin: formula("The total spin: 1/2 (doublet) or 3/2 (quartet)."),
    triplet: potentialKey("The force that binds the deuteron, as a function of r; default mt-iii."),
    singlet: potentialKey("The force in the spin singlet, as a function of r; default mt-i."),
    kinetic: formula("ħ²/m; default 41.47 MeV fm²."),
    angles: values("The hyperangles of the breakup amplitude, in degrees; default 0, 5, ..., 90."),
  },
  about: {
    title: "Neutron-deuteron scattering",
    equation: String.raw`\bigl(-\partial_x^2 - \partial_y^2 + V_i(x) - E\bigr) U_i = -V_i(x) \sum_j B_{ij}\, P U_j`,
    method:
      "The S-wave Faddeev equations on finite elements in the Jacobi coordinates, which turn into the complex plane far out. The amplitudes are integrals of the exchange term, with a fitted tail. The errors come from raising the degree and all cut-offs together.",
  },
  variables: pairVariables,
  solve(root, { accuracy }) {
    const kinetic = root.optional("kinetic")?.number();
    const [triplet, singlet] = PAIRS.map((key) => root.optional(key) && readPairPotential(root.optional(key)!));
    const energy = root.require("energy", "14.1").number();
    const spin = readSpin(root.require("spin", "3/2"));
    const angles = root.optional("angles")?.series(MOST_PLACES);
    return solveNeutronDeuteron({ spin, triplet, singlet, kinetic }, { ...accuracy, energy, angles });
  },
  report(result) {
    const { phaseShift, error, inelasticity, inelasticityError, angles, breakup, breakupErrors } = result;
    const { deuteronEnergy, threshold } = result;
    const elastic = { phaseShift, error, inelasticity, inelasticityError };
    const [level, edge] = [deuteronEnergy, threshold].map((energy) => Number(energy.toPrecision(7)));
    return {
      json: { ...elastic, angles, breakup, breakupErrors, deuteronEnergy, threshold },
      headings: ["phase shift", "inelasticity"],
      rows: [rowOf([], [phaseShift, inelasticity], [error, inelasticityError])],
      remarks: [`The deuteron lies at ${level}, and breakup begins at the energy ${edge}.`, ...breakupLines(result)],
      curves: angles.length > 0 ? () => breakupTable(result) : undefined,
      figures: () => figuresOf(result),
    };
  },
});
