import { range, withProgress } from "@kantor/base";
import { solveTwoBody, TWO_BODY_METHODS, type TwoBodyResult } from "@kantor/fewbody";
import { choice, formula } from "../../file/key.ts";
import { PAIR_KEYS, pairVariables, readPair } from "../../forces/pair-potential.ts";
import { breakAtWraps } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer, xyChart, type Figure } from "../../result/figure.ts";
import { quantityRow, quantityTable } from "../../result/report.ts";

type PhaseResult = TwoBodyResult & {
  readonly energy: number;
  readonly l: number;
  /** The default method at another energy, to the accuracy of a figure. */
  readonly phaseAt: (energy: number) => TwoBodyResult;
};

const [FIGURE_POINTS, FIGURE_TOLERANCE] = [48, 2e-3];

/** The answer on the curve of the default method, up to twice its energy. */
function phaseFigure({ energy, method, phaseShift, error, phaseAt }: PhaseResult, title: string): Figure {
  const x = range(FIGURE_POINTS).map((j) => 2 * energy * ((j + 1) / FIGURE_POINTS) ** 2);
  const y = withProgress(undefined, () => x.map(phaseAt).map((own) => (own.converged ? own.phaseShift : NaN)));
  return xyChart(title, "energy", "phase shift (rad)", [
    breakAtWraps({ name: "lippmann-schwinger", x, y }),
    { name: method, x: [energy], y: [phaseShift], errors: [error], style: "points" },
  ]);
}

/** The phase shift of one partial wave. */
export const twoBody = defineKind<"two-body", PhaseResult>({
  name: "two-body",
  keys: {
    ...PAIR_KEYS,
    l: formula("The orbital angular momentum; default 0."),
    energy: formula("In the centre of mass. At 0, an s wave gives its scattering length."),
    method: choice("By default lippmann-schwinger.", TWO_BODY_METHODS),
    subtractions: formula("For the method subtraction: how many to make; by default as many as the series needs."),
  },
  about: {
    title: "Two-body scattering",
    equation: String.raw`t = V + V G_0(E + i0)\, t, \qquad t(k, k) = -\frac{e^{i\delta} \sin\delta}{k}`,
    method:
      "The Lippmann-Schwinger equation of one partial wave, on a momentum mesh or by the chosen method. Each method refines its own mesh or basis, and its error comes from the last three results.",
  },
  variables: pairVariables,
  solve(root, { accuracy }) {
    const pair = readPair(root);
    const [l, energy] = [root.optional("l")?.whole(0) ?? 0, root.require("energy", "1").number()];
    const system = { ...pair, l };
    const result = solveTwoBody(system, {
      ...accuracy,
      energy,
      method: root.optional("method")?.keyword(TWO_BODY_METHODS),
      subtractions: root.optional("subtractions")?.whole(1),
    });
    const phaseAt = (at: number): TwoBodyResult =>
      solveTwoBody(system, { ...accuracy, energy: at, tolerance: FIGURE_TOLERANCE });
    return { ...result, energy, l, phaseAt };
  },
  report(result) {
    const { phaseShift, error, scatteringLength, scatteringLengthError, method, energy, l } = result;
    const isLength = scatteringLength !== undefined;
    const row = isLength
      ? quantityRow("scattering length", scatteringLength, scatteringLengthError!)
      : quantityRow("phase shift", phaseShift, error);
    return {
      json: { phaseShift, error, ...(isLength && { scatteringLength, scatteringLengthError }), method, energy, l },
      ...quantityTable([row]),
      remarks: [`Method: ${method}.`],
      ...(energy > 0 && { figures: () => [offer("Phase shift", (title) => phaseFigure(result, title))] }),
    };
  },
});
