import { Argument, checkAccuracy, largest, LimitError, remember, reportProgress, sum } from "@kantor/base/public";
import { complex, convergeSequence, type Complex, type Pass, type Step } from "@kantor/numerics/public";
import { checkKinetic, checkPotential, unitNotes } from "../potential/check.ts";
import { checkAngles, checkMomentum, checkPacket } from "./check.ts";
import { SCATTERING } from "./demands.ts";
import { SCALAR_SECTORS } from "./directions.ts";
import { scalarInteraction } from "./interaction.ts";
import { valuesOf } from "./kernel.ts";
import { planPacket } from "./packet-plan.ts";
import { marchPacket } from "./packet.ts";
import { planGrids } from "./plan.ts";
import { solveRescattering, stationaryBytes, type Rescattering } from "./stationary.ts";
import type { AmplitudeOptions, AmplitudeResult, AmplitudeSystem } from "./types.ts";

const { modulus, plus, scaled } = complex;

/** The most unknowns of one parity in a march, whose matrix is factorised. */
const MOST_MARCHED = 5000;

interface AmplitudePass extends Pass {
  at(cosine: number): Complex;
}

/** The scattering amplitude f(θ) of a short-range potential, from an equation in the size and the direction of the momentum. */
export function solveAmplitude(system: AmplitudeSystem, options: AmplitudeOptions): AmplitudeResult {
  const [pair, given] = [new Argument(system).allow(["potential", "kinetic"]), new Argument(options)];
  const accuracy = checkAccuracy(options, 1e-6, ["energy", "cosines", "method", "packet"]);
  const [potential, kinetic] = [checkPotential(pair.at("potential")), checkKinetic(pair)];
  const k = checkMomentum(given.at("energy"), kinetic, potential.range);
  const cosines = checkAngles(given.at("cosines"), -1, 1);
  const method = given.optional("method")?.keyword(["stationary", "packet"] as const) ?? "stationary";
  const packet = checkPacket(given, k, accuracy.tolerance);
  reportProgress("choosing the grids");

  const interaction = scalarInteraction(potential, kinetic);
  const gridAt = planGrids([interaction], k, accuracy.tolerance);
  const born = interaction.between([k]);

  function pass(sectors: Rescattering[], unresolved: number): AmplitudePass {
    function at(cosine: number): Complex {
      const [first] = valuesOf(born, 0, 0, cosine);
      return scaled(sectors.map((sector) => sector.at(cosine)[0]).reduce(plus, [first, 0]), SCATTERING);
    }
    const error = unresolved - SCATTERING * sum(sectors.map((sector) => sector.error));
    const values = [...cosines, 1].flatMap(at);
    return { at, values, errors: values.map(() => error) };
  }

  function step(level: number): Step<AmplitudePass> | undefined {
    const grid = gridAt(level);
    if (!grid) return undefined;
    if (method === "stationary") {
      const solve = (): AmplitudePass =>
        pass(solveRescattering(interaction, SCALAR_SECTORS, k, grid), grid.unresolved());
      return { unknowns: (grid.count + 1) * grid.half, bytes: stationaryBytes(grid), solve };
    }
    const plan = planPacket(potential, k, packet, grid, level);
    const unknowns = plan.count * grid.half;
    const solve = (): AmplitudePass => pass(marchPacket(potential, kinetic, k, grid, plan), grid.unresolved());
    if (unknowns <= MOST_MARCHED && plan.arrival <= MOST_MARCHED) return { unknowns, bytes: plan.bytes, solve };
    if (level > 2) return undefined;
    throw new LimitError(
      `The packet takes ${unknowns} unknowns and ${2 * plan.arrival} steps, and the limits are ${MOST_MARCHED} and ${2 * MOST_MARCHED}. Loosen the tolerance, or use the stationary method.`,
      ["method"],
    );
  }

  const sizeAt = (values: readonly number[], j: number): number => Math.hypot(values[2 * j], values[2 * j + 1]);
  const largestOf = new WeakMap<readonly number[], number>();
  function floor(index: number, values: readonly number[]): number {
    const most = remember(largestOf, values, () => largest([...cosines, 1].map((_, j) => sizeAt(values, j))));
    // The two parts of an amplitude share its tolerance.
    return Math.max(sizeAt(values, index >> 1), Math.min(1, most)) * Math.SQRT1_2;
  }
  // A Yukawa core converges by a steady factor near 1/2, which other errors can hide in the first passes.
  const caution = method === "packet" ? 1 : 0.5;
  const { best, errors: parts, ...verdict } = convergeSequence({ ...accuracy, step, floor, caution });
  const amplitudes = cosines.map(best.at);
  const errors = cosines.map((_, j) => sizeAt(parts, j));
  return {
    ...verdict,
    notes: unitNotes(pair),
    method,
    cosines,
    amplitudes,
    errors,
    crossSections: amplitudes.map((f) => modulus(f) ** 2),
    crossSectionErrors: amplitudes.map((f, j) => errors[j] * (2 * modulus(f) + errors[j])),
    totalCrossSection: (4 * Math.PI * best.values.at(-1)!) / k,
    totalCrossSectionError: (4 * Math.PI * parts.at(-1)!) / k,
    at: (cosine) => best.at(new Argument(cosine, ["cosine"]).number(-1, 1)),
  };
}
