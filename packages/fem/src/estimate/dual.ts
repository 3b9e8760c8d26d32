import { cellAction, cellLoad } from "../cell/action.ts";
import { cellIntegrals, massWeights, type DiscreteProblem } from "../cell/discrete.ts";
import { cellEnergies } from "../cell/energy.ts";
import { cellCoefficients, type Vector } from "../dofs/vectors.ts";
import type { LocalErrors } from "./indicators.ts";
import { bandEnergies, decayOf, directionCount, highestModes, safetyFactor } from "./modes.ts";
import { QUADRATURE_SAFETY } from "./rayleigh.ts";
import { inverseInequality, remoteness, SUM_ROUNDING } from "./round-off.ts";

export interface DualErrors {
  /** One function for each dual solution. */
  readonly local: LocalErrors;
  /** The round-off for each dual solution. */
  readonly noise: number[];
  /** The largest pointwise error, as one function. */
  readonly pointwise: LocalErrors;
}

/**
 * If A z = J, the error of J(u) is a(u - u_h, z - z_h), which on each cell is at most the product of the two errors in
 * the energy norm (Becker and Rannacher 2001). Without `estimate` only the round-off is found.
 */
export function dualErrors(
  discrete: DiscreteProblem,
  solution: Vector,
  duals: readonly Vector[],
  estimate: boolean,
): DualErrors {
  const { operator, space } = discrete;
  const { mesh, channels } = space;
  const n = duals.length;
  const width = space.parts * channels;
  const directions = directionCount(mesh);
  const table = (count: number): LocalErrors => {
    const length = estimate ? mesh.cellCount * directions * count : 0;
    return { errors: new Float64Array(length), decays: new Float64Array(length) };
  };
  const [local, pointwise] = [table(n), table(1)];
  const noise = duals.map(() => 0);
  const zeros = new Array<number>(n + 1).fill(0);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const all = cellCoefficients(space, cell, [solution, ...duals]);
    const integrals = cellIntegrals(discrete, cell, "form");
    const weights = massWeights(operator, integrals[0].mapped);
    const { kinetic, magnitude, mass } = cellEnergies(space, integrals, weights, all);
    const size = (v: number): number => Math.sqrt(Math.abs(kinetic[v]) + magnitude[v]);
    const steepest = inverseInequality(integrals[0], weights, space.elements[cell].degree);
    const crossed = (a: number, b: number): number => Math.sqrt(Math.abs(steepest * mass[a] * kinetic[b]));
    const units = SUM_ROUNDING + (operator.constant ? 0 : 2 * remoteness(integrals[0].mapped));
    const rounding = duals.map(
      (_, v) => Number.EPSILON * (units * size(0) * size(v + 1) + 2 * (crossed(0, v + 1) + crossed(v + 1, 0))),
    );
    rounding.forEach((value, v) => (noise[v] += value));
    if (!estimate) continue;

    const own = cellCoefficients(space, cell, [solution]);
    const misfit = duals.map(() => 0);
    if (!operator.constant || !integrals[0].mapped.affine) {
      const [plain, rich] = [false, true].map((which) => [
        cellLoad(discrete, cell, which),
        cellAction(discrete, cell, own, which),
      ]);
      const change = own.map((_, k) => rich[0][k] - plain[0][k] - (rich[1][k] - plain[1][k]));
      duals.forEach((_, v) => {
        const sums = [0, 0, 0, 0];
        let scale = 0;
        change.forEach((value, k) => {
          const [row, part] = [Math.floor(k / width), Math.floor((k % width) / channels)];
          for (let other = 0; other < space.parts; other++) {
            const z = all[(row * (n + 1) + v + 1) * width + other * channels + (k % channels)];
            sums[2 * part + other] += value * z;
            scale += Math.abs(z) * (Math.abs(rich[0][k]) + Math.abs(rich[1][k]));
          }
        });
        misfit[v] =
          QUADRATURE_SAFETY *
          Math.max(0, Math.hypot(sums[0] - sums[3], sums[1] + sums[2]) - rounding[v] - 4 * Number.EPSILON * scale);
      });
    }

    const bands = Array.from({ length: directions }, (_, a) =>
      bandEnergies(discrete, cell, integrals, weights, all, a, zeros),
    );
    const dual = duals.map((_, v) =>
      [0, 1].map((band) => bands.reduce((sum, energies) => sum + energies[band][v + 1], 0)),
    );
    const total = bands.reduce((sum, [top]) => sum + top[0], 0);
    bands.forEach(([top, below], a) => {
      const place = cell * directions + a;
      const decay = decayOf(top[0], below[0]);
      for (let v = 0; v < n; v++) {
        const joint = safetyFactor(Math.sqrt(decay * decayOf(dual[v][0], dual[v][1])), mesh.dimension);
        const tail = total > 0 ? joint * top[0] * Math.sqrt(dual[v][0] / total) : 0;
        local.errors[place * n + v] = tail + misfit[v] / directions;
        local.decays[place * n + v] = misfit[v] > directions * tail ? 1 : decay;
      }
      const highest = highestModes(space.elements[cell], own, a, 0).reduce(
        (most, value) => Math.max(most, Math.abs(value)),
        0,
      );
      pointwise.errors[place] = highest * Math.sqrt(safetyFactor(decay, 1)) * directions;
      pointwise.decays[place] = decay;
    });
  }
  return { local, noise, pointwise };
}
