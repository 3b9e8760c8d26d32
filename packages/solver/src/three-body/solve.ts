import { reportProgress } from "@kantor/base";
import { solveHyperspherical } from "./hyperspherical/solve.ts";
import { solvePerimetric } from "./perimetric/solve.ts";
import { readRequest } from "./request.ts";
import { readParticles } from "./system.ts";
import type { ThreeBodyOptions, ThreeBodyResult, ThreeBodySystem } from "./types.ts";

/** The bound levels of three charged particles with total angular momentum 0, in atomic units. */
export function solveThreeBody(system: ThreeBodySystem, options: ThreeBodyOptions = {}): ThreeBodyResult {
  const request = readRequest(options, readParticles(system));
  const { method = options.channels === undefined ? "perimetric" : "hyperspherical" } = options;
  reportProgress(`the ${method} method`);
  return (method === "perimetric" ? solvePerimetric : solveHyperspherical)(request);
}
