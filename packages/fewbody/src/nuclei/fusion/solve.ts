import { InputError } from "@kantor/base/public";
import { checkSystem, readOptions } from "./check.ts";
import { fusionModel, type FusionModel } from "./model/model.ts";
import { outgoingWaves } from "./radial/waves.ts";
import { refine } from "./refine.ts";
import { seriesNotes } from "./series.ts";
import type { Barrier, FusionOptions, FusionResult, FusionSystem } from "./types.ts";

function findBarrier({ bare, matchingRadius }: FusionModel): Barrier {
  const barrier = bare.barrier();
  if (!barrier) {
    throw new InputError(
      "The potential has no pocket: the Coulomb repulsion wins at every distance. Make it deeper, wider or less diffuse.",
      ["potential", "depth"],
    );
  }
  if (matchingRadius > barrier.radius) return barrier;
  throw new InputError(
    `The matching radius ${matchingRadius} fm lies inside the barrier at ${barrier.radius.toFixed(2)} fm. Take 30 fm or more.`,
    ["matchingRadius"],
  );
}

/** A guess at the last l that counts: the one whose barrier, even as the couplings lower it, is well above the energy. */
function lastWave({ bare }: FusionModel, { radius, height, curvature }: Barrier, energy: number): number {
  const room = Math.max(0, energy - height) + 3 * curvature + height / 20;
  return Math.min(200, Math.ceil(radius * Math.sqrt(bare.scale * room)));
}

/**
 * Fusion cross sections of two nuclei by coupled channels, in the model of CCFULL: whatever passes the barrier is
 * absorbed by an incoming-wave condition in the pocket. Check `converged` and `notes` before using the values.
 */
export function solveFusion(system: FusionSystem, options: FusionOptions): FusionResult {
  checkSystem(system);
  const settings = readOptions(options);
  const { energies, inner, memory } = settings;
  const { projectile, target } = system;
  const model = fusionModel(system);
  const barrier = findBarrier(model);
  const ascending = [...new Set(energies)].sort((a, b) => a - b);
  const edge = model.matrix(model.matchingRadius);
  const beams = ascending
    .map((energy) => model.bare.scale * energy)
    .map((energy) => ({ energy, outgoing: outgoingWaves(model, edge, energy) }));
  const stride = projectile.mass === target.mass && projectile.charge === target.charge ? 2 : 1;

  const expected = lastWave(model, barrier, ascending.at(-1)!);
  const task = { model, beams, inner, stride, memory };
  const { sums, firstSeries, reason, unknowns } = refine(task, { ...settings, energies: ascending }, expected);
  const places = energies.map((energy) => ascending.indexOf(energy));
  return {
    converged: reason === undefined,
    ...(reason && { reason }),
    energies,
    crossSections: places.map((k) => sums[k].best.series.sum),
    errors: places.map((k) => sums[k].errors[0]),
    meanSpins: places.map((k) => sums[k].best.series.meanSpin),
    meanSpinErrors: places.map((k) => sums[k].errors[1]),
    partialCrossSections: places.map((k) => sums[k].best.series.terms),
    omitted: places.map((k) => firstSeries[k].omitted),
    barrier,
    channels: model.channels,
    unknowns,
    notes: seriesNotes(ascending, firstSeries),
  };
}
