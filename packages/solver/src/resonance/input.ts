import { Argument, InputError } from "@kantor/base";
import { evaluateField, type CoefficientField } from "@kantor/fem";
import { readComplex, type Complex } from "@kantor/numerics";
import { adjoint } from "../equation/checks.ts";
import { drivingField } from "../equation/operator.ts";
import type { Task } from "../problem/task.ts";
import { NAMES } from "./continuation.ts";
import type { InteractionRegion } from "./interaction.ts";
import type { ResonanceOptions } from "./types.ts";

const MOST_RESONANCES = 100;

export function readOptions(options: ResonanceOptions): { near: Complex; count: number } {
  const given = new Argument(options);
  const near = readComplex(given.at("near"));
  if (near[1] > 0)
    given.at("near").fail(`The imaginary part of "near" is ${near[1]}, but a resonance E - iΓ/2 has a negative one.`);
  const { angle } = options;
  if (angle !== undefined && !(typeof angle === "number" && angle >= 0.1 && angle <= 1.45))
    given.at("angle").expected("from 0.1 to 1.45, in radians");
  const element = given.optional("element");
  element?.fail("Resonances are found on meshes and elements of the solver's own. Leave the element out.");
  given.optional("continuation")?.allow(NAMES);
  return { near, count: given.optional("count")?.whole(1, MOST_RESONANCES) ?? 1 };
}

/** Throws unless the task is a homogeneous equation in coefficients on a range. */
export function checkTask({ axes, ranges, operator, inside }: Task): void {
  if (axes.length > 1 || !ranges || operator.weak) {
    throw new InputError(
      "Resonances need an equation on a line or a half-line, such as { r: [0, inf] }, with channels for any other coordinates.",
      ["domain"],
    );
  }
  const driven = drivingField(operator, inside);
  if (driven) throw new InputError(`A resonance is not driven, so the ${driven.name} must be 0.`, driven.path);
  const complex = operator.weight[1] ?? operator.stiffness[1];
  if (complex) throw new InputError(`For resonances the ${complex.name} must be real.`, complex.path);
}

const NO_CONJUGATE = "For resonances its real and imaginary parts must both be so, with no complex conjugate.";

/** Throws unless the scaled equation is complex symmetric, so that each state is its own adjoint. */
export function checkSymmetry({ slice: { operator, range }, origin, length, features }: InteractionRegion): void {
  const spread = Array.from({ length: 64 }, (_, k) => origin + length * Math.sinh((k - 31.6) / 8));
  const between = features.slice(0, 200).map((x, i) => (x + (features[i - 1] ?? origin - 1e-3 * length)) / 2);
  const inner = [...spread, ...between].filter((x) => x > range[0] && x < range[1]);
  const check = (fields: readonly CoefficientField[], sign: 1 | -1, places: readonly number[]): void => {
    const points = Float64Array.from(places);
    const symmetric = adjoint(sign, NO_CONJUGATE);
    for (const field of fields) {
      const values = evaluateField(field, points, points.length).map((value) => (Number.isFinite(value) ? value : 0));
      symmetric({ ...field, imaginary: false }, values, points, points.length);
    }
  };
  check(operator.potential, 1, inner);
  check(operator.coupling, -1, inner);
  const robin = operator.sides.flatMap((side) => side.robin);
  check(robin, 1, range.filter(Number.isFinite));
}
