// Finds where a potential lives from samples of r³|V|, its weight in ∫ V r² dr for each e-folding of r.
import { InputError, range, sum, type Argument } from "@kantor/base/public";

/** The samples reach from 2^-OCTAVES to 2^OCTAVES, so that any unit of length will do. */
const OCTAVES = 100;
const SAMPLES_PER_OCTAVE = 8;
/** A fraction of a step. It keeps the samples off round numbers, where formulas tend to jump or divide by zero. */
const OFFSET = 0.37;
/** A landmark may be a jump, so it is sampled at this relative distance on either side. */
const BESIDE = 1e-9;

/** The share of the peak weight that counts as zero. */
const NEGLIGIBLE = 1e-16;
/** A formula may overflow where its weight has fallen to this share of the peak, or beyond this radius. */
const [HARMLESS_SHARE, HARMLESS_RADIUS] = [1e-14, 1e6];
/** In ranges. The weight of 1/r⁴ is negligible after 2^53 of them, so a tail that lasts longer falls more slowly. */
const LONGEST_TAIL = 2 ** 60;
/** A peak within this factor of the first sample is no peak: the weight grows without end toward the origin. */
const NEAR_FIRST_SAMPLE = 2 ** 10;
/** From r to r/4, a 1/r² core grows by 16 and a 1/r one by 4. The growth is tested so many octaves inside the range. */
const [SINGULAR_GROWTH, CORE_OCTAVES] = [12, [14, 17, 20]];
/** The core holds this share of ∫ r|V| dr, counted from this many ranges on. */
const [CORE_SHARE, CORE_START] = [0.1, 1e-5];

const ELSEWHERE =
  'State its radial equation as "problem: scattering" or "problem: eigen" (solveScattering, solveEigen)';

type RadialValue = (r: number) => number;

interface Sample {
  readonly r: number;
  /** r³|V| */
  readonly weight: number;
}

/** Where a potential lives. */
export interface Extent {
  /** The radius at which r³|V| peaks. */
  readonly range: number;
  /** The length below which lies a tenth of ∫ r|V| dr, or less. */
  readonly core: number;
  /** The radius beyond which r³|V| stays below a share of its peak. */
  reach(share?: number): number;
}

const peakOf = (samples: readonly Sample[]): Sample =>
  samples.reduce((peak, next) => (next.weight > peak.weight ? next : peak));

function sampleRadii(landmarks: readonly number[]): number[] {
  const geometric = range(2 * OCTAVES * SAMPLES_PER_OCTAVE).map(
    (j) => 2 ** ((j + OFFSET) / SAMPLES_PER_OCTAVE - OCTAVES),
  );
  const besideLandmarks = landmarks.flatMap((r) => [r * (1 - BESIDE), r * (1 + BESIDE)]);
  return [...geometric, ...besideLandmarks].sort((a, b) => a - b);
}

/**
 * The first run of radii at which V has a value. A sound formula may overflow at the extreme radii, so its error is
 * passed on only if it has no value at all, or fails where it still matters.
 */
function sampleWeights(at: RadialValue, radii: readonly number[]): Sample[] {
  const samples: Sample[] = [];
  for (const r of radii) {
    try {
      samples.push({ r, weight: r ** 3 * Math.abs(at(r)) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const last = samples.at(-1);
      if (!last && r < radii.at(-1)!) continue;
      if (last && (last.weight < HARMLESS_SHARE * peakOf(samples).weight || last.r >= HARMLESS_RADIUS)) break;
      throw error;
    }
  }
  return samples;
}

function checkTail(at: RadialValue, samples: readonly Sample[], peak: Sample, potential: Argument): void {
  const last = samples.findLast(({ weight }) => weight > NEGLIGIBLE * peak.weight)!;
  if (last !== samples.at(-1) && last.r <= LONGEST_TAIL * peak.r) return;
  const power = Number(Math.log2(Math.abs(at(last.r / 2) / at(last.r))).toFixed(1));
  let fault = "does not vanish at large r";
  if (power > 0) fault = power === 1 ? "has a Coulomb tail, 1/r" : `falls off only as 1/r^${power}`;
  potential.fail(
    `${potential.name} ${fault}, but this method needs one that falls off at least as 1/r^4. ${ELSEWHERE}.`,
  );
}

function checkCore(at: RadialValue, samples: readonly Sample[], peak: Sample, potential: Argument): void {
  const peaksAtOrigin = peak.r < NEAR_FIRST_SAMPLE * samples[0].r;
  const isSteep = (r: number): boolean => Math.abs(at(r)) > SINGULAR_GROWTH * Math.abs(at(4 * r));
  if (!peaksAtOrigin && !CORE_OCTAVES.every((octave) => isSteep(peak.r / 2 ** octave))) return;
  potential.fail(
    `${potential.name} is as singular as 1/r^2 at r = 0, or more so, which this method cannot take. ${ELSEWHERE}.`,
  );
}

function coreRadius(samples: readonly Sample[], peak: Sample): number {
  const counted = samples.filter(({ r }) => r > CORE_START * peak.r);
  // The samples are even in log r, so r|V| dr is in proportion to weight / r.
  const parts = counted.map(({ r, weight }) => weight / r);
  const wanted = CORE_SHARE * sum(parts);
  let end = 0;
  for (let integral = parts[0]; integral <= wanted; integral += parts[end]) end++;
  return counted[end].r;
}

/** Finds the range, at any scale from 1e-25 to 1e25, and refuses a long tail or a core as singular as 1/r². */
export function scanPotential(at: RadialValue, landmarks: readonly number[], potential: Argument): Extent {
  const samples = sampleWeights(at, sampleRadii(landmarks));
  const peak = peakOf(samples);
  if (peak.weight === 0) return { range: 1, core: 1, reach: () => 1 };
  checkTail(at, samples, peak, potential);
  checkCore(at, samples, peak, potential);
  return {
    range: peak.r,
    core: coreRadius(samples, peak),
    reach(share = NEGLIGIBLE) {
      const least = Math.max(NEGLIGIBLE, Math.min(1, share)) * peak.weight;
      return samples[samples.findLastIndex(({ weight }) => weight >= least) + 1].r;
    },
  };
}
