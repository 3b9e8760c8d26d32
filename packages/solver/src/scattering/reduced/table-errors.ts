import type { Sample, Solution } from "@kantor/fem";
import type { Range } from "../../problem/domain.ts";
import type { LineFunction, Reduction } from "../../reduction/types.ts";
import type { ScatteringResult } from "../types.ts";

/** A function for which the table must be accurate, and the error that it is allowed. */
export interface WaveGoal {
  readonly part: LineFunction;
  readonly allowed: number;
  readonly error: number;
}

/** The real and the imaginary part of a wave at the points at which it integrates. */
function samplesOf(wave: Solution, range: Range): Sample[][] {
  return [wave, wave.imaginary!].map((part) => {
    const samples: Sample[] = [];
    part.integrate(({ point, value, gradient }) => {
      samples.push({ point: [...point], value: [...value], gradient: gradient.map((slope) => [...slope]) });
      return 0;
    }, range);
    return samples;
  });
}

/**
 * The errors of S that come from the table, and the functions behind them. That of S_ab is at most the geometric mean
 * of those of the waves a and b. Across a barrier, the two are first scaled to be equally large at each place.
 */
export function tableErrors(
  reduction: Reduction,
  range: Range,
  result: ScatteringResult,
  allowed: readonly number[],
): { errors: number[]; goals: WaveGoal[] } {
  const { waves, openChannels } = result;
  const count = waves.length;
  const samples = waves.map((wave) => samplesOf(wave, range));
  const goals: WaveGoal[] = [];
  const errorOf = (b: number, most: number, scales?: readonly number[]): number =>
    samples[b].reduce((sum, list) => {
      const scaled = list.map(({ point, value, gradient }, q) => {
        const scale = scales?.[q] ?? 1;
        return { point, value: value.map((v) => scale * v), gradient: gradient.map(([slope]) => [scale * slope]) };
      });
      const part: LineFunction = {
        integrate: (integrand) => scaled.reduce((total, sample) => total + integrand(sample), 0),
      };
      const [error] = reduction.errors([part]);
      goals.push({ part, allowed: most / 2, error });
      return sum + error;
    }, 0);
  // At the threshold the wave is not of unit flux but tends to z - a, which is larger by this factor.
  const { scatteringLength: a, matchingRadii, scatteringLengthError } = result;
  const radius = matchingRadii[openChannels[0].end]!;
  const unit = a === undefined || scatteringLengthError === undefined ? 1 : (radius + a ** 2 / radius) / 4;
  const own = waves.map((_, b) => errorOf(b, 2 * unit * allowed[0]) / unit);
  const errors = allowed.map((_, k) => Math.sqrt(own[k % count] * own[Math.floor(k / count)]) / 2);
  const sizes = (b: number): number[] => {
    const k = openChannels[b].waveNumber;
    const jet = ({ value, gradient }: Sample): number[] => [...value, ...gradient.map(([slope]) => slope / k)];
    const [real, imaginary] = samples[b];
    return real.map((sample, q) => Math.hypot(...jet(sample), ...jet(imaginary[q])));
  };
  openChannels.forEach(({ end }, far) => {
    if (end === openChannels[0].end || allowed[far * count] > allowed[0] / 2) return;
    const [entering, leaving] = [sizes(0), sizes(far)];
    const scales = entering.map((size, q) => Math.sqrt((leaving[q] + 1e-150) / (size + 1e-150)));
    const most = 2 * allowed[far * count];
    const inverses = scales.map((scale) => 1 / scale);
    const balanced = Math.sqrt(errorOf(0, most, scales)) * Math.sqrt(errorOf(far, most, inverses));
    errors[far * count] = errors[far] = balanced / 2;
  });
  return { errors, goals };
}
