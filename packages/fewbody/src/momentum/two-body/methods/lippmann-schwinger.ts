import { sensitivity, solveT } from "../equation/solve.ts";
import { onMesh, type Method } from "../wave.ts";

/** K = V + V G₀ K with the principal value, as a linear system on the mesh. */
export const lippmannSchwinger: Method = (wave, level) =>
  onMesh(wave, level, ({ green: { real }, matrix }) => {
    const last = real.length - 1;
    const half = solveT(matrix, { real }, [last]);
    const tangent = -wave.k * half.re[last];
    const error = (wave.noise * wave.k * sensitivity(matrix, { real }, half, 0, last)) / (1 + tangent ** 2);
    return { phase: Math.atan(tangent), error };
  });
