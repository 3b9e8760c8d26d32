import { Argument, checkAccuracy, reportProgress, sum } from "@kantor/base/public";
import { convergeSequence, type Pass, type Step } from "@kantor/numerics/public";
import { checkAngles, checkMomentum } from "../../momentum/amplitude/check.ts";
import { SCATTERING } from "../../momentum/amplitude/demands.ts";
import { planGrids, type AmplitudeGrid } from "../../momentum/amplitude/plan.ts";
import { solveRescattering, stationaryBytes } from "../../momentum/amplitude/stationary.ts";
import { MILLIBARNS } from "../constants.ts";
import { checkNucleons, DIRECTION_OPERATORS } from "./operators.ts";
import { OPERATOR_DEGREE, spinSectors } from "./sectors.ts";
import type { NucleonNucleonOptions, NucleonNucleonResult, NucleonObservables, NucleonSystem } from "./types.ts";
import { observables, wolfensteinAmplitudes } from "./wolfenstein.ts";

const ISOSPINS = [0, 1] as const;

/** At each angle: the cross section, two spin observables, and the parts of five amplitudes. */
const EACH = 13;

/** Above this energy in the centre-of-mass frame, in MeV, pions are made. */
const PION_THRESHOLD = 138;

interface NucleonPass extends Pass {
  at(angle: number): NucleonObservables;
}

const valuesOf = ({ crossSection, analyzingPower, depolarization, amplitudes }: NucleonObservables): number[] => [
  crossSection,
  analyzingPower,
  depolarization,
  ...Object.values(amplitudes).flat(),
];

/** What an error of M, as the root of tr δM δM†/4, does to `valuesOf`. */
function errorsOf(crossSection: number, error: number): number[] {
  const size = Math.sqrt(crossSection / MILLIBARNS);
  const spin = error && (4 * error) / Math.max(size, 2 * error);
  return [MILLIBARNS * error * (2 * size + error), spin, spin, ...new Array<number>(EACH - 3).fill(error)];
}

/** Neutron-proton scattering, from the equation for the six operators of the T matrix in vector variables. */
export function solveNucleonNucleon(system: NucleonSystem, options: NucleonNucleonOptions): NucleonNucleonResult {
  const accuracy = checkAccuracy(options, 1e-4, ["energy", "angles"]);
  const { kinetic, interactions } = checkNucleons(system, ISOSPINS);
  const k = checkMomentum(new Argument(options).at("energy"), kinetic, interactions[0].range);
  const angles = checkAngles(new Argument(options).at("angles"), 0, 180);
  reportProgress("choosing the grids");
  const gridAt = planGrids(interactions, k, accuracy.tolerance);

  function solve(grid: AmplitudeGrid): NucleonPass {
    const parts = ISOSPINS.map((isospin) => ({
      isospin,
      force: interactions[isospin].between([k]),
      rescattering: solveRescattering(interactions[isospin], spinSectors(isospin), k, grid, OPERATOR_DEGREE),
    }));
    const at = (angle: number): NucleonObservables =>
      observables(wolfensteinAmplitudes(parts, (angle * Math.PI) / 180));
    const left = sum(parts.flatMap(({ rescattering }) => rescattering.map(({ error }) => error)));
    const error = grid.unresolved() - SCATTERING * left;
    const seen = angles.map(at);
    return {
      at,
      values: [...seen.flatMap(valuesOf), at(0).amplitudes.a[1]],
      errors: [...seen.flatMap(({ crossSection }) => errorsOf(crossSection, error)), error],
    };
  }

  function step(level: number): Step<NucleonPass> | undefined {
    const grid = gridAt(level);
    if (!grid) return undefined;
    const bytes = stationaryBytes(grid, DIRECTION_OPERATORS.length, 3);
    return { unknowns: 6 * (grid.count + 1) * grid.half, bytes, solve: () => solve(grid) };
  }

  function floor(index: number, values: readonly number[]): number {
    const place = index % EACH;
    return place === 0 ? 0 : place < 3 ? 1 : Math.sqrt(values[index - place] / (2 * MILLIBARNS));
  }

  const { best, errors, ...verdict } = convergeSequence({ ...accuracy, step, floor, caution: 0.5 });
  const column = (all: readonly number[], place: number): number[] => angles.map((_, j) => all[EACH * j + place]);
  const optical = (4 * Math.PI * MILLIBARNS) / k;
  const isInelastic = system.force === "av18" && options.energy > PION_THRESHOLD;
  return {
    ...verdict,
    notes: isInelastic ? ["Argonne v18 makes no pions, and was fitted up to 175 MeV in the centre-of-mass frame."] : [],
    angles,
    crossSections: column(best.values, 0),
    crossSectionErrors: column(errors, 0),
    analyzingPowers: column(best.values, 1),
    analyzingPowerErrors: column(errors, 1),
    depolarizations: column(best.values, 2),
    depolarizationErrors: column(errors, 2),
    amplitudes: angles.map((angle) => best.at(angle).amplitudes),
    amplitudeErrors: angles.map((_, j) => Math.SQRT2 * Math.max(...errors.slice(EACH * j + 3, EACH * (j + 1)))),
    totalCrossSection: optical * best.values.at(-1)!,
    totalCrossSectionError: optical * errors.at(-1)!,
    at: (angle) => best.at(new Argument(angle, ["angle"]).number(0, 180)),
  };
}
