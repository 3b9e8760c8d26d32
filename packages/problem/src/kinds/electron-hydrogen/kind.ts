import { solveElectronHydrogen, type ElectronHydrogenResult } from "@kantor/fewbody";
import { formula, values } from "../../file/key.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer, type FigureOffer } from "../../result/figure.ts";
import { gatherOutcomes, omit, rowsJson, type Outcomes } from "../../result/outcome.ts";
import { QUANTITY_HEADINGS, type Report, type Row } from "../../result/report.ts";
import { channelFigure, elasticFigure, momentumFigures, termOf } from "./figures.ts";

const unitsOf = (point: ElectronHydrogenResult): string =>
  `The ${termOf(point)} S wave. Cross sections are in units of pi a0^2, and include the spin's weight ${2 * point.spin + 1}/4.`;

/** A single result's phase shift, cross sections and K matrix; or, in a list, those from the ground state. */
function rowsOf(point: ElectronHydrogenResult, isListed: boolean): Row[] {
  const { openChannels, phaseShift, error, crossSections, crossSectionErrors, K, KErrors } = point;
  const row = (name: string, value: number, error: number): Row => ({
    labels: isListed ? [point.momentum, name] : [name],
    parts: [value],
    error,
  });
  const pairs = openChannels.flatMap((from, i) =>
    openChannels.map((to, f) => ({ i, f, from: from.name, to: to.name })),
  );
  return [
    ...(phaseShift === undefined ? [] : [row("phase shift", phaseShift, error!)]),
    ...pairs
      .filter(({ i }) => !isListed || i === 0)
      .map(({ i, f, from, to }) =>
        row(`cross section ${from} to ${to}`, crossSections[i][f], crossSectionErrors[i][f]),
      ),
    ...pairs
      .filter(({ i, f }) => !isListed && i <= f)
      .map(({ i, f, from, to }) => row(`K(${from},${to})`, K[i][f], KErrors[i][f])),
  ];
}

const jsonOf = (point: ElectronHydrogenResult): Record<string, unknown> => omit(point, ["steps", "elasticFigure"]);

const reportList = ({ rows }: Outcomes<ElectronHydrogenResult>): Report => ({
  json: rowsJson(rows, jsonOf),
  headings: ["momentum", "quantity", "value"],
  rows: rows.flatMap((row) => rowsOf(row, true)),
  remarks: [unitsOf(rows[0])],
  figures: () => momentumFigures(rows),
});

/** The S wave of an electron that meets a hydrogen atom. */
export const electronHydrogen = defineKind<
  "electron-hydrogen",
  (ElectronHydrogenResult & { readonly elasticFigure: FigureOffer }) | Outcomes<ElectronHydrogenResult>
>({
  name: "electron-hydrogen",
  keys: {
    momentum: values("The electron's wave number k in 1/a₀, or several. Its energy is k² Ry, below 0.96 Ry."),
    spin: formula("The total spin: 0 for the singlet, 1 for the triplet."),
  },
  about: {
    title: "Electron-hydrogen scattering",
    equation: String.raw`\Bigl(-\nabla_1^2 - \nabla_2^2 - \frac{2}{r_1} - \frac{2}{r_2} + \frac{2}{r_{12}}\Bigr) \Psi = (k^2 - 1) \Psi`,
    method:
      "Finite elements in the three distances, at total angular momentum 0 and in Rydberg units, matched to the waves of the dipole and polarisation tails. The errors come from raising every degree and the matching radius together.",
  },
  solve(root, { accuracy }) {
    const [given, spin] = [root.require("momentum", "0.5"), root.require("spin", "0")];
    if (/^(singlet|triplet)$/i.test(String(spin.value))) spin.expected("0 for the singlet or 1 for the triplet");
    const momentum = given.isList || given.isMap ? given.series() : given.number();
    const found = solveElectronHydrogen({ spin: spin.number() }, { ...accuracy, momentum });
    if (Array.isArray(found)) return gatherOutcomes(found, ({ momentum }) => `the momentum ${momentum}`);
    return { ...found, elasticFigure: offer("Phase shift", (title) => elasticFigure(found, accuracy.memory, title)) };
  },
  report: (result) =>
    "rows" in result
      ? reportList(result)
      : {
          json: jsonOf(result),
          headings: QUANTITY_HEADINGS,
          rows: rowsOf(result, false),
          remarks: [unitsOf(result)],
          figures: () => [result.phaseShift === undefined ? channelFigure(result) : result.elasticFigure],
        },
});
