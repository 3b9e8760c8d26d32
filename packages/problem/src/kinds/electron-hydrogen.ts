import { range, withProgress } from "@kantor/base";
import { solveElectronHydrogen, type ElectronHydrogenResult } from "@kantor/fewbody";
import { Names } from "../file/names.ts";
import { offer, type Chart, type FigureOffer, type Series } from "../plot/figure.ts";
import { breakAtWraps, evenly } from "../plot/paths.ts";
import { formula, values } from "../schema/key.ts";
import { readValues } from "../sweep/values.ts";
import type { Kind, Outcome, Report, Row } from "./kind.ts";

type Point = ElectronHydrogenResult;

/** The results at a list of momenta. */
export interface Points extends Outcome {
  readonly rows: readonly Point[];
}

const MOMENTUM = { label: "momentum k (1/a₀)" };
const SECTION = { label: "cross section (πa₀²)", scale: "log" } as const;
const termOf = ({ spin }: Point): string => (spin === 0 ? "singlet" : "triplet");
const unitsOf = (point: Point): string =>
  `The ${termOf(point)} S wave. Cross sections are in units of pi a0^2, and include the spin's weight ${2 * point.spin + 1}/4.`;

/** A single result's phase shift, cross sections and K matrix; or, in a list, those from the ground state. */
function rowsOf(point: Point, isListed: boolean): Row[] {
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

const phases = (name: string, points: readonly Point[]): Series => ({
  name,
  x: points.map(({ momentum }) => momentum),
  y: points.map(({ phaseShift }) => phaseShift!),
  errors: points.map(({ error }) => error!),
});

const phaseChart = (title: string, series: Series[]): Chart => ({
  type: "chart",
  title,
  x: MOMENTUM,
  y: { label: "phase shift (rad)" },
  series,
});

/** The answer on the whole elastic curve, whose points crowd toward the resonances below the threshold. */
function elasticFigure(point: Point, memory: number | undefined, title: string): Chart {
  const momentum = [...evenly([0.02, 0.82], 33), ...evenly([0.824, 0.852], 29), ...evenly([0.854, 0.865], 12)];
  const options = { momentum, tolerance: 0.05, memory };
  const curve = withProgress(undefined, () => solveElectronHydrogen({ spin: point.spin }, options));
  const answer = { ...phases(`k = ${Number(point.momentum.toPrecision(6))}`, [point]), style: "points" } as const;
  return phaseChart(title, [breakAtWraps(phases(termOf(point), curve)), answer]);
}

function channelFigure(point: Point): Chart {
  const { openChannels, crossSections, crossSectionErrors } = point;
  return {
    type: "chart",
    title: "Cross sections",
    note: `Final channels: ${openChannels.map(({ name }, f) => `${f + 1} is ${name}`).join(", ")}`,
    x: { label: "final channel" },
    y: SECTION,
    series: openChannels.map(({ name }, i) => ({
      name: `from ${name}`,
      x: range(openChannels.length).map((f) => f + 1),
      y: crossSections[i],
      errors: crossSectionErrors[i],
      style: "joined",
    })),
  };
}

function listFigures(rows: readonly Point[]): Chart[] {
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
  const sections: Chart = { type: "chart", title: "Cross sections", x: MOMENTUM, y: SECTION, series };
  if (elastic.length === 0) return [sections];
  const shifts = phaseChart("Phase shift", [breakAtWraps({ ...phases(termOf(points[0]), elastic), style })]);
  return elastic.length < points.length ? [sections, shifts] : [shifts, sections];
}

function jsonOf(point: Point): Record<string, unknown> {
  const common = ["converged", "reason", "unknowns", "notes", "steps", "elasticFigure"];
  return Object.fromEntries(Object.entries(point).filter(([key]) => !common.includes(key)));
}

function summarise(rows: readonly Point[]): Points {
  const failed = rows.filter(({ converged }) => !converged);
  const others = failed.length > 1 ? ` and ${failed.length - 1} more` : "";
  return {
    rows,
    converged: failed.length === 0,
    reason: failed[0] && `At the momentum ${failed[0].momentum}${others}: ${failed[0].reason}`,
    notes: [...new Set(rows.flatMap(({ notes }) => notes))],
    unknowns: rows.reduce((most, { unknowns }) => Math.max(most, unknowns), 0),
  };
}

const reportList = ({ rows }: Points): Report => ({
  json: {
    rows: rows.map((row) => ({ converged: row.converged, reason: row.reason, ...jsonOf(row), unknowns: row.unknowns })),
  },
  headings: ["momentum", "quantity", "value"],
  rows: rows.flatMap((row) => rowsOf(row, true)),
  remarks: [unitsOf(rows[0])],
  figures: () => listFigures(rows),
});

/** The S wave of an electron that meets a hydrogen atom. */
export const electronHydrogen: Kind<(Point & { readonly elasticFigure: FigureOffer }) | Points> = {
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
  solve(root, { readFile, set, memory }) {
    const names = new Names([], root, readFile);
    names.readLet(root.get("let"), set);
    const [given, tolerance] = [root.require("momentum", "0.5"), root.get("tolerance")];
    const spin = root.require("spin", "0");
    if (/^(singlet|triplet)$/i.test(String(spin.data))) spin.expected("0 for the singlet or 1 for the triplet");
    const found = solveElectronHydrogen(
      { spin: names.number(spin) },
      {
        momentum: given.isList || given.isMap ? readValues(given, names) : names.number(given),
        tolerance: tolerance && names.number(tolerance),
        memory,
      },
    );
    if (Array.isArray(found)) return summarise(found);
    return { ...found, elasticFigure: offer("Phase shift", (title) => elasticFigure(found, memory, title)) };
  },
  report: (result) =>
    "rows" in result
      ? reportList(result)
      : {
          json: jsonOf(result),
          headings: ["quantity", "value"],
          rows: rowsOf(result, false),
          remarks: [unitsOf(result)],
          figures: () => [result.phaseShift === undefined ? channelFigure(result) : result.elasticFigure],
        },
};
