import { InputError, type Argument } from "@kantor/base";

const ELSEWHERE =
  'State its radial equation as "problem: scattering" or "problem: eigen" (solveScattering, solveEigen)';
const PER_OCTAVE = 8;
const OCTAVES = 100;

/** Where a potential lives. */
export interface Extent {
  readonly range: number;
  /** The length below which lies a tenth of ∫ r|V| dr, or less. */
  readonly core: number;
  reach(share?: number): number;
}

/** r³|V| on a geometric ladder of radii and at the landmarks, up to where the formula overflows. */
function sample(at: (r: number) => number, landmarks: readonly number[]): { samples: number[][]; fault?: InputError } {
  const ladder = Array.from({ length: 2 * OCTAVES * PER_OCTAVE }, (_, j) => 2 ** ((j + 0.37) / PER_OCTAVE - OCTAVES));
  const near = landmarks.flatMap((r) => [r * (1 - 1e-9), r * (1 + 1e-9)]);
  const samples: number[][] = [];
  let fault: InputError | undefined;
  for (const r of [...ladder, ...near].sort((a, b) => a - b)) {
    try {
      samples.push([r, r ** 3 * Math.abs(at(r))]);
      fault = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = error;
      if (samples.length > 0) break;
    }
  }
  return { samples, fault };
}

function refuseTail(at: (r: number) => number, r: number, potential: Argument): never {
  const power = Number(Math.log2(Math.abs(at(r / 2) / at(r))).toFixed(1));
  const tail =
    power === 1
      ? "has a Coulomb tail, 1/r"
      : power > 0
        ? `falls off only as 1/r^${power}`
        : "does not vanish at large r";
  potential.fail(
    `${potential.name} ${tail}, but this method needs one that falls off at least as 1/r^4. ${ELSEWHERE}.`,
  );
}

/** Finds the range, at any scale from 1e-25 to 1e25, and refuses a long tail or a core as singular as 1/r². */
export function scanPotential(at: (r: number) => number, landmarks: readonly number[], potential: Argument): Extent {
  const { samples, fault } = sample(at, landmarks);
  if (samples.length === 0) throw fault!;
  const [range, peak] = samples.reduce((best, next) => (next[1] > best[1] ? next : best));
  if (fault && !(samples.at(-1)![1] < 1e-14 * peak) && samples.at(-1)![0] < 1e6) throw fault;
  if (peak === 0) return { range: 1, core: 1, reach: () => 1 };
  const isSingular = (r: number): boolean => Math.abs(at(r)) > 12 * Math.abs(at(4 * r)) && at(r) !== 0;
  const last = samples.findLast(([, size]) => size > 1e-16 * peak)!;
  const isInner = range < 2 ** 10 * samples[0][0];
  if (last[0] > 2 ** 60 * range || last === samples.at(-1)) refuseTail(at, last[0], potential);
  if (isInner || [14, 17, 20].every((octave) => isSingular(range / 2 ** octave))) {
    potential.fail(
      `${potential.name} is as singular as 1/r^2 at r = 0, or more so, which this method cannot take. ${ELSEWHERE}.`,
    );
  }
  const inner = samples.filter(([r]) => r > 1e-5 * range);
  let rest = 0.1 * inner.reduce((total, [r, size]) => total + size / r, 0);
  return {
    range,
    core: inner.find(([r, size]) => (rest -= size / r) < 0)![0],
    reach: (share = 1e-16) =>
      samples[samples.findLastIndex(([, size]) => size >= Math.max(1e-16, Math.min(1, share)) * peak) + 1][0],
  };
}
