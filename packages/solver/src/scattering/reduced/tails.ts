import { sum } from "@kantor/base";
import type { Sample } from "@kantor/fem";
import { combine } from "../../reduction/matrices.ts";
import { kineticAt, kineticFactor, onLine, type Split } from "../../reduction/split.ts";
import { typicalAmplitude } from "../../reduction/table/goal.ts";
import type { AdaptiveReduction } from "../../reduction/table/reduction.ts";
import type { AdiabaticChannels, LineFunction, Reduction } from "../../reduction/types.ts";
import { continued, oriented, type FastPoints } from "./orientation.ts";
import { constantSeries, fitCoupling, fitPotential, RATIOS, seriesAt, type TailSeries } from "./series.ts";

/** How the tails of the curves are to be read. */
export interface TailOptions {
  /** The error that the curve of an open channel may have. */
  readonly accuracy: number;
  /** The channels that are open at some energy, and those whose tails and couplings are followed. */
  readonly open: number;
  readonly kept: number;
  readonly samples: FastPoints;
}

export type CoefficientName = "potential" | "coupling";

/** The tails of the lowest curves and their couplings beyond `edge`, by the entry of the matrix. */
export interface Tails extends TailOptions {
  readonly edge: number;
  /** Levels nearer than this are degenerate. */
  readonly gap: number;
  readonly curves: Record<CoefficientName, Map<number, TailSeries>>;
}

/** The reduced equation beyond a radius, in adiabatic channels and as series in 1/z. */
export interface AsymptoticRegion {
  readonly radius: number;
  /** From the frame of the table to those channels. */
  readonly rotation: Float64Array;
  /** Writes V, or Q, at a distance. */
  write(which: CoefficientName, z: number, target: Float64Array): void;
}

/** Of the table under a tail. What error is left then counts as the noise of the fit. */
const MOST_REFINEMENTS = 24;

/** A function whose error in the table is the mean error of the open curves at some places. */
function meanOfOpenCurves(split: Split, reduction: Reduction, places: number[], options: TailOptions): LineFunction {
  const n = reduction.channels;
  const [first, last] = [places[0], places.at(-1)!];
  const length = Math.min(Math.abs(last - first), Math.abs(first));
  const amplitudes = Float64Array.from({ length: options.kept }, (_, j) => typicalAmplitude(j, options.open));
  const sampleAt = (z: number): Sample => {
    const { rotation } = reduction.adiabaticAt(z);
    const scale = 1 / Math.sqrt(onLine(split.weight, [z])[0] * Math.abs(z) * Math.abs(Math.log(last / first)));
    const value = Array.from(combine(amplitudes, rotation.subarray(0, options.kept * n)), (entry) => scale * entry);
    return { point: [z], value, gradient: value.map((entry, k) => [((k % 2 ? 10 : -10) * entry) / length]) };
  };
  // The frame changes as the table is refined, so the samples are taken anew each time.
  return { integrate: (integrand) => sum(places.map((z) => integrand(sampleAt(z)))) };
}

/** Tabulates out to the last of some places, and returns the error of the open curves there. */
function cover(split: Split, reduction: AdaptiveReduction, places: number[], options: TailOptions): number {
  const [sign, last] = [Math.sign(places[0]), Math.abs(places.at(-1)!)];
  for (let reach = sign * reduction.range[sign > 0 ? 1 : 0]; reach < last;) {
    reach = Math.min(2.5 * reach, 1.01 * last);
    reduction.extend(sign > 0 ? [reduction.range[0], reach] : [-reach, reduction.range[1]]);
  }
  const goal = meanOfOpenCurves(split, reduction, places, options);
  reduction.improve([goal], [options.accuracy], MOST_REFINEMENTS);
  return Math.max(reduction.errors([goal])[0], options.accuracy / 10);
}

/**
 * Tabulates as far beyond `edge` as the tails of the curves need, and reads them: algorithm 1 of Gusev et al. (2011),
 * with fits in the place of perturbation theory.
 */
export function readTails(split: Split, reduction: AdaptiveReduction, edge: number, options: TailOptions): Tails {
  const { open, kept, samples } = options;
  const n = reduction.channels;
  const all = Array.from(RATIOS, (ratio) => edge / ratio);
  const near = all.filter((z) => z / edge < 2.1);
  let noise = cover(split, reduction, near, options);
  const levels = near.map((z) => reduction.adiabaticAt(z));
  const isFlat = levels.every(({ values, H, Q }, k) =>
    values.subarray(0, kept).every((value, j) => {
      const rest =
        Math.abs(value - levels[0].values[j]) + kineticAt(split, near[k]) * (H[j * (n + 1)] + Math.abs(Q[j] / edge));
      return rest * typicalAmplitude(j, open) ** 2 <= 3 * noise;
    }),
  );
  if (!isFlat) noise = cover(split, reduction, all, options);

  const gap = 30 * noise;
  const found: AdiabaticChannels[] = [oriented(reduction, split.slice.axis, edge, isFlat ? 0 : kept, samples, gap)];
  const places = isFlat ? [edge] : all;
  for (const z of places.slice(1)) found.push(continued(reduction, z, found.at(-1)!, gap));
  const ratios = kineticFactor(split, places);
  const units = [0, 1, 2, 3, 4].map((power) => ratios.at(-1)! / Math.abs(edge) ** power);
  const entries = (entry: (at: AdiabaticChannels, k: number) => number): Float64Array =>
    Float64Array.from(found, entry);
  const [potential, coupling] = [new Map<number, TailSeries>(), new Map<number, TailSeries>()];
  for (let i = 0; i < kept; i++) {
    const own = entries(({ values, H }, k) => values[i] + ratios[k] * H[i * (n + 1)]);
    const uncertainty = noise / typicalAmplitude(i, open) ** 2;
    const curve = isFlat ? constantSeries(own[0]) : fitPotential(own, uncertainty, units);
    const below = potential.get((i - 1) * (kept + 1))?.leading[0] ?? NaN;
    if (Math.abs(curve.leading[0] - below) <= 30 * uncertainty) curve.leading[0] = below;
    potential.set(i * (kept + 1), curve);
    for (let j = 0; j < i && !isFlat; j++) {
      const between = noise / (typicalAmplitude(i, open) * typicalAmplitude(j, open));
      const [H, Q] = [entries(({ H }, k) => ratios[k] * H[i * n + j]), entries(({ Q }) => Q[i * n + j])];
      potential.set(i * kept + j, fitCoupling(H, between));
      coupling.set(i * kept + j, fitCoupling(Q, (between * Math.abs(edge)) / ratios[0] / 10));
    }
  }
  return { ...options, edge, gap, curves: { potential, coupling } };
}

/** Joins tails to a table of at least as many channels. The curves that have no tail stay as they are at the edge. */
export function joinTails(split: Split, reduction: Reduction, tails: Tails): AsymptoticRegion {
  const { edge, gap, curves, open, kept, samples } = tails;
  const [n, radius] = [reduction.channels, Math.abs(edge)];
  const count = curves.coupling.size > 0 ? kept : open;
  const { rotation, values } = oriented(reduction, split.slice.axis, edge, count, samples, gap);
  return {
    radius,
    rotation,
    write(which, z, target) {
      target.fill(0, 0, n * n);
      for (let i = kept; i < n && which === "potential"; i++) target[i * (n + 1)] = values[i];
      for (const [at, curve] of curves[which]) {
        const [i, j, value] = [Math.floor(at / kept), at % kept, seriesAt(curve, radius / z)];
        target[j * n + i] = which === "coupling" ? -value : value;
        target[i * n + j] = value;
      }
    },
  };
}
