import type { Drawable, EvolutionResult } from "@kantor/solver";
import { functionFigure, functionFigures } from "../../plot/functions.ts";
import { brief, evenly } from "../../plot/paths.ts";
import { densityOf, samplerAt, scan, windowOf } from "../../plot/sample.ts";
import { offer, xyChart, type Chart, type Figure, type FigureOffer, type Heatmap } from "../../result/figure.ts";

const [PLACES, MOST_CURVES, MOST_PANELS] = [300, 8, 6];

function densityOverTime(title: string, time: readonly number[], states: readonly Drawable[]): Heatmap {
  const { mesh } = states[0];
  const stride = Math.ceil(states.length / 16);
  const seen = states.filter((_, k) => k % stride === 0 || k === states.length - 1).map((state) => scan(state).visible);
  const places = evenly(windowOf(mesh, seen)[0], PLACES);
  const points = places.map((x) => [x]);
  const sample = samplerAt(mesh, points);
  return {
    type: "heatmap",
    title,
    x: { label: mesh.axes[0], values: places },
    y: { label: "t", values: time },
    color: { label: "|u|²" },
    values: states.flatMap((state) => densityOf(state, sample)),
  };
}

export const numbered = <T>(word: string, entries: readonly T[]): [string, T][] =>
  entries.map((entry, k) => [`${word} ${k + 1}`, entry]);

function histories({ history, absorbed }: EvolutionResult): Chart[] {
  const charts: Chart[] = [];
  function add(title: string, label: string, curves: [string, number[]][]): void {
    const series = curves.slice(0, MOST_CURVES).map(([name, y]) => ({ name, x: history.time, y }));
    charts.push(xyChart(title, "t", label, series));
  }
  const probabilities: [string, number[]][] = [["survival", history.survival]];
  if (absorbed > 0) probabilities.push(["absorbed", history.absorbed]);
  if (history.channelPopulations.length > 1) probabilities.push(...numbered("channel", history.channelPopulations));
  // A constant energy would be drawn as its round-off.
  const changes = history.energy.some((energy) => Math.abs(energy - history.energy[0]) > 1e-6 * Math.abs(energy));
  add("Probabilities", "probability", probabilities);
  if (history.populations.length > 0) add("Populations", "population", numbered("level", history.populations));
  if (changes) add("Energy", "energy", [["", history.energy]]);
  for (const [name, values] of Object.entries(history.observed)) add(`Mean of ${name}`, name, [["", values]]);
  return charts;
}

/** On a line the density over x and t; then the histories, the last density and those of the snapshots. */
export function evolutionFigures(result: EvolutionResult): (Figure | FigureOffer)[] {
  const { history, state, snapshots } = result;
  const { time, states } = history;
  const charts = histories(result);
  const shots = Object.fromEntries(snapshots.map((shot) => [`t = ${brief(shot.time)}`, shot.state]));
  return [
    ...(states && states.length > 2
      ? [offer("Density over time", (title) => densityOverTime(title, time, states))]
      : []),
    charts.length > 1
      ? { type: "panels", title: "History", panels: charts.slice(0, MOST_PANELS) }
      : { ...charts[0], title: "History" },
    ...charts.slice(MOST_PANELS),
    ...functionFigures("Final density", { [`t = ${brief(time.at(-1)!)}`]: state }, { density: true }),
    ...(snapshots.length > 0 ? [offer("Snapshots", (title) => functionFigure(title, shots, { density: true }))] : []),
  ];
}
