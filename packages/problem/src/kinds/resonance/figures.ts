import type { Equation, ResonanceResult } from "@kantor/solver";
import { diagonalOf, levelsFigure } from "../../plot/levels.ts";
import { evenly, extent, type Interval } from "../../plot/paths.ts";
import { offer, type Chart, type FigureOffer } from "../../result/figure.ts";

function planeFigure(title: string, { values, errors, thresholds }: ResonanceResult): Chart {
  const [x, y] = [0, 1].map((part) => values.map((value) => value[part]));
  const [low, high] = extent(x);
  const [deepest] = extent(y);
  const margin = Math.max((high - low) / 5, -deepest / 2) || Math.abs(high) / 10 || 1;
  const shown = [low - margin, high + margin] as const;
  return {
    type: "chart",
    title,
    x: { label: "Re E", range: shown },
    y: { label: "Im E = −Γ/2", range: [1.15 * deepest, -0.1 * deepest] },
    series: [
      { name: "", style: "faint", x: shown, y: [0, 0] },
      { name: "", style: "points", x, y, errors },
      { name: "threshold", style: "rules", x: thresholds.filter((E) => E > shown[0] && E < shown[1]), y: [] },
    ],
    labels: values.map((_, k) => ({ x: x[k], y: y[k], text: String(k + 1) })),
  };
}

export function resonanceFigures(result: ResonanceResult, equation: Equation): FigureOffer[] {
  const { values, states, unscaled } = result;
  if (values.length === 0) return [];
  // A state is the resonance's own wave only where the coordinate is real.
  const stretches = states.flatMap((state, k) => [unscaled[k], extent(state.mesh.coordinates)]);
  const window: Interval = [Math.max(...stretches.map(([from]) => from)), Math.min(...stretches.map(([, to]) => to))];
  const levels = states.map((state, k) => ({ value: values[k][0], state, label: String(k + 1) }));
  const waves = offer("Waves over the potential", (title) => ({
    ...levelsFigure(title, levels, equation, { window, name: "Re E", barrier: true }),
    note: "as far as the path is real",
  }));
  // For a broad resonance that stretch may be too short to show anything of the potential.
  const isTelling =
    levels.length > 0 &&
    window[0] < window[1] &&
    diagonalOf(equation.potential, evenly(window, 50))
      .map(extent)
      .some(([low, high]) => values.some(([, imaginary]) => high - low > -imaginary));
  return [offer("Resonances", (title) => planeFigure(title, result)), ...(isTelling ? [waves] : [])];
}
