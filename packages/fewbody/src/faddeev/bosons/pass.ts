import { remember, withProgress } from "@kantor/base/public";
import { lagrange } from "@kantor/element/public";
import { interval } from "@kantor/mesh/public";
import type { Step } from "@kantor/numerics/public";
import { functionSpace, solveEigen, type BatchCoefficient, type EigenResult } from "@kantor/solver/public";
import { couplingOf, type BosonEquation } from "./coupling.ts";
import type { Truncation } from "./harmonics.ts";

/** By stage of refinement. A Yukawa core leaves an error that falls as the cube of `harmonics`. */
const SMOOTH: readonly Truncation[] = [
  { single: 6, shared: 7, harmonics: 72 },
  { single: 9, shared: 11, harmonics: 180 },
  { single: 12, shared: 16, harmonics: 420 },
  { single: 18, shared: 22, harmonics: 900 },
  { single: 24, shared: 29, harmonics: 1800 },
  { single: 33, shared: 37, harmonics: 3600 },
  { single: 45, shared: 46, harmonics: 7200 },
];

export const STAGES = SMOOTH.length;

/** A jump in V makes the coefficients oscillate with K. The error then falls as the cube of `single`. */
export function truncationAt({ pair }: BosonEquation, stage: number): Truncation {
  if (pair.jumps.length === 0) return SMOOTH[stage];
  const single = Math.round(8 * 1.55 ** stage);
  return { single, shared: 6 + stage, harmonics: 10 * single };
}

/** Past a jump of V at a, the coupling has a branch point at r = a and ripples like sin(2K asin(a/r)). */
function withJumps(edges: readonly number[], jumps: readonly number[]): readonly number[] {
  const extra = jumps.slice(0, 8).flatMap((jump) => [1, 1.03, 1.15, 1.4, 1.8, 2.4].map((ratio) => ratio * jump));
  const isClear = (r: number): boolean => extra.every((other) => Math.abs(r / other - 1) > 0.01);
  const inside = [...new Set([...extra, ...edges.filter(isClear)])].filter((r) => r > edges[0] && r < edges.at(-1)!);
  return [edges[0], ...inside.sort((a, b) => a - b), edges.at(-1)!];
}

/** The lowest `count` levels of the coupled equations on given cells, at a stage of refinement. */
export function stepOf(
  model: BosonEquation,
  stage: number,
  planned: readonly number[],
  { count, memory }: { count: number; memory: number },
): Required<Step<EigenResult>> {
  const truncation = truncationAt(model, stage);
  const edges = withJumps(planned, model.pair.jumps);
  const [size, degree, cells] = [truncation.single - 1 + truncation.shared, 6 + stage, edges.length - 1];
  return {
    unknowns: size * (cells * degree - 1),
    bytes: 8 * (size ** 2 * ((cells + 4) * (degree + 1) ** 2 + 4 * cells * degree) + 16 * size * truncation.harmonics),
    solve() {
      const coupling = couplingOf(model, truncation);
      // Each shift of the eigensolver asks for the same radii.
      const known = new Map<number, Float64Array>();
      const potential: BatchCoefficient = {
        shape: [size, size],
        evaluate(points, length, target) {
          const matrixAt = (r: number): Float64Array => remember(known, r, () => coupling(r));
          for (let q = 0; q < length; q++) target.set(matrixAt(points[q]), q * size * size);
        },
      };
      const space = functionSpace(interval(edges, { axis: "r" }), lagrange({ degree }));
      const equation = { stiffness: model.pair.kinetic, potential };
      return withProgress(undefined, () => solveEigen(space, equation, { count, memory }));
    },
  };
}
