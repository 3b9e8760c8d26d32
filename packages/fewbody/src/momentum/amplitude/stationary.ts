/* T(k′) = V(k′, k) + ∫ d³q V(k′, q) T(q) / (k² − q² + i0) for a beam k along z, with V in units of ħ²/2μ (Holz and Glöckle 1988). */
import { dot, reportProgress } from "@kantor/base/public";
import { gmres } from "@kantor/linalg/public";
import type { Complex } from "@kantor/numerics/public";
import { outgoingPropagator, type Propagator } from "../mesh.ts";
import { Directions, type SymmetrySector } from "./directions.ts";
import type { Interaction } from "./interaction.ts";
import { drivingTerm, forceMoments, kernelProduct } from "./kernel.ts";
import type { AmplitudeGrid } from "./plan.ts";

/** The longest Krylov basis. Some 20 steps are usual; each bound state adds about one. */
const RESTART = 500;

/** A sector's part of T − V on the shell. */
export interface Rescattering {
  /** Its functions at a cosine. */
  at(x: number): Complex[];
  /** What the iteration or the march has left undone. */
  readonly error: number;
}

/** Peak bytes for a force of so many operators, and sectors of at most so many functions. */
export function stationaryBytes({ count, half }: AmplitudeGrid, operators = 1, functions = 1): number {
  const [moments, width] = [operators * (2 * half + 4), functions * half];
  return 8 * (moments * ((count + 1) * (count + 1 + width) + width ** 2) + 2 * RESTART * (count + 1) * width) + 2 ** 23;
}

function iterate(
  kernel: (values: Float64Array) => Float64Array,
  driving: Float64Array,
  { real, imaginary }: Propagator,
  tolerance: number,
): { re: Float64Array; im: Float64Array; error: number } {
  const size = driving.length;
  const width = size / real.length;
  let steps = 0;
  function rescattered(t: Float64Array): Float64Array {
    if (++steps % 100 === 0) reportProgress(`iteration ${steps} for ${size} unknowns`);
    const propagated = new Float64Array(2 * size);
    for (let i = 0; i < size; i++) {
      const b = Math.floor(i / width);
      propagated[i] = real[b] * t[i] - imaginary[b] * t[size + i];
      propagated[size + i] = real[b] * t[size + i] + imaginary[b] * t[i];
    }
    return kernel(propagated);
  }
  const right = new Float64Array(2 * size);
  right.set(driving);
  const map = (t: Float64Array): Float64Array => rescattered(t).map((value, i) => t[i] - value);
  const { solution, residual } = gmres(map, right, { complex: true, tolerance, restart: RESTART, steps: 2 * RESTART });
  const found = rescattered(solution);
  const length = Math.sqrt(Math.max(dot(right, right), dot(solution, solution)));
  return { re: found.slice(size - width, size), im: found.slice(-width), error: (residual + Number.EPSILON) * length };
}

/** Solves each sector at the momentum k. `degree` is that of `Directions`. */
export function solveRescattering(
  interaction: Interaction,
  sectors: readonly SymmetrySector[],
  k: number,
  grid: AmplitudeGrid,
  degree = 0,
): Rescattering[] {
  const [propagator, directions] = [outgoingPropagator(grid.mesh(), k), new Directions(grid.half, degree)];
  const [force, momenta] = [interaction.between(propagator.points), propagator.points.length];
  const moments = forceMoments(force, momenta, directions.rings, grid.samples);
  return sectors.map((sector) => {
    const rings = directions.ringIntegrals(sector, force.signs.length);
    const kernel = kernelProduct(moments, rings, sector.parities.length * grid.half);
    const driving = drivingTerm(force, momenta, momenta - 1, directions, sector);
    const { re, im, error } = iterate(kernel, driving, propagator, Math.max(1e-14, 1e-7 * grid.tolerance));
    return { at: (x) => directions.interpolate(x, sector.parities, re, im), error };
  });
}
