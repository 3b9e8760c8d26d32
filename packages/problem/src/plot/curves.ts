import { lazy, range } from "@kantor/base";
import type { CurveTable } from "@kantor/solver";
import { offer, xyChart, type Axis, type Chart, type FigureOffer, type Path, type Series } from "../result/figure.ts";
import { extent, joinPaths, type Interval } from "./paths.ts";

const [MOST_CURVES, MOST_COUPLED] = [6, 3];

/** The range of the values, without the walls that rise or fall toward an end of the curves. */
function rangeWithoutWalls(curves: readonly Path[], always: readonly number[]): Axis["range"] {
  const skipped = Math.floor(curves[0].x.length / 4);
  const [low, high] = extent([...always, ...curves.flatMap(({ y }) => y.slice(skipped))]);
  const [least, most] = extent([...always, ...curves.flatMap(({ y }) => y)]);
  const shown: Interval = [Math.max(least, low - 0.7 * (high - low)), Math.min(most, high + 0.6 * (high - low))];
  const margin = (shown[1] - shown[0]) / 20;
  return [shown[0] - margin, shown[1] + margin];
}

export interface CurveOptions {
  /** Energies to draw across the curves, and what the legend calls them. */
  readonly energies: { readonly name: string; readonly values: readonly number[] };
  /** Of the coordinate and of the energy, such as " (bohr)". */
  readonly units?: readonly [string, string];
}

/** The figures of a table of adiabatic curves and couplings, which is computed once, and only if one of them is drawn. */
export function adiabaticFigures(compute: () => CurveTable, options: CurveOptions): FigureOffer[] {
  const { energies, units = ["", ""] } = options;
  const known = lazy(compute);
  const column = (heading: string): Omit<Series, "name"> => {
    const { headings, rows } = known();
    const sorted = rows.toSorted((a, b) => a[0] - b[0]);
    return { smooth: true, x: sorted.map((row) => row[0]), y: sorted.map((row) => row[headings.indexOf(heading)]) };
  };
  const count = (): number => known().headings.filter((heading, k) => k > 0 && /^curve\d/.test(heading)).length;
  const chart = (title: string, y: Axis, series: Series[]): Chart =>
    xyChart(title, known().headings[0] + units[0], y, series);
  const couplings = (letter: string, offset: number): Chart[] => {
    const kept = range(Math.min(count(), MOST_COUPLED + offset)).map((c) => c + 1);
    const series = kept.flatMap((i) =>
      kept.slice(i - 1 + offset).map((j) => ({ name: `${letter}(${i},${j})`, ...column(`${letter}${i}_${j}`) })),
    );
    return series.length > 0 ? [chart("", { label: series.length > 1 ? letter : series[0].name }, series)] : [];
  };
  return [
    offer("Adiabatic curves", (title) => {
      const curves = range(Math.min(count(), MOST_CURVES)).map((c) => column(`curve${c + 1}`));
      const ends = extent(curves[0].x);
      const lines = joinPaths(energies.values.map((value) => ({ x: ends, y: [value, value] })));
      const [, highest] = extent(energies.values);
      const reached = curves.filter(({ y }) => extent(y)[0] < highest).length;
      const shown = rangeWithoutWalls(curves.slice(0, Math.max(2, reached + 1)), energies.values);
      return chart(title, { label: `energy${units[1]}`, range: shown }, [
        { name: energies.name, style: "faint", ...lines },
        ...curves.map((curve, c) => ({ name: `curve ${c + 1}`, ...curve })),
      ]);
    }),
    offer("Couplings", (title) => ({ type: "panels", title, panels: [...couplings("Q", 1), ...couplings("H", 0)] })),
  ];
}
