import type { Drawable, TwoCenterResult } from "@kantor/solver";
import { functionFigure } from "../../plot/functions.ts";
import { brief, extent, type Interval } from "../../plot/paths.ts";
import { offer, xyChart, type Chart, type Figure, type FigureOffer, type Series } from "../../result/figure.ts";

/** The orbital in the whole plane through the axis, from its half. Across the axis it has the sign of (-1)^m. */
export function orbitalFigure(title: string, half: Drawable, distance: number, m: number): Figure {
  const figure = functionFigure(title, { psi: half }, { label: "ψ" });
  if (figure.type !== "heatmap") return figure;
  const [across, up] = [figure.x.values, figure.y.values];
  const rows = up.map((_, j) => across.map((_, i) => figure.values[j * across.length + i]));
  const below = <T>(above: readonly T[]): T[] => above.slice(1).toReversed();
  const mirrored = below(rows).map((row) => row.map((value) => (m % 2 === 0 ? value : -value)));
  return {
    ...figure,
    note: `centres at z = ±${brief(distance / 2)}`,
    x: { label: "z (bohr)", values: across },
    y: { label: "x (bohr)", values: [...below(up).map((x) => -x), ...up] },
    values: [...mirrored, ...rows].flat(),
    outline: undefined,
  };
}

/** The range that shows a well, if the wall beside it is so high that it would hide it. */
function wellOf(values: readonly number[]): Interval | undefined {
  const [bottom, top] = extent(values);
  const depth = values.at(-1)! - bottom;
  return depth > (top - bottom) / 200 && top - bottom > 4 * depth
    ? [bottom - depth / 6, bottom + 3 * depth]
    : undefined;
}

export function twoCenterCurves([Za, Zb]: readonly number[], points: readonly TwoCenterResult[]): FigureOffer[] {
  const sorted = points.toSorted((a, b) => a.distance - b.distance);
  const x = sorted.map(({ distance }) => distance);
  const energies = sorted.map((point) => (point.bound ? point.energy : NaN));
  const chart = (title: string, label: string, y: number[]): Chart => {
    const doubtful = sorted.map(({ converged }, k) => (converged ? NaN : y[k]));
    const series: Series[] = [
      { name: "", style: "joined", smooth: true, x, y },
      { name: "not bound", style: "rules", x: x.filter((_, k) => !sorted[k].bound), y: [] },
    ];
    if (doubtful.some(Number.isFinite)) series.push({ name: "not converged", style: "crosses", x, y: doubtful });
    return xyChart(title, "distance (bohr)", { label, range: wellOf(y) }, series);
  };
  const totals = energies.map((E, k) => E + (Za * Zb) / x[k]);
  const constants = sorted.map((point) => (point.bound ? point.separationConstant : NaN));
  return [
    offer("Total energy", (title) => chart(title, "total energy (hartree)", totals)),
    offer("Electronic energy", (title) => chart(title, "electronic energy (hartree)", energies)),
    offer("Separation constant", (title) => chart(title, "separation constant", constants)),
  ];
}
