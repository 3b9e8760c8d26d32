import { solveReduced } from "../../reduction/eigen/solve.ts";
import type { ReducedEigenResult } from "../../reduction/types.ts";
import { inWindow } from "../../solve/eigen.ts";
import { solvePerimetric } from "../perimetric/solve.ts";
import type { ThreeBodyRequest } from "../request.ts";
import type { ThreeBodyResult } from "../types.ts";
import { hypersphericalDomain, hypersphericalEquation, reachOf, shapeGrid } from "./equation.ts";

/** The tolerance of the perimetric levels that only show how many levels there are and how far they reach. */
const COUNTING_TOLERANCE = 1e-5;

/** The lowest `count` levels of one symmetry, the highest of which is about `top`. */
function reduce(request: ThreeBodyRequest, count: number, top: number): ReducedEigenResult {
  const { particles, channels, tolerance, memory, eigensolver } = request;
  return solveReduced(hypersphericalDomain(particles), hypersphericalEquation(particles), {
    along: "rho",
    count,
    channels,
    tolerance,
    memory,
    eigensolver,
    threshold: particles.threshold,
    range: [0, reachOf(particles, top, tolerance)],
    fastGrid: shapeGrid(particles, channels ?? 16, tolerance),
  });
}

/** The lowest `count` levels. The curves of twins cross if both symmetries are kept, so each is reduced by itself. */
function reduceBySymmetry(request: ThreeBodyRequest, count: number, top: number): ReducedEigenResult[] {
  const { particles } = request;
  if (particles.parity !== 0 || !particles.twins) return [reduce(request, count, top)];
  const [even, odd] = [1, -1].map((parity) => ({ ...request, particles: { ...particles, parity } }));
  const { values, errors } = solvePerimetric({ ...even, window: { count }, tolerance: COUNTING_TOLERANCE });
  const evenCount = values.filter((value, k) => value - errors[k] <= top).length;
  const parts = [reduce(even, evenCount, top)];
  return evenCount < count ? [...parts, reduce(odd, count - evenCount, top)] : parts;
}

/**
 * Levels from the Kantorovich reduction along the hyperradius. A truncated system has no more bound levels than the
 * whole one, so the perimetric method counts them first. If the channels are to converge, it checks the errors too.
 */
export function solveHyperspherical(request: ThreeBodyRequest): ThreeBodyResult {
  const { particles, window, tolerance, channels } = request;
  const isWhole = channels === undefined;
  const referenceTolerance = Math.min(COUNTING_TOLERANCE, isWhole ? tolerance / 10 : 1);
  const reference = solvePerimetric({ ...request, tolerance: referenceTolerance });
  if (reference.values.length === 0) return { ...reference, method: "hyperspherical", channels };
  const parts = reduceBySymmetry(request, reference.indices.at(-1)!, reference.values.at(-1)!);

  const levels = parts
    .flatMap(({ values, errors }) => values.map((value, k) => ({ value, error: errors[k] })))
    .sort((a, b) => a.value - b.value);
  const all = levels.map(({ value }) => value);
  const chosen = inWindow(all, window);
  const values = chosen.map((k) => all[k]);
  const errors = chosen.map((k) => {
    const at = isWhole ? reference.indices.indexOf(k + 1) : -1;
    const distance = at < 0 ? 0 : Math.abs(all[k] - reference.values[at]) + reference.errors[at];
    return Math.max(levels[k].error, distance);
  });
  const missed = errors.findIndex((error, k) => error > tolerance * -values[k]);
  const isShort = reference.values.length < (window.count ?? 0) || (isWhole && !reference.converged);
  const mend = "Loosen the tolerance, or use the perimetric method.";
  const uncertain =
    missed < 0 ? undefined : `Level ${chosen[missed] + 1} is uncertain by ${errors[missed].toPrecision(2)}. ${mend}`;
  const reason =
    (isWhole ? uncertain : undefined) ??
    parts.find(({ converged }) => !converged)?.reason ??
    (isShort ? reference.reason : uncertain);
  return {
    converged: reason === undefined,
    reason,
    values,
    errors,
    errorsCover: "all",
    indices: chosen.map((k) => k + 1),
    threshold: particles.threshold,
    method: "hyperspherical",
    channels: Math.max(...parts.map((part) => part.channels)),
    unknowns: parts.at(-1)!.unknowns,
    notes: [...new Set([reference, ...parts].flatMap(({ notes }) => notes))],
  };
}
