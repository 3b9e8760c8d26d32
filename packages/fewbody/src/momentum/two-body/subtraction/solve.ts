import { Argument, checkAccuracy, type AccuracyOptions } from "@kantor/base/public";
import { matrixOf } from "../../../dense.ts";
import { meshAround, outgoingPropagator } from "../../mesh.ts";
import { MOST_UNKNOWNS } from "../equation/mesh.ts";
import { refinePhase, THRESHOLD } from "../phase.ts";
import type { PhaseResult } from "../types.ts";
import type { Estimate, Trial } from "../wave.ts";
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
    const matrix = matrixOf(size, size, (i, j) => {
      const [p, q, a, b] = [points[i % n], points[j % n], Math.floor(i / n), Math.floor(j / n)];
      return strength * checked(potential(p, q, a, b), "potential", p, q, a, b);
    });
    const residueAt = (c: number, j: number): number => checked(residue(points[j], c), "residue", points[j], c);
    const green = matrixOf(channels, n, (c, j) => ((2 / Math.PI) * real[j] * residueAt(c, j)) / strength);
    const gamma = matrixOf(channels, n, (c) => Number(c === 0));
    const inOneChannel = normWeights(points, mesh.weights, scale);
    const weights = matrixOf(channels, n, (_, j) => inOneChannel[j]);
    return iterateSubtracted(new SubtractedKernel(matrix, green, count, gamma), k, weights, subtractions);
  };
  const cure = "it must vanish in every channel but 0, and only there. For several open channels use solveTMatrix.";
  for (let c = 0; c < channels; c++) {
    const own = Math.abs(residue(k, c));
    if (c === 0 ? own === 0 : own > 1e-9 * Math.abs(strength))
      given.at("residue").fail(`residue(k, ${c}) is ${residue(k, c)}, but ${cure}`);
  }
  function trial(level: number): Trial | undefined {
    const count = Math.round(16 * 1.4 ** level);
    const unknowns = channels * (count + 1);
    if (count >= 1000 || unknowns >= MOST_UNKNOWNS) return undefined;
    return { unknowns, bytes: 20 * unknowns ** 2, estimate: () => estimate(count) };
  }
  return refinePhase({ ...accuracy, k, length, noise: 1e-13, caution: 0.5, trial });
}
