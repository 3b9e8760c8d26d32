import { iterateSubtracted, normWeights } from "../subtraction/iterate.ts";
import { SubtractedKernel } from "../subtraction/kernel.ts";
import { onMesh, type Method } from "../wave.ts";

/** Iteration of the subtracted equation (Tomio and Adhikari 1981), with γ = 1 in an s wave. */
export const subtraction: Method = (wave, level) =>
  onMesh(wave, level, ({ mesh, green: { points, real }, matrix }) => {
    const { k, l, length, subtractions } = wave;
    const gamma = points.map((q) => ((2 * q * k) / (q * q + k * k)) ** l);
    const kernel = new SubtractedKernel(matrix, real, points.length - 1, gamma);
    return iterateSubtracted(kernel, k, normWeights(points, mesh.weights, Math.hypot(k, 1 / length)), subtractions);
  });
