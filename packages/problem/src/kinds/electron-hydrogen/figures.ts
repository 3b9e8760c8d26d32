import { range, withProgress } from "@kantor/base";
import { solveElectronHydrogen, type ElectronHydrogenResult } from "@kantor/fewbody";
import { breakAtWraps, evenly } from "../../plot/paths.ts";
import { xyChart, type Chart, type Series } from "../../result/figure.ts";

const FIGURE_TOLERANCE = 0.05;
const MOMENTUM = { label: "momentum k (1/a₀)" };
const SECTION = { label: "cross section (πa₀²)", scale: "log" } as const;
export const termOf = ({ spin }: ElectronHydrogenResult): string => (spin === 0 ? "singlet" : "triplet");

const phases = (name: string, points: readonly ElectronHydrogenResult[]): Series => ({
  name,
  x: points.map(({ momentum }) => momentum),
  y: points.map(({ phaseShift }) => phaseShift!),
  errors: points.map(({ error }) => error!),
});

const phaseChart = (title: string, series: Series[]): Chart => xyChart(title, MOMENTUM, "phase shift (rad)", series);

/** The answer on the whole elastic curve, whose points crowd toward the resonances below the threshold. */
export function elasticFigure(point: ElectronHydrogenResult, memory: number | undefined, title: string): Chart {
  const momentum = [...evenly([0.02, 0.82], 33), ...evenly([0.824, 0.852], 29), ...evenly([0.854, 0.865], 12)];
  const options = { momentum, tolerance: FIGURE_TOLERANCE, memory };
  const curve = withProgress(undefined, () => solveElectronHydrogen({ spin: point.spin }, options));
  const answer = { ...phases(`k = ${Number(point.momentum.toPrecision(6))}`, [point]), style: "points" } as const;
  return phaseChart(title, [breakAtWraps(phases(termOf(point), curve)), answer]);
}

export function channelFigure(point: ElectronHydrogenResult): Chart {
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

export function momentumFigures(rows: readonly ElectronHydrogenResult[]): Chart[] {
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
  const shifts = phaseChart("Phase shift", [breakAtWraps({ ...phases(termOf(points[0]), elastic), style })]);
  return elastic.length < points.length ? [sections, shifts] : [shifts, sections];
}
