import { Argument, InputError, wholeNumber } from "@kantor/base";
import { adiabaticCurves } from "../../reduction/parametric/solve.ts";
import type { ParametricResult } from "../../reduction/types.ts";
import { MOST_CHANNELS } from "../request.ts";
import { readParticles } from "../system.ts";
import type { ThreeBodyCurveOptions, ThreeBodySystem } from "../types.ts";
import { hypersphericalDomain, hypersphericalEquation, reachOf } from "./equation.ts";

const USUAL_POINTS = 30;

/** The hyperspherical potential curves U of three charged particles, and the couplings H and Q between them. */
export function threeBodyCurves(system: ThreeBodySystem, options: ThreeBodyCurveOptions = {}): ParametricResult {
  const particles = readParticles(system);
  new Argument(options).allow(["radii", "count", "tolerance", "memory", "eigensolver", "linearSolver"]);
  const reach = reachOf(particles, 1.1 * particles.threshold, 0.01);
  const usual = Array.from({ length: USUAL_POINTS }, (_, k) => ((k + 1) * reach) / USUAL_POINTS);
  const { radii = usual, count = 4, ...others } = options;
  if (!Array.isArray(radii) || radii.length === 0 || ![...radii].every((rho) => Number.isFinite(rho) && rho > 0))
    throw new InputError("The hyperradii must be a list of positive numbers, such as [1, 2, 5].", ["radii"]);
  return adiabaticCurves(hypersphericalDomain(particles), hypersphericalEquation(particles), {
    along: "rho",
    parameters: radii,
    count: wholeNumber(count, "The number of curves", 1, MOST_CHANNELS, ["count"]),
    ...others,
  });
}
