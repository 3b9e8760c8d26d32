import { range, sum } from "@kantor/base/public";
import { solveDense } from "@kantor/linalg/public";
import type { Complex, Pass, SequenceOptions } from "@kantor/numerics/public";
import { reducePhase } from "../../result.ts";
import type { StandingWaves } from "./match.ts";
import { openShells, squaredWaveNumber } from "./plan.ts";
import type { ElectronHydrogenResult, HydrogenChannel } from "./types.ts";

export const channelsAt = (momentum: number): HydrogenChannel[] =>
  range(openShells(momentum)).flatMap((below) => {
    const n = below + 1;
    const waveNumber = Math.sqrt(squaredWaveNumber(momentum, n));
    return range(n).map((l) => ({ name: `${n}${"spdf"[l]}`, n, l, waveNumber }));
  });

/** The matrices in the list of values that is refined. The phase shift, if there is one, follows them. */
const [REAL, IMAGINARY, REACTANCE, SECTION, PHASE] = range(5);

/** Of the amplitudes: the round-off of the inner region, and that of the way to infinity. */
const ROUND_OFF = 1e-12;
/** The share of its last change by which S may still be wrong, in any direction. */
const UNSEEN_SHARE = 0.2;

/** How the tolerance and the changes apply to the list of values, for n channels. */
export const measuresFor = (n: number): Pick<SequenceOptions<Pass>, "floor" | "period"> => ({
  floor: (index) => (Math.floor(index / n ** 2) === SECTION ? 0 : 1),
  period: (index) => (index === PHASE * n * n ? Math.PI : undefined),
});

/** With the amplitudes A of the sines and B of the cosines, K = A⁻¹B and S = (A + iB)ᵀ(A + iB), since A + iB is unitary. */
export function observe(
  { sines, cosines }: StandingWaves,
  channels: readonly HydrogenChannel[],
  spin: number,
  previous?: Pass,
): Required<Pass> {
  const n = channels.length;
  const each = (entry: (i: number, f: number) => number): number[] =>
    range(n * n).map((at) => entry(Math.floor(at / n), at % n));
  const overlap = (a: number[][], b: number[][], i: number, f: number): number =>
    sum(range(n).map((s) => a[s][i] * b[s][f]));
  // S - 1, in a form that keeps its digits where it is small.
  const real = each((i, f) => -2 * overlap(cosines, cosines, i, f));
  const imaginary = each((i, f) => overlap(sines, cosines, i, f) + overlap(cosines, sines, i, f));
  const ratio = solveDense(n, Float64Array.from(sines.flat()), Float64Array.from(cosines.flat()), n);
  const K = each((i, f) => (ratio[i * n + f] + ratio[f * n + i]) / 2);
  const weight = (i: number): number => (2 * spin + 1) / (4 * channels[i].waveNumber ** 2 * (2 * channels[i].l + 1));
  const size = (i: number, f: number): number => Math.hypot(real[i * n + f], imaginary[i * n + f]);
  // Slow waves have small slopes, and the round-off is relative to those.
  const noise = ROUND_OFF * Math.min(1, 30 * channels[0].waveNumber) + 1e-14;
  const phase = n === 1 ? [reducePhase(Math.atan(K[0]))] : [];
  const S = [...each((i, f) => real[i * n + f] + Number(i === f)), ...imaginary];
  // An entry of K or a cross section sees only one side of a change in S, and may miss it by accident.
  const change = (at: number): number => (previous ? S[at] - previous.values[at] : 0);
  const uncertainties = range(n * n).map((at) => noise + UNSEEN_SHARE * Math.hypot(change(at), change(n * n + at)));
  // dK = (1 - iK) dS (1 - iK) / 2i
  const sensitivity = (i: number, j: number): number => Math.hypot(Number(i === j), K[i * n + j]);
  return {
    values: [...S, ...K, ...each((i, f) => weight(i) * size(i, f) ** 2), ...phase],
    errors: [
      ...uncertainties,
      ...uncertainties,
      ...each((i, f) => sum(each((a, b) => sensitivity(i, a) * uncertainties[a * n + b] * sensitivity(b, f))) / 2),
      ...each((i, f) => weight(i) * uncertainties[i * n + f] * (2 * size(i, f) + uncertainties[i * n + f])),
      ...phase.map(() => uncertainties[0] / 2),
    ],
  };
}

type Observables = Pick<
  ElectronHydrogenResult,
  "phaseShift" | "error" | "K" | "KErrors" | "S" | "SErrors" | "crossSections" | "crossSectionErrors"
>;

export function unpack(n: number, values: readonly number[], errors: readonly number[]): Observables {
  const matrix = <T>(entry: (at: number) => T): T[][] => range(n).map((i) => range(n).map((f) => entry(i * n + f)));
  const part = (list: readonly number[], which: number): number[][] => matrix((at) => list[which * n * n + at]);
  return {
    ...(n === 1 && { phaseShift: values[PHASE], error: errors[PHASE] }),
    K: part(values, REACTANCE),
    KErrors: part(errors, REACTANCE),
    S: matrix((at): Complex => [values[REAL * n * n + at], values[IMAGINARY * n * n + at]]),
    SErrors: matrix((at) => Math.max(errors[REAL * n * n + at], errors[IMAGINARY * n * n + at])),
    crossSections: part(values, SECTION),
    crossSectionErrors: part(errors, SECTION),
  };
}
