import { InputError, largest, range, sum } from "@kantor/base";
import type { BatchCoefficient, Coefficient, Drawable, Equation } from "@kantor/solver";
import type { LevelValues } from "../equation/levels.ts";
import { xyChart, type Chart, type Path, type Series } from "../result/figure.ts";
import { extent, joinPaths, spread, type Interval } from "./paths.ts";
import { densityOf, placesOnLine, samplerOnLine, visibleSpan } from "./sample.ts";

const [MOST_WAVES, MOST_CHANNELS] = [20, 4];
/** Of its peak, at which the drawing of a wave ends. */
const FAINT = 0.01;

/** A function, to be drawn at the height of its energy. */
export interface Level {
  readonly value: number;
  readonly state: Drawable;
  readonly label?: string;
}

/** The real part of a file's coefficient on a line: each diagonal entry at each place, or NaN where it has no value. */
export function diagonalOf(coefficient: Coefficient | undefined, places: readonly number[]): number[][] {
  if (coefficient === undefined) return [];
  const real = (
    typeof coefficient === "object" && "real" in coefficient ? coefficient.real : coefficient
  ) as BatchCoefficient;
  const size = real.shape[0] ?? 1;
  const entries = new Float64Array(size * size);
  const diagonals = places.map((x) => {
    try {
      real.evaluate(Float64Array.of(x), 1, entries);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      entries.fill(NaN);
    }
    return range(size).map((c) => entries[c * (size + 1)]);
  });
  return range(size).map((c) => diagonals.map((diagonal) => diagonal[c]));
}

/** √w u, whose square is the probability on the line. With channels it is √w |u|; if complex, its real part. */
function waveOf(u: Drawable, x: readonly number[], weight: readonly number[] | undefined): number[] {
  const sample = samplerOnLine(u.mesh, x);
  const values = u.channels > 1 ? densityOf(u, sample).map(Math.sqrt) : sample(u, 0);
  return values.map((value, k) => value * Math.sqrt(weight?.[k] ?? 1));
}

/** From the first to the last place at which a wave is visible, and a little farther where the mesh goes on. */
function windowFor(levels: readonly Level[], equation: Equation): Interval {
  const whole = extent(levels[0].state.mesh.coordinates);
  const x = placesOnLine(levels[0].state, whole);
  const [weight] = diagonalOf(equation.weight, x);
  const reachOf = (some: readonly Level[]): Interval =>
    extent(spread(some, 6).flatMap(({ state }) => visibleSpan(waveOf(state, x, weight), FAINT).map((k) => x[k])));
  // Of many levels the last may be barely bound, and its tail must not squeeze the others.
  const [all, most] = [reachOf(levels), reachOf(levels.length > 4 ? levels.slice(0, -2) : levels)];
  const slack = (most[1] - most[0]) / 3;
  const [from, to] = [Math.max(all[0], most[0] - slack), Math.min(all[1], most[1] + slack)];
  const margin = (to - from) / 12;
  return from < to ? [Math.max(whole[0], from - margin), Math.min(whole[1], to + margin)] : whole;
}

/** The energies to show: all levels, and the bottom of the well unless it is over `depth` times their own spread below. */
function energyRange(values: number[], potential: number[], lowest: number[], x: number[], depth: number): Interval {
  const [first, last] = extent(values);
  const masses = lowest.map((u, k) => (Number.isFinite(u * potential[k]) ? u * u * (x[k + 1] - x[k - 1]) || 0 : 0));
  const mean = sum(masses.map((mass, k) => mass && mass * Math.abs(first - potential[k]))) / sum(masses);
  const kinetic = mean || Math.abs(first) || 1;
  const [floor] = extent(potential);
  const span = last - first > kinetic / 50 ? last - first : kinetic;
  const reach = Math.max(span, Math.min(kinetic, 4 * span));
  const bottom = floor > first - depth * reach ? Math.min(floor, first) : first - 0.6 * reach;
  return [bottom, Math.max(last, bottom + span)];
}

export interface LevelOptions {
  /** Where the continuum begins. */
  readonly threshold?: number;
  /** What to show of the line; by default where the states are visible. */
  readonly window?: Interval;
  /** What the legend calls the energies; by default "levels". */
  readonly name?: string;
  /** Whether the top of the potential is shown too, as for a barrier. */
  readonly barrier?: boolean;
}

