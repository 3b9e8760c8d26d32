import { solveAmplitude, type AmplitudeResult } from "@kantor/fewbody";
import { choice, formula, group, values } from "../../file/key.ts";
import { PAIR_KEYS, pairVariables, readPair } from "../../forces/pair-potential.ts";
import { evenly } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, xyChart, type Figure } from "../../result/figure.ts";
import { rowOf } from "../../result/report.ts";

const METHODS = ["stationary", "packet"] as const;

function crossSectionFigure(result: AmplitudeResult, title: string): Figure {
  const { at, cosines, crossSections, crossSectionErrors } = result;
  const x = evenly([0, 180], 361);
  const y = x.map((angle) => Math.hypot(...at(Math.cos((angle * Math.PI) / 180))) ** 2);
  const asked = cosines.map((cosine) => (180 * Math.acos(cosine)) / Math.PI);
  const isLog = Math.min(...y) > 0 && Math.max(...y) > 30 * Math.min(...y);
  return xyChart(title, "angle (degrees)", { label: "dσ/dΩ", scale: isLog ? "log" : "linear" }, [
    { name: "|f|²", x, y },
    { name: "at the cosines given", x: asked, y: crossSections, errors: crossSectionErrors, style: "points" },
  ]);
}

function amplitudeFigure({ at }: AmplitudeResult, title: string): Figure {
  const x = evenly([0, Math.PI], 361).map(Math.cos);
  const amplitudes = x.map((cosine) => at(cosine));
  const series = ["real", "imaginary"].map((name, part) => ({ name, x, y: amplitudes.map((f) => f[part]) }));
  return xyChart(title, "cos θ", "f", series);
}

/** f(θ) without partial waves. */
export const amplitude = defineKind<"amplitude", AmplitudeResult>({
  name: "amplitude",
  keys: {
    ...PAIR_KEYS,
    energy: formula("In the centre of mass."),
    cosines: values("Of the scattering angles, from -1 to 1."),
    method: choice("By default stationary.", METHODS),
    packet: group("For the method packet: exp(-width^2 (q - momentum)^2 / 2).", {
      momentum: formula("By default that of the energy."),
      width: formula("Its length in space; by default the solver's choice."),
    }),
  },
  about: {
    title: "Scattering amplitude",
    equation: String.raw`T(\mathbf{q}) = V(\mathbf{q}, \mathbf{k}) + \int d^3p\, \frac{V(\mathbf{q}, \mathbf{p})\, T(\mathbf{p})}{E - E_p + i0}, \qquad f = -4\pi^2 \mu\, T`,
    method:
      "The Lippmann-Schwinger equation, or the motion of a wave packet, on a grid in the size of the momentum and its cosine to the beam. The errors come from the last three grids, and from the part of the potential that the angles do not resolve.",
  },
  variables: pairVariables,
  solve(root, { accuracy }) {
    const pair = readPair(root);
    return solveAmplitude(pair, {
      ...accuracy,
      energy: root.require("energy", "1").number(),
      cosines: root.require("cosines", "[-1, 0, 1]").series(),
      method: root.optional("method")?.keyword(METHODS),
      packet: root.optional("packet")?.each(["momentum", "width"], (entry) => entry.number()),
    });
  },
  report(result) {
    const { cosines, amplitudes, errors, crossSections, crossSectionErrors } = result;
    const { totalCrossSection, totalCrossSectionError, method } = result;
    const total = { totalCrossSection, totalCrossSectionError };
    return {
      json: { cosines, amplitudes, errors, crossSections, crossSectionErrors, ...total, method },
      headings: ["cosine", "real", "imaginary", "cross section"],
      rows: cosines.map((cosine, j) =>
        rowOf([cosine], [...amplitudes[j], crossSections[j]], [errors[j], errors[j], crossSectionErrors[j]]),
      ),
      remarks: [
        `Total cross section: ${vouchedDigits(totalCrossSection, totalCrossSectionError)}.`,
        `Method: ${method}.`,
      ],
      figures: () => [
        offer("Cross section", (title) => crossSectionFigure(result, title)),
        offer("Amplitude", (title) => amplitudeFigure(result, title)),
      ],
    };
  },
});
