import { cellIntegrals, massWeights, type CellIntegral, type DiscreteProblem } from "../cell/discrete.ts";
import { addCompensated, cellEnergies, type Energies } from "../cell/energy.ts";
import { touchesJump } from "../dofs/patches.ts";
import { cellCoefficients, type Vector } from "../dofs/vectors.ts";
import { recycler } from "../quadrature/scratch.ts";
import type { LocalErrors } from "./indicators.ts";
import { bandEnergies, decayOf, directionCount, safetyFactor } from "./modes.ts";
import { inverseInequality, remoteness, SUM_ROUNDING } from "./round-off.ts";

/** The difference between two quadrature rules is taken this many times, as the better one has an error too. */
export const QUADRATURE_SAFETY = 5;

/** Consecutive eigenpairs of a discrete problem: those of the window, and a guard on each side. */
export interface DiscreteEigenpairs {
  readonly values: number[];
  readonly residuals: number[];
  readonly vectors: Vector[];
  /** How many eigenvalues lie below the first. */
  readonly first: number;
}

/** Eigenpairs with their Rayleigh quotients as values, in ascending order. */
export interface Quotients extends DiscreteEigenpairs {
  readonly kinetic: number[];
  /** Algebraic and round-off errors, which no refinement removes. */
  readonly noise: number[];
  /** The part of the local errors that may have lowered an eigenvalue. */
  readonly quadrature: number[];
  readonly local: LocalErrors;
}

/** Eigenvalues this many places apart, or fewer, are tried for mixing. */
const MIXING_REACH = 8;
/** An energy below this share of the spread of all eigenvalues is zero but for round-off. */
export const ZERO_ENERGY = 1e-22;
/** A cell within this many of its own sizes from 0 counts as if all its points were misplaced alike. */
const NEAR_ORIGIN = 100;

/**
 * A perturbation δ of the matrices mixes two eigenfunctions by δ / gap, and so moves their quotients by δ² / gap, and
 * by δ at most. `moved` are the distances of the quotients from the matrices' own eigenvalues, which measure δ.
 */
function mixingError(values: readonly number[], moved: readonly number[], kinetic: number, v: number): number {
  const spread = values.at(-1)! - values[v];
  let mixing = 0;
  for (let other = Math.max(0, v - MIXING_REACH); other <= Math.min(values.length - 1, v + MIXING_REACH); other++) {
    const coupling = 2 * Math.max(moved[v], Math.sqrt(moved[v] * moved[other]));
    const gap = other === v ? Math.max(kinetic, spread) : Math.abs(values[v] - values[other]);
    if (coupling > 0) mixing = Math.max(mixing, coupling ** 2 / Math.max(gap, coupling));
  }
  // The kinetic energy of a function that is constant but for round-off is all error.
  return kinetic < ZERO_ENERGY * spread ? mixing + kinetic : mixing;
}

/**
 * Takes each eigenvalue anew as a Rayleigh quotient, from values and gradients at quadrature points; the
 * round-off of the matrices then enters squared. With `estimate`, also finds the error of the discretisation.
 */
export function rayleighQuotients(discrete: DiscreteProblem, pairs: DiscreteEigenpairs, estimate: boolean): Quotients {
  const { operator, space } = discrete;
  const { mesh } = space;
  const n = pairs.values.length;
  const directions = directionCount(mesh);
  const length = estimate ? mesh.cellCount * directions * n : 0;
  const local = { errors: new Float64Array(length), decays: new Float64Array(length) };
  // Energies are summed as differences from the eigenvalue.
  const [shift, lost, plainShift, mass, kinetic, units, variance, quadrature] = Array.from(
    { length: 8 },
    () => new Float64Array(n),
  );
  const [rounding, scatter] = [new Float64Array(n), new Float64Array(n)];
  const recycle = recycler();
  for (let cell = 0; cell < mesh.cellCount && n > 0; cell++) {
    const allocate = recycle();
    const coefficients = cellCoefficients(space, cell, pairs.vectors, allocate);
    const integrate = (
      rich: boolean,
    ): { integrals: CellIntegral[]; weights: Float64Array; energies: Energies; excess: Float64Array } => {
      const integrals = cellIntegrals(discrete, cell, "form", rich, allocate);
      const weights = massWeights(operator, integrals[0].mapped);
      const energies = cellEnergies(space, integrals, weights, coefficients);
      const excess = allocate(n);
      for (let v = 0; v < n; v++)
        excess[v] = energies.kinetic[v] + energies.potential[v] - pairs.values[v] * energies.mass[v];
      return { integrals, weights, energies, excess };
    };
    const plain = integrate(false);
    const rich = estimate && (!operator.constant || !plain.integrals[0].mapped.affine) ? integrate(true) : plain;
    const steepest = inverseInequality(rich.integrals[0], rich.weights, space.elements[cell].degree);
    const remote = operator.constant ? 0 : remoteness(rich.integrals[0].mapped);
    // A misplaced jump shifts an eigenvalue outright, but misplaced points average out.
    const jitter = remote < NEAR_ORIGIN || touchesJump(mesh, cell, operator.coefficients) ? 2 * remote : 0;
    for (let v = 0; v < n; v++) {
      const energy = Math.abs(rich.energies.kinetic[v]);
      const force = energy + Math.abs(rich.excess[v] - rich.energies.kinetic[v]);
      scatter[v] = jitter > 0 ? 0 : (4 * remote * force) / Math.sqrt(rich.weights.length);
      // Round-off in units of ε: of the sums, of the derivatives, and of the places of the points.
      const cancelled = steepest * rich.energies.mass[v];
      const derivatives = Math.sqrt(energy * cancelled) / 2 + 16 * Number.EPSILON * cancelled;
      rounding[v] = SUM_ROUNDING * (energy + rich.energies.magnitude[v]) + derivatives + jitter * force;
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
        pairs.values,
      );
      for (let v = 0, at = (cell * directions + direction) * n; v < n; v++, at++) {
        const decay = decayOf(top[v], below[v]);
        const tail = top[v] * safetyFactor(decay, mesh.dimension);
        local.errors[at] = tail + misfit[v] / directions;
        local.decays[at] = misfit[v] > directions * tail ? 1 : decay;
      }
    }
  }

  const values = pairs.values.map((value, v) => value + shift[v] / mass[v]);
  const moved = values.map((_, v) => Math.abs(plainShift[v] / mass[v]));
  const noise = values.map((value, v) => {
    const roundOff = Number.EPSILON * (units[v] + Math.sqrt(variance[v]) + 2 * Math.abs(value));
    return pairs.residuals[v] + 2 * mixingError(values, moved, Math.abs(kinetic[v]), v) + roundOff;
  });
  pairs.vectors.forEach(({ parts }, v) => {
    for (const x of parts) for (let i = 0, scale = 1 / Math.sqrt(mass[v]); i < x.length; i++) x[i] *= scale;
  });

  const order = values.map((_, v) => v).sort((a, b) => values[a] - values[b]);
  const sorted = <T>(list: ArrayLike<T>): T[] => order.map((v) => list[v]);
  const inOrder = (table: Float64Array): Float64Array => table.map((_, k) => table[k - (k % n) + order[k % n]]);
  return {
    first: pairs.first,
    values: sorted(values),
    residuals: sorted(pairs.residuals),
    vectors: sorted(pairs.vectors),
    kinetic: sorted(kinetic),
    noise: sorted(noise),
    quadrature: sorted(quadrature),
    local: { errors: inOrder(local.errors), decays: inOrder(local.decays) },
  };
}
