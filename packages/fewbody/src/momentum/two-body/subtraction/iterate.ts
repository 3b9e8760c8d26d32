import { onMesh, type Estimate, type Method } from "../wave.ts";
import { SubtractedKernel } from "./kernel.ts";

export const MOST_SUBTRACTIONS = 64;

/** Sums the series until its terms are round-off, or are seen to fall by less than `slowest` in each step. */
function sumSeries(kernel: SubtractedKernel, k: number, slowest: number): Estimate {
  const [terms, phases]: number[][] = [[], []];
  const series = kernel.iterate();
  for (let count = 0; ; count++) {
    const { value, term } = series.next().value;
    terms.push(term);
    phases.push(Math.atan(-k * value));
    const { subtractions } = kernel;
    const made = `${subtractions} subtraction${subtractions === 1 ? "" : "s"}`;
    if (term < 1e-16) return { phase: phases[count], note: `The series took ${count} iterations after ${made}.` };
    const ratio = count < 12 ? 0 : (term / terms[count - 6]) ** (1 / 6);
    if (ratio < slowest && term < 1e30) continue;
    return {
      phase: phases[terms.indexOf(Math.min(...terms))],
      error: Math.PI / 2,
      failure: `The series does not converge after ${made}. Ask for more, or leave "subtractions" out.`,
    };
  }
}

/** Makes `subtractions` in all, or else as many as the series needs. Each takes out the largest eigenvalue that is left. */
export function iterateSubtracted(
  kernel: SubtractedKernel,
  k: number,
  weights: Float64Array,
  subtractions?: number,
): Estimate {
  for (let count = subtractions ?? 1; ; count = Math.min(MOST_SUBTRACTIONS, Math.ceil(1.4 * count))) {
    while (kernel.subtractions < count) kernel.subtract(kernel.lateTerm(), weights);
    const isLast = subtractions !== undefined || count === MOST_SUBTRACTIONS;
    const estimate = sumSeries(kernel, k, isLast ? 0.98 : 0.6);
    if (isLast || !estimate.failure) return estimate;
  }
}

/** Weights of the norm in which the kernel is measured: dq q² / (q² + scale²), and 0 on shell. */
export const normWeights = (points: Float64Array, weights: Float64Array, scale: number): Float64Array =>
  points.map((q, j) => ((weights[j] ?? 0) * q * q) / (q * q + scale * scale));

/** Iteration of the subtracted equation (Tomio and Adhikari 1981), with γ = 1 in an s wave. */
export const subtraction: Method = (wave, level) =>
  onMesh(wave, level, ({ mesh, green: { points, real }, matrix }) => {
    const { k, l, length, subtractions } = wave;
    const gamma = points.map((q) => ((2 * q * k) / (q * q + k * k)) ** l);
    const kernel = new SubtractedKernel(matrix, real, points.length - 1, gamma);
    return iterateSubtracted(kernel, k, normWeights(points, mesh.weights, Math.hypot(k, 1 / length)), subtractions);
  });
