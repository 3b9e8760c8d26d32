import { coulombWaves, decayingWave, modulus, type Complex } from "@kantor/numerics";
import { STEPS } from "./powers.ts";
import type { ComparisonEquation } from "./series.ts";
import type { Series, Tail } from "./tail.ts";

type WaveJet = Record<"value" | "slope", Complex>;

/** The wave of one channel in its own 1/x and 1/x² tail. */
export interface FreeWave extends ComparisonEquation {
  readonly open: boolean;
  /** The wave number or the rate of decay in x. */
  readonly momentum: number;
  readonly sommerfeld: number;
  readonly order: number;
  /** The error of the order. */
  readonly uncertainty: number;
  /** The 1/x² term is below -1/4, where there is no real order, so the wave has order 0. */
  readonly supercritical: boolean;
  /** How far |R|² may rise above 1 beyond x = 1. */
  readonly envelope: number;
  /** R and R': G + i F if the channel is open, and otherwise the decaying wave, of size 1 at x = 1. */
  at(x: number): WaveJet;
}

/** l with l (l + 1) = `strength`. It is a multiple of 1/2 if it cannot be told from one. */
function orderOf(strength: number, error: number): [order: number, uncertainty: number] {
  const root = Math.sqrt(Math.max(0, strength + 1 / 4));
  const simple = Math.round(2 * root) / 2;
  if (Math.abs(simple ** 2 - 1 / 4 - strength) <= 3 * error + 1e-14 * Math.abs(strength)) return [simple - 1 / 2, 0];
  return strength < -1 / 4 ? [NaN, 0] : [root - 1 / 2, Math.min(Math.sqrt(error), error / root)];
}

/** The wave of channel c. `error` is that of the 1/x² term. */
export function freeWave(potential: Series<Float64Array>, { size, excess }: Tail, c: number, error: number): FreeWave {
  const [t0, t1, t2] = [0, 1, 2].map((k) => potential.get(k * STEPS)?.[c * size + c] ?? 0);
  const momentum = Math.sqrt(Math.abs(t0));
  const [found, uncertainty] = orderOf(t2 - excess[c], error);
  const [order, supercritical] = [found || 0, Number.isNaN(found)];
  const sommerfeld = t1 && t1 / (2 * momentum);
  const rate = Math.sqrt(Math.abs(t0) + Math.abs(t1) + Math.abs(t2)) || 1;
  const centrifugal = order * (order + 1);
  const exact = excess[c] === 0 && Math.abs(centrifugal - t2) < 1e-14 * Math.abs(t2);
  const terms = [t0, t1, exact ? t2 : centrifugal] as const;
  const common = { terms, rate, momentum, sommerfeld, order, uncertainty, supercritical, open: t0 <= 0, envelope: 1 };
  if (t0 === 0) return { ...common, momentum: 1, at: (x) => ({ value: [1, x], slope: [0, 1] }) };
  if (t0 < 0) {
    const wave = (x: number): WaveJet => {
      const waves = coulombWaves(order, sommerfeld, momentum * x);
      const scale = Math.exp(waves.exponent);
      return {
        value: [waves.irregular * scale, waves.regular / scale],
        slope: [momentum * waves.irregularSlope * scale, (momentum * waves.regularSlope) / scale],
      };
    };
    const start = wave(1);
    return { ...common, envelope: Math.max(1, modulus(start.value) ** 2), at: (x) => (x === 1 ? start : wave(x)) };
  }
  const start = decayingWave(order, sommerfeld, momentum);
  const norm = Math.hypot(start.value, (start.slope * momentum) / rate);
  const at = (x: number): WaveJet => {
    const { value, slope, exponent } = x === 1 ? start : decayingWave(order, sommerfeld, momentum * x);
    const scale = Math.exp(exponent - start.exponent) / norm;
    return { value: [value * scale, 0], slope: [momentum * slope * scale, 0] };
  };
  return { ...common, at };
}
