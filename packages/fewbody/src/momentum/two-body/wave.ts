import type { Complex } from "@kantor/numerics/public";
import { panelMesh, type Propagator } from "../mesh.ts";
import type { Potential } from "../potential/types.ts";
import { MOST_UNKNOWNS, waveMesh, type Scales, type WaveMesh } from "./equation/mesh.ts";
import { greenWeights } from "./equation/solve.ts";

/** One partial wave at one energy k², in units with ħ²/2μ = 1. On shell t = -exp(iδ) sin δ / k and K = -tan δ / k. */
export interface Wave extends Scales {
  readonly potential: Potential;
  readonly kinetic: number;
  readonly l: number;
  readonly k: number;
  /** The error in the phase that is aimed at. */
  readonly target: number;
  readonly subtractions?: number;
}

/** What a method makes of one discretisation. */
export interface Estimate {
  readonly phase: number;
  /** The method's own gauge of an error that refinement might not show. */
  readonly error?: number;
  readonly note?: string;
  /** Why no finer discretisation will help. */
  readonly failure?: string;
}

export interface Trial {
  readonly unknowns: number;
  readonly bytes: number;
  estimate(): Estimate;
}

/** The discretisation of a level, or nothing beyond the finest. */
export type Method = (wave: Wave, level: number) => Trial | undefined;

export function potentialMatrix({ potential, l, kinetic }: Wave, momenta: ArrayLike<number>): Float64Array {
  const matrix = potential.partialWave(l, momenta);
  for (let j = 0; j < matrix.length; j++) matrix[j] /= kinetic;
  return matrix;
}

/** V and G₀ on a mesh and the momentum on shell, which is the last point. */
export interface DiscreteEquation {
  readonly mesh: WaveMesh;
  readonly green: Propagator;
  readonly matrix: Float64Array;
}

/** A trial on the momentum mesh of a level. */
export function onMesh(
  wave: Wave,
  level: number,
  estimate: (discrete: DiscreteEquation) => Estimate,
  most = MOST_UNKNOWNS,
): Trial | undefined {
  const mesh = waveMesh(wave, { poles: [wave.k] }, level);
  const unknowns = mesh.points.length + 1;
  if (unknowns > most) return undefined;
  return {
    unknowns,
    bytes: 56 * unknowns ** 2,
    estimate() {
      const green = greenWeights(mesh, [wave.k ** 2, 0]);
      return estimate({ mesh, green, matrix: potentialMatrix(wave, green.points) });
    },
  };
}

/** The complex phase δ of S = 1 - 2ikt = exp(2iδ). */
export const phaseOf = (k: number, [re, im]: Complex): Complex => [
  Math.atan2(-2 * k * re, 1 + 2 * k * im) / 2,
  -Math.log1p(4 * k * (im + k * (re * re + im * im))) / 4,
];

/** A t that need not be unitary: the imaginary part of its phase gauges the error. */
export function fromT(k: number, t: Complex): Estimate {
  const [phase, imaginary] = phaseOf(k, t);
  return { phase, error: Math.abs(imaginary) };
}

/** Where to cut the potential off, so that ∫ |V| dr / k beyond is a small share of the target, smaller at each level. */
export function cutRadius(wave: Wave, level: number): { radius: number; error: number } {
  const { potential, kinetic, k, target, length } = wave;
  const error = target * 0.03 * 0.6 ** level;
  if (potential.kind === "separable") return { radius: 0.6 * length * Math.log(1 + (k * length + 1) / error), error };
  const { points, weights } = panelMesh(potential.edges, 48);
  let [j, rest] = [points.length - 1, 0];
  for (; j > 0 && points[j] > potential.range; j--) {
    // Far inside the first wavelength, the wave is k (r - a); a factor of 100 leaves room for a large a.
    const next =
      rest + (weights[j] * Math.abs(potential.at(points[j])) * Math.min(1, (100 * k * points[j]) ** 2)) / (kinetic * k);
    if (next > error) break;
    rest = next;
  }
  return { radius: points[j + 1] ?? potential.reach(), error: 2 * rest };
}
