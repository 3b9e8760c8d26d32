import { cellIntegrals, massWeights, type CellIntegral, type DiscreteProblem } from "../assembly/discrete.ts";
import { addCompensated, cellEnergies, type Energies } from "../assembly/energy.ts";
import { touchesJump } from "../dofs/patches.ts";
import { cellCoefficients, type Vector } from "../dofs/vectors.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";
import { recycler } from "../quadrature/scratch.ts";
import type { LocalErrors } from "./indicators.ts";
import { decayOf, directionCount, highestModes, safetyFactor } from "./modes.ts";

/** The difference between two quadrature rules is taken this many times, as the better one has an error too. */
export const QUADRATURE_SAFETY = 5;

/** Consecutive eigenpairs of a discrete problem: those of the window, and a guard on each side. */
export interface DiscreteEigenpairs {
  readonly values: number[];
  readonly residuals: number[];
  readonly vectors: Vector[];
  /** How many levels lie below the first. */
  readonly first: number;
}

/** Levels with their Rayleigh quotients as values, in ascending order. */
export interface Quotients extends DiscreteEigenpairs {
  readonly kinetic: number[];
  /** Algebraic and round-off errors, which no refinement removes. */
  readonly noise: number[];
  /** The part of the local errors that may have lowered a level. */
  readonly quadrature: number[];
  readonly local: LocalErrors;
}

/** The energies of bands 0 and 1 along a direction, for functions near the given levels. */
export function bandEnergies(
  { space }: DiscreteProblem,
  cell: number,
  integrals: CellIntegral[],
  weights: Float64Array,
  coefficients: Float64Array,
  direction: number,
  levels: readonly number[],
): Float64Array[] {
  return ([0, 1] as const).map((band) => {
    const { kinetic, potential, mass } = cellEnergies(
      space,
      integrals,
      weights,
      highestModes(space.elements[cell], coefficients, direction, band),
    );
    return kinetic.map((energy, v) => Math.abs(energy) + Math.abs(potential[v] - levels[v] * mass[v]));
  });
}

/** The kinetic energy of the wildest function of unit norm on a cell: errors ε in the values give derivatives of this size. */
export function inverseInequality({ mapped, terms }: CellIntegral, weights: Float64Array, degree: number): number {
  const sum = (values: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
    return total;
  };
  const diagonal = terms.filter(({ test, trial }) => test > 0 && test === trial);
  const order = diagonal.some(({ test }) => test > mapped.dimension) ? 2 : 1;
  return (diagonal.reduce((total, { values }) => total + sum(values), 0) / sum(weights)) * degree ** (2 * order);
}

/** |x| over the size of the cell. Points, and the places of jumps, are rounded to ε times this share of it. */
export function remoteness({ dimension: d, inverse, points, count }: MappedRule): number {
  let share = 0;
  for (let k = 0; k < d * d; k++)
    share += Math.abs(inverse[k]) * Math.max(Math.abs(points[k % d]), Math.abs(points[(count - 1) * d + (k % d)]));
  return share;
}

/**
 * Takes each level anew as the Rayleigh quotient of its state, from values and gradients at quadrature points; the
 * round-off of the matrices then enters squared. With `estimate`, also finds the error of the discretisation.
 */
