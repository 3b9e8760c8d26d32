// Every level is an upper bound, so of two bases of one size the better is that with the lower levels.
import { dot, sum } from "@kantor/base";
import type { ThreeBodyRequest } from "../request.ts";
import type { Particles } from "../system.ts";
import { makeBasis, orbitScales, solveIn, type LaguerreBasis, type RitzLevels } from "./basis.ts";

/** Where the outermost functions begin, in Σ nᵢ/degreeᵢ. */
const RIM = 0.75;
/** The least degree along an axis, as a share of the geometric mean. */
const THINNEST = 0.3;

const geometricMean = (numbers: readonly number[]): number => numbers.reduce((a, b) => a * b) ** (1 / numbers.length);

/** Degrees of the same product that favour the axes along which the coefficients reach the rim. */
function balancedDegrees({ twins }: Particles, trial: RitzLevels, weights: readonly number[]): number[] {
  const { degrees, lattice, vectors } = trial;
  const shares = [0, 0, 0];
  weights.forEach((weight, level) => {
    const norm = dot(vectors[level], vectors[level]);
    lattice.members.forEach((member, unknown) => {
      if (member[0] / degrees[0] + member[1] / degrees[1] + member[2] / degrees[2] < RIM) return;
      for (let a = 0; a < 3; a++) shares[a] += (weight * vectors[level][unknown] ** 2 * member[a]) / degrees[a] / norm;
    });
  });
  if (twins) shares[0] = shares[1] = (shares[0] + shares[1]) / 2;
  const total = sum(shares) || 1;
  const mean = geometricMean(degrees);
  const wanted = degrees.map((degree, a) => Math.max(THINNEST * mean, degree * (0.15 + shares[a] / total) ** 0.4));
  return wanted.map((degree) => (degree * mean) / geometricMean(wanted));
}

/**
 * Returns a function that lowers the weighted sum of the levels by moving the scales and the degrees, in up to `sweeps`
 * passes over the axes. It remembers the way each scale last went.
 */
export function tuner(
  request: ThreeBodyRequest,
): (start: RitzLevels, weights: readonly number[], sweeps: number) => RitzLevels {
  const { particles } = request;
  const groups = particles.twins ? [[0, 1], [2]] : [[0], [1], [2]];
  const steps = groups.map(() => Math.log(1.5));
  const orbits = orbitScales(particles);

  return (start, weights, sweeps) => {
    let best = start;
    let improved = true;
    const attempt = (basis: LaguerreBasis): boolean => {
      if (basis.lattice.pattern.size < 2 * weights.length) return false;
      const trial = solveIn(request, basis, weights.length, best.values);
      const gain = sum(weights.map((weight, k) => weight * (best.values[k] - trial.values[k] - trial.noise[k])));
      if (gain > 0) [best, improved] = [trial, true];
      return gain > 0;
    };
    const stretch = (axes: number[], step: number): boolean => {
      const scales = best.scales.map((scale, a) => (axes.includes(a) ? scale * Math.exp(step) : scale));
      // An unbound level gains from spreading without end, and the basis would lose sight of the region that binds.
      const degree = best.degrees[axes[0]];
      const isLoose = !particles.endless && best.values.at(-1)! > particles.threshold;
      if (step < 0 && scales[axes[0]] < orbits[axes[0]] * (isLoose ? degree ** -0.5 : 3 / degree)) return false;
      return attempt({ ...best, scales });
    };

    for (let sweep = 0; sweep < sweeps && improved; sweep++) {
      improved = false;
      groups.forEach((axes, g) => {
        if (stretch(axes, steps[g]) || stretch(axes, (steps[g] *= -1))) {
          for (let more = 1; more < sweeps && stretch(axes, steps[g]);) more++;
        } else {
          steps[g] = Math.sign(steps[g]) * Math.max(0.2, 0.6 * Math.abs(steps[g]));
        }
      });
      const degrees = balancedDegrees(particles, best, weights);
      if (degrees.some((degree, a) => Math.abs(degree / best.degrees[a] - 1) > 0.06))
        attempt(makeBasis(particles, best.scales, degrees));
    }
    return best;
  };
}
