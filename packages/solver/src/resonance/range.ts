// How far from the origin the coefficients act on a wave.
import { largest } from "@kantor/base";
import type { LocalCoefficients } from "../plan/profile.ts";
import { sliceTraces, type Slice } from "../plan/slice.ts";
import type { OpenEnd } from "./ends.ts";

/** Where a landmark is looked at, as shares of the gap to its nearest neighbour: away from it and right beside it. */
const OFFSETS = [-0.3, -1e-9, 1e-9, 0.3];

/** The landmarks around which some coefficient varies by more than round-off. */
export function significantLandmarks(slice: Slice, landmarks: readonly number[]): number[] {
  const places = landmarks.flatMap((x, i) => {
    const neighbours = [landmarks[i - 1], landmarks[i + 1], ...slice.range, 0];
    const gap = Math.min(...neighbours.map((other) => Math.abs(other - x) || Infinity));
    return OFFSETS.map((offset) => x + offset * (gap < Infinity ? gap : 1));
  });
  const varying = sliceTraces(slice, places).map((trace) => {
    const around = landmarks.map((_, i) => trace.slice(OFFSETS.length * i, OFFSETS.length * (i + 1)));
    // Values right beside a landmark may be those of a pole, so they do not set the scale.
    const noise = 1e-15 * largest(around.flatMap(([left, , , right]) => [left || 0, right || 0]));
    return around.map(([first, ...others]) => others.some((value) => !(Math.abs(value - first) <= noise)));
  });
  return landmarks.filter((_, i) => varying.some((varies) => varies[i]));
}

/** The distances from the origin between which the potential acts on slow waves. */
type PotentialRange = Record<"inner" | "outer", number>;

/** Beside a threshold other than 0, a potential is round-off below the first share of it, and unsure below the second. */
const [ROUND_OFF, UNSURE] = [1e-13, 1e-9];
/** A change of the strength from one sample to the next that slow waves notice. */
const NOTICED = 0.1;

/**
 * The strength of the potential at the distance d is |V - V(∞)| (w/g) d², the square of the phase that it adds there.
 * It acts from where that has changed by about 1 to where it last changes. Both distances are 0 if it never does.
 */
export function potentialRange(samples: readonly LocalCoefficients[], origin: number, end: OpenEnd): PotentialRange {
  const outward = samples.filter(({ x }) => end.sign * (x - origin) > 0);
  if (end.sign < 0) outward.reverse();
  const lowest = Math.min(...end.thresholds);
  const limit = Number.isFinite(lowest) ? lowest - end.lift : 0;
  const strengths = outward.map(
    ({ x, potential, ratio }) =>
      Math.max(0, Math.abs(potential - limit) - ROUND_OFF * Math.abs(limit)) * ratio * (x - origin) ** 2,
  );

  // Beside a pole the strength starts from a plateau, which says nothing about the size.
  const changes = strengths.map((strength) => Math.abs(strength - strengths[0]));
  const enough = Math.min(1, Math.max(...changes)) / 2;
  if (!(enough > UNSURE * strengths[0])) return { inner: 0, outer: 0 };
  const first = changes.findIndex((change) => change >= enough);

  const last = outward.findLastIndex(({ potential }, i) => {
    if (!(Math.abs(potential - limit) > UNSURE * Math.abs(limit))) return false;
    const fall = strengths[i] - strengths[i + 1];
    // Under a Coulomb tail the strength rises without end, which counts only while its steps are below 1.
    return fall > NOTICED || (-fall > NOTICED && -fall < 1);
  });
  const distanceOf = (i: number): number => Math.abs(outward[i].x - origin);
  return { inner: distanceOf(first), outer: distanceOf(Math.max(first, last)) };
}