/** Levels on a line over their potential, each with its wave function. */
export function levelsFigure(title: string, levels: Level[], equation: Equation, options: LevelOptions): Chart {
  const { threshold = Infinity, window = windowFor(levels, equation), name = "levels" } = options;
  const [{ state }] = levels;
  // The ends themselves are where coefficients are singular.
  const inset = 1e-7 * (window[1] - window[0]);
  const x = placesOnLine(state, [window[0] + inset, window[1] - inset]);
  const [weight] = diagonalOf(equation.weight, x);
  const diagonal = diagonalOf(equation.potential, x);
  const potentials = diagonal.length > 0 ? diagonal.slice(0, MOST_CHANNELS) : [x.map(() => 0)];
  const least = x.map((_, k) => Math.min(...potentials.map((V) => V[k])));
  const drawn = spread(levels, MOST_WAVES).map((level) => ({ ...level, wave: waveOf(level.state, x, weight) }));
  const values = levels.map(({ value }) => value);
  const [bottom, highest] = energyRange(values, least, drawn[0].wave, x, options.barrier ? 12 : 2.5);
  const peaks = options.barrier ? least.filter((V, k) => V > least[k - 1] && V >= least[k + 1]) : [];
  const nearby = [threshold, ...peaks].filter((energy) => energy - highest < 3 * (highest - bottom));
  const top = extent([highest, ...nearby])[1];
  const height = top - bottom;

  const shown = drawn.map(({ value, wave }) => {
    const gaps = drawn.map((other) => Math.abs(other.value - value)).filter((gap) => gap > height / 100);
    const amplitude = Math.min(height / 7, 0.44 * Math.min(...gaps));
    const scale = amplitude / largest(wave.filter(Number.isFinite));
    const [first, last] = visibleSpan(wave, FAINT);
    const y = wave.slice(first, last + 1).map((u) => value + scale * u);
    return { x: x.slice(first, last + 1), y, amplitude };
  });
  const across = (energy: number): Path => ({ x: window, y: [energy, energy] });
  const root = (equation.weight as BatchCoefficient | undefined)?.constant === false ? "√w " : "";
  const [, ceiling] = extent([top, ...shown.map(({ amplitude }, k) => drawn[k].value + amplitude)]);
  const [ground] = extent([bottom, ...shown.map(({ y }) => extent(y)[0])]);
  const limits = [ground - 0.05 * height, ceiling + 0.1 * height] as const;
  const series: Series[] = [
    { name, style: "faint", ...joinPaths(values.map(across)) },
    { name: root + (state.channels > 1 ? "|u|" : state.imaginary ? "Re u" : "u"), ...joinPaths(shown) },
  ];
  if (threshold < limits[1] && threshold > limits[0])
    series.push({ name: "threshold", style: "dashed", ...across(threshold) });
  for (const [c, y] of potentials.entries())
    series.push({ name: diagonal.length > 1 ? `V(${c + 1},${c + 1})` : "V", style: "heavy", x, y });
  return {
    ...xyChart(title, { label: state.mesh.axes[0], range: window }, { label: "energy", range: limits }, series),
    note: drawn.length < levels.length ? `with ${drawn.length} of the ${levels.length} functions` : undefined,
    labels: levels.flatMap(({ value, label }) => (label ? [{ x: window[1], y: value, text: label }] : [])),
  };
}

/** Levels against their number. */
export function spectrumFigure(title: string, levels: LevelValues, label = "energy"): Chart {
  const { values, errors, indices, threshold } = levels;
  const [first, last] = extent(indices);
  const ends = [first - 0.8, last + 0.8] as const;
  const bars = joinPaths(values.map((value, k) => ({ x: [indices[k] - 0.35, indices[k] + 0.35], y: [value, value] })));
  const series: Series[] = [
    ...(values.length > 30 ? [] : [{ name: "levels", ...bars }]),
    { name: "levels", style: "points", x: indices, y: values, errors },
  ];
  if (Number.isFinite(threshold))
    series.push({ name: "threshold", style: "dashed", x: ends, y: [threshold!, threshold!] });
  return xyChart(title, { label: "level", range: ends, whole: true }, label, series);
}
