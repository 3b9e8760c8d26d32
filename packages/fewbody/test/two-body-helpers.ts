import { Argument } from "@kantor/base";
import { continuedFraction } from "@kantor/numerics";
import { expect } from "vitest";
import { outgoingPropagator, plainPropagator } from "../src/momentum/mesh.ts";
import { checkPotential } from "../src/momentum/potential/check.ts";
import { scalesOf } from "../src/momentum/two-body/equation/mesh.ts";
import { solveT } from "../src/momentum/two-body/equation/solve.ts";
import { potentialMatrix } from "../src/momentum/two-body/wave.ts";

export const exponential = (r) => -2 * Math.exp(-r);
export const yukawa = (strength, decay = 1) => ({ yukawa: [{ strength, decay }] });
export const yamaguchi = (strength, beta) => ({
  separable: [{ strength, formFactor: (p) => 1 / (p * p + beta * beta) }],
});

/** Agreement with a printed number to 1.5 units of its last digit: one for its own error, and half for rounding. */
export function expectDigits(value, printed) {
  const unit = 10 ** -(printed.split(".")[1]?.length ?? 0);
  expect(Math.abs(value - Number(printed)), `${value} against ${printed}`).toBeLessThan(1.5 * unit);
}

export const phaseGap = (a, b) => Math.abs(a - b - Math.PI * Math.round((a - b) / Math.PI));

export function waveOf(given, k, kinetic = 1) {
  const potential = checkPotential(new Argument(given));
  return { ...scalesOf([potential], kinetic), potential, kinetic, l: 0, k, target: 1e-9 };
}

/** V and G₀ on a given mesh, as a paper has them. */
export function discretise(wave, mesh) {
  const { points, real, imaginary } = outgoingPropagator(mesh, wave.k);
  const scale = (weights) => weights.map((weight) => (2 / Math.PI) * weight);
  return {
    mesh,
    green: { points, real: scale(real), imaginary: scale(imaginary) },
    matrix: potentialMatrix(wave, points),
  };
}

/** t on shell from the given complex energies. */
export function continued({ mesh, matrix }, energies, points, target) {
  const last = mesh.points.length;
  const values = energies.map((energy) => {
    const { real, imaginary } = plainPropagator(mesh, energy);
    const weigh = (weight) => (2 / Math.PI) * weight;
    const { re, im } = solveT(matrix, { real: real.map(weigh), imaginary: imaginary.map(weigh) }, [last]);
    return [re[last], im[last]];
  });
  return continuedFraction(points, values).at(target);
}

/** V from one list of momenta to another. */
export function potentialBlock(wave, rows, columns) {
  const n = rows.length + columns.length;
  const all = potentialMatrix(wave, [...rows, ...columns]);
  return all.filter((_, at) => at < rows.length * n && at % n >= rows.length);
}
