import { withProgress } from "@kantor/base";
import { solveElectronHydrogen, type ElectronHydrogenResult } from "@kantor/fewbody";
import { formula, values } from "../../file/key.ts";
import { breakAtWraps, evenly } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer, xyChart, type Chart, type FigureOffer, type Series } from "../../result/figure.ts";
import { gatherOutcomes, omit, rowsJson, type Outcomes } from "../../result/outcome.ts";
import { quantityRow, quantityTable, type Report, type Row } from "../../result/report.ts";

const FIGURE_TOLERANCE = 0.05;
const MOMENTUM = { label: "momentum k (1/a₀)" };
const PHASE = { label: "phase shift (rad)" };
const SECTION = { label: "cross section (πa₀²)", scale: "log" } as const;
const termOf = ({ spin }: ElectronHydrogenResult): string => (spin === 0 ? "singlet" : "triplet");

const phases = (name: string, points: readonly ElectronHydrogenResult[]): Series => ({
  name,
  x: points.map(({ momentum }) => momentum),
  y: points.map(({ phaseShift }) => phaseShift!),
  errors: points.map(({ error }) => error!),
});

/** The answer on the whole elastic curve, whose points crowd toward the resonances below the threshold. */
function elasticFigure(point: ElectronHydrogenResult, memory: number | undefined, title: string): Chart {
  const momentum = [...evenly([0.02, 0.82], 33), ...evenly([0.824, 0.852], 29), ...evenly([0.854, 0.865], 12)];
  const options = { momentum, tolerance: FIGURE_TOLERANCE, memory };
  const curve = withProgress(undefined, () => solveElectronHydrogen({ spin: point.spin }, options));
  const answer = { ...phases(`k = ${Number(point.momentum.toPrecision(6))}`, [point]), style: "points" } as const;
  return xyChart(title, MOMENTUM, PHASE, [breakAtWraps(phases(termOf(point), curve)), answer]);
}

function channelFigure(point: ElectronHydrogenResult): Chart {
  const { openChannels, crossSections, crossSectionErrors } = point;
  const x = openChannels.map((_, f) => f + 1);
  const series = openChannels.map(({ name }, i): Series => {
    return { name: `from ${name}`, x, y: crossSections[i], errors: crossSectionErrors[i], style: "joined" };
  });
  const note = `Final channels: ${openChannels.map(({ name }, f) => `${f + 1} is ${name}`).join(", ")}`;
  return { ...xyChart("Cross sections", "final channel", SECTION, series), note };
}

function momentumFigures(rows: readonly ElectronHydrogenResult[]): Chart[] {
  const points = rows.toSorted((a, b) => a.momentum - b.momentum);
  const elastic = points.filter(({ phaseShift }) => phaseShift !== undefined);
  const style = points.length < 30 ? "joined" : "line";
  const series = points.at(-1)!.openChannels.map(({ name }, f): Series => {
    const open = points.filter(({ openChannels }) => f < openChannels.length);
    return {
      name: `1s to ${name}`,
      x: open.map(({ momentum }) => momentum),
      y: open.map(({ crossSections }) => crossSections[0][f]),
      errors: open.map(({ crossSectionErrors }) => crossSectionErrors[0][f]),
      style: open.length > 1 ? style : "points",
    };
  });
  const sections = xyChart("Cross sections", MOMENTUM, SECTION, series);
  if (elastic.length === 0) return [sections];
  const shifts = xyChart("Phase shift", MOMENTUM, PHASE, [
    breakAtWraps({ ...phases(termOf(points[0]), elastic), style }),
  ]);
  return elastic.length < points.length ? [sections, shifts] : [shifts, sections];
}

const unitsOf = (point: ElectronHydrogenResult): string =>
  `The ${termOf(point)} S wave. Cross sections are in units of pi a0^2, and include the spin's weight ${2 * point.spin + 1}/4.`;

/** A single result's phase shift, cross sections and K matrix; or, in a list, those from the ground state. */
function rowsOf(point: ElectronHydrogenResult, isListed: boolean): Row[] {
  const { openChannels, phaseShift, error, crossSections, crossSectionErrors, K, KErrors } = point;
  const names = openChannels.map(({ name }) => name);
  const sections = (isListed ? names.slice(0, 1) : names).flatMap((from, i) =>
    names.map((to, f) => quantityRow(`cross section ${from} to ${to}`, crossSections[i][f], crossSectionErrors[i][f])),
  );
  const matrix = (isListed ? [] : names).flatMap((from, i) =>
    names.flatMap((to, f) => (i <= f ? quantityRow(`K(${from},${to})`, K[i][f], KErrors[i][f]) : [])),
  );
  return [
    ...(phaseShift === undefined ? [] : [quantityRow("phase shift", phaseShift, error!)]),
    ...sections,
    ...matrix,
  ];
}

const jsonOf = (point: ElectronHydrogenResult): Record<string, unknown> => omit(point, ["steps", "elasticFigure"]);

const reportList = ({ rows }: Outcomes<ElectronHydrogenResult>): Report => ({
  json: rowsJson(rows, jsonOf),
  headings: ["momentum", "quantity", "value"],
  rows: rows.flatMap((point) =>
    rowsOf(point, true).map((row) => ({ ...row, labels: [point.momentum, ...row.labels] })),
  ),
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
          ...quantityTable(rowsOf(result, false)),
          remarks: [unitsOf(result)],
          figures: () => [result.phaseShift === undefined ? channelFigure(result) : result.elasticFigure],
        },
});
