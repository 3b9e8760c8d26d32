import { range } from "@kantor/base/public";
import { complex, continuedFraction, type Complex } from "@kantor/numerics/public";
import { greenWeights, solveT } from "../equation/solve.ts";
import { fromT, onMesh, type DiscreteEquation, type Estimate, type Method } from "../wave.ts";

/**
 * Solves for t(k, k; z) at z = κ² for each of `momenta`, and continues it to κ = k by the point method. The error is the
 * loss of unitarity, and the change when one of the outer samples is left out.
 */
function continueTo(k: number, { mesh, matrix }: DiscreteEquation, momenta: readonly Complex[]): Estimate {
  const last = mesh.points.length;
  const values = momenta.map((momentum): Complex => {
    const { re, im } = solveT(matrix, greenWeights(mesh, complex.times(momentum, momentum)), [last]);
    return [re[last], im[last]];
  });
  const reach = (from: number, to?: number): Complex =>
    continuedFraction(momenta.slice(from, to), values.slice(from, to)).at([k, 0]);
  const t = reach(0);
  const { phase, error } = fromT(k, t);
  const spread = Math.max(...[reach(1), reach(0, -1)].map((other) => k * complex.distance(t, other)));
  return { phase, error: error! + spread };
}

/** From negative energies -y², where nothing is singular (Schlessinger 1968). Fractions through like samples agree better
 * with each other than with the truth, so the samples move with the level and the gauge has a margin. */
export const continuation: Method = (wave, level) => {
  const count = 15 + 4 * level;
  const scale = wave.k * [1, 0.7, 1.4][level % 3];
  const momenta = range(count).map((j): Complex => [0, scale * Math.tan(((j + 1) * Math.PI) / (2 * count + 2))]);
  const estimate = (discrete: DiscreteEquation): Estimate => {
    const { phase, error } = continueTo(wave.k, discrete, momenta);
    return { phase, error: 4 * error! };
  };
  return count > 47 ? undefined : onMesh(wave, 1 + 0.6 * level, estimate, 1000);
};

/** From the energies k² + iε (Kamada, Koike and Glöckle 2002). */
export const complexEnergy: Method = (wave, level) => {
  const { k, length } = wave;
  const step = 0.1 * k * Math.min(k, 1 / length) * 0.7 ** level;
  const momenta = range(Math.min(5 + level, 9)).map((j) => complex.power([k * k, (j + 1) * step], 0.5));
  return onMesh(wave, level, (discrete) => continueTo(k, discrete, momenta), 1500);
};
