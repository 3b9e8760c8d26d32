import { Argument, checkAccuracy, type AccuracyOptions } from "@kantor/base/public";
import { meshAround } from "../../mesh.ts";
import { outgoingPropagator } from "../../propagator.ts";
import { refinePhase, THRESHOLD } from "../phase.ts";
import type { PhaseResult } from "../types.ts";
import type { Estimate } from "../wave.ts";
import { iterateSubtracted, MOST_SUBTRACTIONS, normWeights } from "./iterate.ts";
import { SubtractedKernel } from "./kernel.ts";

/** X_ab(p, q) = V_ab(p, q) + (2/π) Σ_c ∫ s² ds V_ac(p, s) R_c(s) X_cb(s, q) / (k² - s² + i0). Only channel 0 is open. */
export interface ScatteringEquation {
  /** V_ab(p, q), which must be smooth. */
  readonly potential: (p: number, q: number, a: number, b: number) => number;
  /** R_c(s), which at s = k vanishes in all channels but the first. With one channel it is 1 by default. */
  readonly residue?: (s: number, c: number) => number;
  /** Default 1. */
  readonly channels?: number;
  /** k. At 0, the result is the scattering length of an s wave. */
  readonly momentum: number;
  /** A momentum below which about half the mesh should lie; default 1. */
  readonly scale?: number;
}

/** The tolerance is 1e-6 by default. */
export interface SubtractionOptions extends AccuracyOptions {
  /** By default, as many as the series needs. */
  readonly subtractions?: number;
}

/** The phase of R₀(k) X₀₀(k, k) = -exp(iδ) sin δ / k, by iteration with subtractions (Tomio and Adhikari 1981). */
export function solveBySubtraction(equation: ScatteringEquation, options: SubtractionOptions = {}): PhaseResult {
  const given = new Argument(equation).allow(["potential", "residue", "channels", "momentum", "scale"]);
  const accuracy = checkAccuracy(options, 1e-6, ["subtractions"]);
  const subtractions = new Argument(options).optional("subtractions")?.whole(1, MOST_SUBTRACTIONS);
  const channels = given.optional("channels")?.whole(1, 20) ?? 1;
  const scale = given.optional("scale")?.positive() ?? 1;
  const { potential, residue = channels === 1 ? () => 1 : undefined } = equation;
  if (typeof potential !== "function") given.at("potential").expected("a function of p, q and two channels");
  if (typeof residue !== "function") return given.at("residue").expected("a function of a momentum and a channel");
  const length = given.at("momentum").number(0, 1e3 * scale) === 0 ? 1 / scale : undefined;
  const k = length ? THRESHOLD / length : equation.momentum;
  const checked = (value: number, name: string, ...at: number[]): number =>
    Number.isFinite(value) ? value : new Argument(value, [`${name}(${at.join(", ")})`]).finite();
  const strength = checked(residue(k, 0), "residue", k, 0);

  const estimate = (count: number): Estimate => {
    const mesh = meshAround(k, count, Math.hypot(scale, k));
    const { points, real } = outgoingPropagator(mesh, k);
    const [n, size] = [count + 1, channels * (count + 1)];
    const each = (value: (j: number, c: number) => number): Float64Array =>
      Float64Array.from({ length: size }, (_, at) => value(at % n, Math.floor(at / n)));
    const matrix = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const [p, a] = [points[i % n], Math.floor(i / n)];
      matrix.set(
        each((j, b) => strength * checked(potential(p, points[j], a, b), "potential", p, points[j], a, b)),
        i * size,
      );
    }
    const green = each(
      (j, c) => ((2 / Math.PI) * real[j] * checked(residue(points[j], c), "residue", points[j], c)) / strength,
    );
    const kernel = new SubtractedKernel(
      matrix,
      green,
      count,
      each((_, c) => Number(c === 0)),
    );
    const weights = normWeights(points, mesh.weights, scale);
    return iterateSubtracted(
      kernel,
      k,
      each((j) => weights[j]),
      subtractions,
    );
  };
  for (let c = 0; c < channels; c++) {
    const own = Math.abs(residue(k, c));
    if (c === 0 ? own === 0 : own > 1e-9 * Math.abs(strength))
      given
        .at("residue")
        .fail(
          `residue(k, ${c}) is ${residue(k, c)}, but it must vanish in every channel but 0, and only there. For several open channels use solveTMatrix.`,
        );
  }
  return refinePhase({
    ...accuracy,
    k,
    length,
    noise: 1e-13,
    caution: 0.5,
    trial(level) {
      const count = Math.round(16 * 1.4 ** level);
      const unknowns = channels * (count + 1);
      return count < 1000 && unknowns < 4000
        ? { unknowns, bytes: 20 * unknowns ** 2, estimate: () => estimate(count) }
        : undefined;
    },
  });
}
