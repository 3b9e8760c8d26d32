/*
 * The strong part of Argonne v18 (Wiringa, Stoks and Schiavilla 1995). For each spin s and isospin t of the pair,
 * V = v_c + v_l2 L² + v_t S₁₂ + v_ls L·S + v_ls2 (L·S)², and each v is I T² + (P (1 + 5r/(1 + e^2.5)) + Q x + R x²) W,
 * with x = m r at the mean pion mass. One-pion exchange is added to v_c and v_t.
 */
import { HBAR_C } from "../constants.ts";
import type { LocalTerms, PairChannel } from "./types.ts";

type Strengths = readonly [I: number, P: number, Q: number, R: number];

const NEUTRAL = 134.9739;
const CHARGED = 139.5675;
const MEAN = (NEUTRAL + 2 * CHARGED) / 3;

/** Those of isospin 0, and those of isospin 1 for np, pp and nn, or for all three. */
type ByIsospin = readonly [Strengths, Strengths] | readonly [Strengths, np: Strengths, pp: Strengths, nn: Strengths];

const SINGLET_CENTRAL: ByIsospin = [
  [-2.09971, 1204.4301, 0, 0],
  [-10.66788, 3126.5542, 0, 0],
  [-11.27028, 3346.6874, 0, 0],
  [-11.27028, 3342.7664, 0, 0],
];
const SINGLET_L2: ByIsospin = [
  [-0.31452, 217.4559, 0, 0],
  [0.12472, 16.778, 0, 0],
];
const TRIPLET_CENTRAL: ByIsospin = [
  [-8.6277, 2605.2682, 0, 441.9733],
  [-7.62701, 1813.5315, 0, 1847.8059],
  [-7.62701, 1815.492, 0, 1847.8059],
  [-7.62701, 1811.571, 0, 1847.8059],
];
const TRIPLET_L2: ByIsospin = [
  [-0.13201, 253.435, 0, -1.0076],
  [0.06709, 342.0669, 0, -615.2339],
];
const TENSOR: ByIsospin = [
  [1.485601, 0, -1126.8359, 370.1324],
  [1.07985, 0, -190.0949, -811.204],
];
const LS: ByIsospin = [
  [0.1018, 86.0658, 0, -356.5175],
  [-0.62697, -570.5571, 0, 819.1222],
];
const LS2: ByIsospin = [
  [0.07357, -217.5791, 0, 18.3935],
  [0.74129, 9.3418, 0, -376.4384],
];

const core = (r: number): number => 1 / (1 + Math.exp(5 * r - 2.5));
const cutoff = (r: number): number => -Math.expm1(-2.1 * r * r);

function tensorShape(r: number, mass: number): number {
  const x = (mass * r) / HBAR_C;
  return ((1 + 3 / x + 3 / (x * x)) * cutoff(r) ** 2 * Math.exp(-x)) / x;
}

function yukawaShape(r: number, mass: number): number {
  const x = (mass * r) / HBAR_C;
  return (cutoff(r) * Math.exp(-x) - (2.1 * r * r * core(r)) / core(0)) / x;
}

function onePion(shape: typeof yukawaShape, r: number, { pair, isospin }: PairChannel): number {
  const neutral = (NEUTRAL ** 3 / CHARGED ** 2) * shape(r, NEUTRAL);
  return 0.025 * (pair === "np" ? (4 * isospin - 2) * CHARGED * shape(r, CHARGED) - neutral : neutral);
}

function shortRange(channels: ByIsospin, r: number, { pair, isospin }: PairChannel): number {
  const [I, P, Q, R] = channels[isospin === 0 ? 0 : { np: 1, pp: 2, nn: 3 }[pair]] ?? channels[1];
  const x = (MEAN * r) / HBAR_C;
  return I * tensorShape(r, MEAN) ** 2 + (P * (1 + (5 * r) / (1 + Math.exp(2.5))) + Q * x + R * x * x) * core(r);
}

export function argonne(channel: PairChannel): Record<keyof LocalTerms, (r: number) => number> {
  const part = (channels: ByIsospin, r: number): number => shortRange(channels, r, channel);
  return {
    central: (r) => (part(SINGLET_CENTRAL, r) + 3 * part(TRIPLET_CENTRAL, r)) / 4,
    spinSpin: (r) => (part(TRIPLET_CENTRAL, r) - part(SINGLET_CENTRAL, r)) / 4 + onePion(yukawaShape, r, channel),
    tensor: (r) => part(TENSOR, r) + onePion(tensorShape, r, channel),
    spinOrbit: (r) => part(LS, r),
    orbitSquared: (r) => (part(SINGLET_L2, r) + 3 * part(TRIPLET_L2, r)) / 4,
    orbitSquaredSpinSpin: (r) => (part(TRIPLET_L2, r) - part(SINGLET_L2, r)) / 4,
    spinOrbitSquared: (r) => part(LS2, r),
  };
}
