import { Argument, checkAccuracy, largest } from "@kantor/base/public";
import { complex, convergeSequence, type Complex, type Pass, type Step } from "@kantor/numerics/public";
import { checkAngles } from "../../momentum/amplitude/check.ts";
import { boundedList, readSolving } from "../../options.ts";
import { checkEnergy, checkSeparable, checkSystem } from "./check.ts";
import { partialWaves, separableWaves, type Request } from "./discrete.ts";
import { angularObservables, integratedCrossSections, type PartialWave } from "./observables.ts";
import { openSpins, planner } from "./plan.ts";
import type { OpticalOptions, OpticalResult, OpticalSystem, OpticalWave, SeparableWave } from "./types.ts";

const [MOST_LEVELS, ROUND_OFF] = [8, 2e-13];

/** Its values are the cross section and the analysing power by angle and level, two integrals, and then each S. */
interface OpticalPass extends Pass {
  readonly level: number;
  readonly partials: PartialWave[];
  readonly at: OpticalResult["at"];
}

const toS = ({ T }: PartialWave): Complex[][] =>
  T.map((row, a) => row.map(([re, im], b): Complex => [Number(a === b) + 2 * im, -2 * re]));

function sampleSeparable(
  request: Required<Request>,
  tolerance: number,
  level: number,
  given: unknown,
): SeparableWave[] {
  const { model, energy, separable } = request;
  const list = boundedList(new Argument(given, ["momenta"]), 1, 1000, "momenta");
  const momenta = list.map((k) => k.number(model.coulomb > 0 ? 1e-3 : 1e-8, 50));
  const planAt = planner(model, [energy, ...separable.support], tolerance, largest(momenta) / 2);
  const [coarse, fine] = [level - 1, level].map((own) => separableWaves(request, planAt(own), momenta));
  return fine.map((wave, w) => {
    const before = coarse[w].formFactors.flat(2);
    const changes = wave.formFactors.flat(2).map((h, k) => complex.distance(h, before[k]));
    return { ...wave, error: largest(changes) };
  });
}

/** Elastic and inelastic scattering by a deformed optical potential, or by its separable form. */
export function solveOptical(system: OpticalSystem, options: OpticalOptions): OpticalResult {
  const accuracy = checkAccuracy(options, 1e-6, ["energy", "angles", "separable", "linearSolver"]);
  const [model, given] = [checkSystem(system), new Argument(options)];
  const energy = checkEnergy(given.at("energy"), model);
  const separable = given.optional("separable") && checkSeparable(given.at("separable"), model);
  const checkAngle = (angle: Argument): number =>
    angle.number(0, 180) < 1e-6 && model.coulomb > 0
      ? angle.fail("Rutherford's cross section is infinite at the angle 0. Leave that angle out.")
      : (angle.value as number);
  const angles = checkAngles(given.at("angles"), 0, 180);
  angles.forEach((angle, j) => checkAngle(new Argument(angle, ["angles", j])));
  const request = { model, energy, separable, solving: readSolving(options, accuracy) };
  const planAt = planner(model, [energy, ...(separable?.support ?? [])], accuracy.tolerance);
  const spins = openSpins(model, energy);
  const integrals = 2 * angles.length * spins.length;
  const highestListed = planAt(0).highestSpin;
  const listed = (partials: PartialWave[]): PartialWave[] => partials.filter(({ spin }) => spin <= highestListed);

  function solve(level: number): OpticalPass {
    const partials = partialWaves(request, planAt(level));
    const at = angularObservables(model, energy, partials);
    const { reaction, elastic } = integratedCrossSections(model, energy, partials);
    const seen = angles.flatMap(at).flatMap(({ crossSection, analyzingPower }) => [crossSection, analyzingPower]);
    const values = [...seen, reaction, reaction + elastic, ...listed(partials).flatMap(toS).flat().flat()];
    const errors = values.map((value, index) => ROUND_OFF * Math.max(Math.abs(value), floor(index, values)));
    return { level, partials, at, values, errors };
  }

  function step(level: number): Step<OpticalPass> | undefined {
    const { edges, degree } = planAt(level);
    const channels = model.levels.reduce((count, _, n) => count + (model.spin ? 4 * n + 1 : 2 * n + 1), 0);
    const unknowns = (edges.length - 1) * degree * channels;
    const bytes = 16 * unknowns * channels * (4 * degree + 12 * (2 + (separable?.support.length ?? 0)));
    return level < MOST_LEVELS ? { unknowns, bytes, solve: () => solve(level) } : undefined;
  }

  function floor(index: number, values: readonly number[]): number {
    if (index < integrals) return index % 2;
    // A potential that absorbs nothing has a reaction cross section of 0, which has no digits.
    if (index === integrals) return 1e-3 * values[index + 1];
    // With a Coulomb force there is no total cross section to report.
    return index === integrals + 1 && model.coulomb === 0 ? 0 : 1;
  }

  const { best, errors, ...verdict } = convergeSequence({ ...accuracy, step, floor });
  const column = (all: readonly number[], level: number, part: number): number[] =>
    angles.map((_, j) => all[2 * (j * spins.length + level) + part]);
  let place = integrals + 2;
  const waves = listed(best.partials).map((partial): OpticalWave => {
    const { T, loss, ...rest } = partial;
    return { ...rest, S: toS(partial), error: Math.SQRT2 * largest(errors.slice(place, (place += 2 * T.length ** 2))) };
  });
  const deviation = largest(waves.map((wave) => wave.deviation ?? 0)).toPrecision(2);
  return {
    ...verdict,
    notes: separable
      ? [`The errors are those of the separable form. Its S matrix differs from the exact one by up to ${deviation}.`]
      : [],
    angles,
    levels: spins.map((targetSpin, n) => ({
      targetSpin,
      crossSections: column(best.values, n, 0),
      crossSectionErrors: column(errors, n, 0),
      analyzingPowers: column(best.values, n, 1),
      analyzingPowerErrors: column(errors, n, 1),
    })),
    reactionCrossSection: best.values[integrals],
    reactionCrossSectionError: errors[integrals],
    ...(model.coulomb === 0 && {
      totalCrossSection: best.values[integrals + 1],
      totalCrossSectionError: errors[integrals + 1],
    }),
    waves,
    at: (angle) => best.at(checkAngle(new Argument(angle, ["angle"]))),
    separablePotential:
      separable && ((momenta) => sampleSeparable({ ...request, separable }, accuracy.tolerance, best.level, momenta)),
  };
}
