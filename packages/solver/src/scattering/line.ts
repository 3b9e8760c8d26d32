import { brief, InputError, type InputPath } from "@kantor/base";
import { evaluateField, sampleField, type CoefficientField } from "@kantor/fem";
import { adjoint, checked } from "../equation/checks.ts";
import { drivingField } from "../equation/operator.ts";
import { distinctWithin, knownLandmarks, placeInside } from "../plan/axis.ts";
import { discoverLandmarks, scanSlice, type Slice } from "../plan/slice.ts";
import type { Range } from "../problem/domain.ts";
import type { Task } from "../problem/task.ts";
import { readEnd, type End } from "./end.ts";

/** A scattering problem on a line, with all that its energies share. */
export interface Line {
  readonly task: Task;
  readonly range: Range;
  readonly landmarks: readonly number[];
  readonly ends: readonly End[];
  /** The operator is its own transpose, so that S is too. */
  readonly symmetric: boolean;
}

const NO_OPEN_END = "Scattering needs an infinite end, as in [0, inf] or [-inf, inf], and chooses its own mesh.";

/** Throws unless nothing but the incoming waves drives the solution. */
function checkEquation({ operator, ranges, axes, inside }: Task): void {
  if (axes.length > 1) {
    const along = axes[Math.max(0, ranges?.findIndex((range) => !range.every(Number.isFinite)) ?? 0)];
    const mend = `Add reduce: { along: ${along} }.`;
    throw new InputError(`Scattering in several coordinates needs a reduction. ${mend}`, ["domain"]);
  }
  if (!ranges || ranges[0].every(Number.isFinite)) throw new InputError(NO_OPEN_END, ["domain"]);
  const refuse = ({ name, path }: CoefficientField, rule: string): InputError =>
    new InputError(`In a scattering problem the ${name} must be ${rule}.`, path);
  const driven = drivingField(operator, inside);
  if (driven) throw refuse(driven, "0: the incoming waves drive it");
  const complex = operator.weight[1] ?? operator.stiffness[1];
  if (complex) throw refuse(complex, "real. Absorb with an imaginary potential");
}

/** Whether every matrix is symmetric, as far as some places show. A wrong guess costs corrections, not accuracy. */
function isSymmetric({ operator }: Task, places: readonly number[]): boolean {
  const n = operator.channels;
  const robin = operator.sides.flatMap((side) => side.robin);
  const matrices = [...operator.potential.filter((field) => field.imaginary), ...robin];
  const mirrored = (field: CoefficientField): boolean =>
    places.every((x) =>
      evaluateField(field, Float64Array.of(x), 1).every(
        (value, k, all) => !(Math.abs(value - all[(k % n) * n + Math.floor(k / n)]) > 1e-13 * Math.abs(value)),
      ),
    );
  if (operator.coupling.some((field) => field.imaginary)) return false;
  return matrices.every((field) => field.size === 1 || mirrored(field));
}

/** The lowest and the highest energy. */
export const spanOf = (energies: readonly number[]): [number, number] => [
  energies.reduce((a, b) => Math.min(a, b)),
  energies.reduce((a, b) => Math.max(a, b)),
];

/** Reads the ends for energies within `span`, which is NaN for the threshold. */
export function readLine(given: Task, span: readonly [number, number]): Line {
  checkEquation(given);
  const hermitian = adjoint(1, "Only its imaginary part may lack that symmetry.");
  const potential = checked(given.operator.potential, hermitian, true);
  const operator = { ...given.operator, potential };
  const task = { ...given, operator };
  const range = task.ranges![0];
  const slice: Slice = { operator, axis: 0, base: [0], range };
  const known = knownLandmarks(operator, 0, range, task.landmarks[0]);
  const samples = scanSlice(slice, distinctWithin([...known, 0], range));
  for (const field of [...operator.coefficients, ...potential])
    sampleField(field, Float64Array.of(placeInside(range)), 1);
  if (samples.length < 8)
    throw new InputError("The coefficients overflow in most of the domain. Rescale the equation.", ["equation"]);
  const { ratio, potential: floor } = samples.at(Number.isFinite(range[1]) ? 0 : -1)!;
  const length = 10 / Math.sqrt(Math.abs(span[1] - floor) * ratio);
  const width = length > 0 && length < Infinity ? length : 10;
  const centre = range.find(Number.isFinite) ?? 0;
  const found = discoverLandmarks(slice, Math.max(range[0], centre - width), Math.min(range[1], centre + width));
  const landmarks = distinctWithin([...known, ...found], range);
  const ends = ([0, 1] as const).flatMap((side) =>
    Number.isFinite(range[side]) ? [] : (readEnd(slice, side, samples, landmarks, span) ?? []),
  );
  return { task, range, landmarks, ends, symmetric: isSymmetric(task, [...landmarks, ...samples.map(({ x }) => x)]) };
}

/** Throws unless some channel is open at the energy, and none is about to open. */
export function checkEnergy(ends: readonly End[], energy: number, path: InputPath): void {
  for (const { thresholds, uncertainties } of ends) {
    const near = thresholds.find(
      (threshold, c) => Math.abs(energy - threshold) <= 4 * uncertainties[c] + 8 * Number.EPSILON * Math.abs(threshold),
    );
    if (near === undefined) continue;
    const lowest = ends.every((end) => end.thresholds[0] >= near);
    const other = lowest ? ' For the scattering length, give the energy as "threshold".' : "";
    throw new InputError(
      `The energy ${brief(energy)} lies at a threshold, where a wave carries no flux and S is not defined. Move it a little ${lowest ? "above" : "to either side"}.${other}`,
      path,
    );
  }
  const lowest = Math.min(...ends.map(({ thresholds }) => thresholds[0]));
  if (energy > lowest) return;
  throw new InputError(
    `No channel is open at the energy ${brief(energy)}: the lowest threshold is ${brief(lowest)}. Raise the energy above it, or solve an eigenvalue problem for the bound levels.`,
    path,
  );
}

/** The energy at which the scattering length is defined. */
export function lowestThreshold({ ends }: Line): number {
  const [lowest, next] = ends.flatMap(({ thresholds }) => thresholds).sort((a, b) => a - b);
  if (lowest !== next) return lowest;
  throw new InputError(
    `A scattering length needs one channel at the lowest threshold, but ${brief(lowest)} has several. For a symmetric potential on the whole line, solve the half-line with dirichlet and with neumann.`,
    ["energy"],
  );
}