export function rayleighQuotients(discrete: DiscreteProblem, levels: DiscreteEigenpairs, estimate: boolean): Quotients {
  const { operator, space } = discrete;
  const { mesh } = space;
  const n = levels.values.length;
  const directions = directionCount(mesh);
  const length = estimate ? mesh.cellCount * directions * n : 0;
  const local = { errors: new Float64Array(length), decays: new Float64Array(length) };
  // Energies are summed as differences from the level.
  const [shift, lost, plainShift, mass, kinetic, units, variance, quadrature] = Array.from(
    { length: 8 },
    () => new Float64Array(n),
  );
  const [rounding, scatter] = [new Float64Array(n), new Float64Array(n)];
  const recycle = recycler();
  for (let cell = 0; cell < mesh.cellCount && n > 0; cell++) {
    const allocate = recycle();
    const coefficients = cellCoefficients(space, cell, levels.vectors, allocate);
    const integrate = (
      rich: boolean,
    ): { integrals: CellIntegral[]; weights: Float64Array; energies: Energies; excess: Float64Array } => {
      const integrals = cellIntegrals(discrete, cell, "form", rich, allocate);
      const weights = massWeights(operator, integrals[0].mapped);
      const energies = cellEnergies(space, integrals, weights, coefficients);
      const excess = allocate(n);
      for (let v = 0; v < n; v++)
        excess[v] = energies.kinetic[v] + energies.potential[v] - levels.values[v] * energies.mass[v];
      return { integrals, weights, energies, excess };
    };
    const plain = integrate(false);
    const rich = estimate && (!operator.constant || !plain.integrals[0].mapped.affine) ? integrate(true) : plain;
    const wildest = inverseInequality(rich.integrals[0], rich.weights, space.elements[cell].degree);
    const remote = operator.constant ? 0 : remoteness(rich.integrals[0].mapped);
    // A misplaced jump shifts a level outright, but misplaced points average out.
    const jitter = remote < 100 || touchesJump(mesh, cell, operator.coefficients) ? 2 * remote : 0;
    for (let v = 0; v < n; v++) {
      const energy = Math.abs(rich.energies.kinetic[v]);
      const force = energy + Math.abs(rich.excess[v] - rich.energies.kinetic[v]);
      scatter[v] = jitter > 0 ? 0 : (4 * remote * force) / Math.sqrt(rich.weights.length);
      // Round-off in units of ε: of the sums, of the derivatives, and of the places of the points.
      const cancelled = wildest * rich.energies.mass[v];
      const derivatives = Math.sqrt(energy * cancelled) / 2 + 16 * Number.EPSILON * cancelled;
      rounding[v] = 8 * (energy + rich.energies.magnitude[v]) + derivatives + jitter * force;
      addCompensated(shift, lost, v, rich.excess[v]);
      plainShift[v] += plain.excess[v];
      mass[v] += rich.energies.mass[v];
      kinetic[v] += rich.energies.kinetic[v];
      units[v] += rounding[v];
      variance[v] += scatter[v] ** 2;
    }
    if (!estimate) continue;
    const misfit = rich.excess.map(
      (value, v) =>
        QUADRATURE_SAFETY *
        Math.max(0, Math.abs(value - plain.excess[v]) - Number.EPSILON * (rounding[v] + scatter[v])),
    );
    misfit.forEach((value, v) => (quadrature[v] += value));
    for (let direction = 0; direction < directions; direction++) {
      const [top, below] = bandEnergies(
        discrete,
        cell,
        plain.integrals,
        plain.weights,
        coefficients,
        direction,
        levels.values,
      );
      for (let v = 0, at = (cell * directions + direction) * n; v < n; v++, at++) {
        const decay = decayOf(top[v], below[v]);
        const tail = top[v] * safetyFactor(decay, mesh.dimension);
        local.errors[at] = tail + misfit[v] / directions;
        local.decays[at] = misfit[v] > directions * tail ? 1 : decay;
      }
    }
  }

  const values = levels.values.map((value, v) => value + shift[v] / mass[v]);
  // A perturbation δ of the matrices mixes two states by δ / gap, and so moves their quotients by δ² / gap, δ at most.
  const moved = values.map((_, v) => Math.abs(plainShift[v] / mass[v]));
  const noise = values.map((value, v) => {
    let mixing = 0;
    for (let other = Math.max(0, v - 8); other < Math.min(n, v + 9); other++) {
      const coupling = 2 * Math.max(moved[v], Math.sqrt(moved[v] * moved[other]));
      const gap = other === v ? Math.max(Math.abs(kinetic[v]), values[n - 1] - value) : Math.abs(value - values[other]);
      if (coupling > 0) mixing = Math.max(mixing, coupling ** 2 / Math.max(gap, coupling));
    }
    // The kinetic energy of a state that is constant but for round-off is all error.
    if (Math.abs(kinetic[v]) < 1e-22 * (values[n - 1] - value)) mixing += Math.abs(kinetic[v]);
    return (
      levels.residuals[v] + 2 * mixing + Number.EPSILON * (units[v] + Math.sqrt(variance[v]) + 2 * Math.abs(value))
    );
  });
  levels.vectors.forEach(({ parts }, v) => {
    for (const x of parts) for (let i = 0, scale = 1 / Math.sqrt(mass[v]); i < x.length; i++) x[i] *= scale;
  });

  const order = values.map((_, v) => v).sort((a, b) => values[a] - values[b]);
  const sorted = <T>(list: ArrayLike<T>): T[] => order.map((v) => list[v]);
  const inOrder = (table: Float64Array): Float64Array => table.map((_, k) => table[k - (k % n) + order[k % n]]);
  return {
    first: levels.first,
    values: sorted(values),
    residuals: sorted(levels.residuals),
    vectors: sorted(levels.vectors),
    kinetic: sorted(kinetic),
    noise: sorted(noise),
    quadrature: sorted(quadrature),
    local: { errors: inOrder(local.errors), decays: inOrder(local.decays) },
  };
}
