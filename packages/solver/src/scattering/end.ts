import { InputError, remember } from "@kantor/base";
import { thresholdAt } from "../plan/asymptote.ts";
import type { LocalCoefficients } from "../plan/profile.ts";
import type { Slice } from "../plan/slice.ts";
import { readChannels, type Channels } from "./channels.ts";
import { exteriorAt, type Exterior } from "./exterior.ts";
import { RATIO, readFarCoefficients, type FarCoefficients } from "./far.ts";
import { fitSeries, remainingPowers } from "./fit.ts";
import { OCTAVE } from "./powers.ts";
import { toTail, type Tail } from "./tail.ts";

/** An infinite end that has thresholds. The radii at which waves may be matched form a geometric sequence. */
export interface End extends Channels {
  /** 0 for the `min` end. */
  readonly side: 0 | 1;
  readonly far: FarCoefficients;
  radius(index: number): number;
  /** The waves beyond a radius, from the series that serves best. `aim` is the error in S that they may cause. */
  exterior(index: number, energy: number, aim: number): Exterior;
  /** The index of the nearest radius, from `least` on, at which that error is within `aim`, or else is as small as it gets. */
  match(energy: number, aim: number, least?: number): number;
}

/** The phase, summed over the channels, up to which a matching radius is sought. */
const MOST_PHASE = 4e4;

/** The wave number of the lowest channel; 0 if it is closed. */
export const fastestWave = ({ thresholds, far }: Pick<End, "thresholds" | "far">, energy: number): number =>
  Math.sqrt(Math.max(0, energy - thresholds[0]) * far.leading[0][RATIO]);

/** The error that waves of unit flux would suffer. Closed channels are taken to have decayed over half the radius. */
function expectedError({ waves, errors }: Exterior): number {
  const n = waves.length;
  // Inside a turning point the incoming and the outgoing wave are too much alike.
  if (waves.some(({ envelope, rate }) => !(envelope < 4 + Math.cbrt(rate)))) return Infinity;
  const sizes = waves.map(({ open, momentum }) => (open ? 1 : Math.exp(-momentum / 2)));
  const worst = errors.series.reduce(
    (most, error, k) => Math.max(most, errors.misfit[k] + error * sizes[k % n] * sizes[Math.floor(k / n)]),
    0,
  );
  return Number.isNaN(worst) ? Infinity : worst;
}

/** Where the potential last matters on the way out, apart from a 1/z² tail: a length for problems without a wavelength. */
function rangeOf(samples: readonly LocalCoefficients[], sign: number, threshold: number): number {
  const felt = samples.filter(({ x }) => sign * x > 0).sort((a, b) => sign * (a.x - b.x));
  const strengths = felt.map(({ x, potential, ratio }) =>
    Math.abs(potential - threshold) > 1e-10 * Math.abs(threshold) ? (potential - threshold) * ratio * x * x : NaN,
  );
  const changes = strengths.map((strength, k) => Math.abs(strength - strengths[k + 1]) || 0);
  const enough = Math.min(0.1, Math.max(...changes) / 2);
  const found = Math.abs(felt[changes.findLastIndex((change) => change > enough)]?.x);
  return found > 1e-30 && found < 1e20 ? found : 1;
}

/**
 * Reads an infinite end for energies from `lowest` to `highest`, which are NaN for its own threshold. There is nothing
 * if all waves die away toward it and it has no thresholds to report.
 */
export function readEnd(
  slice: Slice,
  side: 0 | 1,
  samples: readonly LocalCoefficients[],
  landmarks: readonly number[],
  [lowest, highest]: readonly number[],
): End | undefined {
  const sign = side ? 1 : -1;
  const outermost = samples.at(-side)!;
  const threshold = thresholdAt(slice, outermost.x);
  if (threshold === Infinity) return undefined;
  const wavelength = (energy: number): number => 1 / Math.sqrt(Math.abs(energy - threshold) * outermost.ratio);
  const lengths = [lowest, highest].map(wavelength).filter((length) => length > 0 && length < Infinity);
  if (lengths.length === 0) lengths.push(rangeOf(samples, sign, threshold));
  const start = Math.max(0, sign * slice.range[1 - side]);
  const first = Math.max(0.2618 * Math.min(...lengths), 1.001 * start);
  const outward = landmarks.map((x) => sign * x).sort((a, b) => a - b);
  const marks = outward.flatMap((z, k) => (k > 0 ? [(outward[k - 1] + z) / 2, z] : [z])).filter((z) => z > first);
  const extent = Math.max(first, ...lengths, Math.min(marks.at(-1) ?? 0, 1e6 * Math.max(...lengths)));
  let far: FarCoefficients;
  let channels: Channels;
  try {
    const reach = Math.min(sign * outermost.x, 1.1e9 * extent);
    far = readFarCoefficients(slice.operator, sign, reach, Math.max(start, first / 1e3));
    channels = readChannels(far);
  } catch (error) {
    const absorbs = outermost.loss * outermost.ratio * Math.abs(outermost.x) > 1e6 / first;
    if (error instanceof InputError && (absorbs || highest < threshold)) return undefined;
    throw error;
  }

  const radius = (index: number): number => first * 2 ** (index / OCTAVE);
  const powers = remainingPowers(far);
  const choices = powers.some((power) => power > 0) && !Number.isNaN(lowest) ? [powers.map(() => 0), powers] : [powers];
  const growing = Number.isNaN(lowest) ? channels.vectors : undefined;
  const tails = new Map<number, Tail[]>();
  const exterior = (index: number, energy: number, aim: number): Exterior => {
    const known = remember(tails, index, (): Tail[] => []);
    const radiusAt = (step: number): number => radius(index + step);
    let best: Exterior | undefined;
    for (const [k, choice] of choices.entries()) {
      known[k] ??= toTail(far, channels, fitSeries(far, radiusAt, choice, marks, growing));
      const next = exteriorAt(known[k], energy, aim / 100);
      if (!best || expectedError(next) <= expectedError(best)) best = next;
      if (expectedError(best) <= aim) break;
    }
    return best!;
  };
  const match = (energy: number, aim: number, least = 0): number => {
    const rate = fastestWave({ ...channels, far }, energy);
    const farthest = Math.min(far.reach, Math.max(MOST_PHASE / far.channels / rate, 4 * (marks[0] ?? 0), 2 * first));
    const seen: [index: number, error: number][] = [];
    const errorAt = (index: number): number => expectedError(exterior(index, energy, aim));
    for (let index = least; index === least || radius(index) <= farthest; index += OCTAVE) {
      seen.push([index, errorAt(index)]);
      if (seen.at(-1)![1] > aim) continue;
      for (let step = OCTAVE / 2; index > least && step >= 2; step /= 2)
        if (errorAt(index - step) <= aim) index -= step;
      return index;
    }
    const floor = Math.min(...seen.map(([, error]) => error));
    return (floor < Infinity ? seen.find(([, error]) => error <= 1.5 * floor)! : seen.at(-1)!)[0];
  };
  return { ...channels, side, far, radius, exterior, match };
}
