import { dot } from "@kantor/base/public";
import { rightmostEigen, type LinearMap, type Rightmost } from "@kantor/linalg/public";

/** V, or its transpose: on a grid the two differ a little. */
export type ForceMap = (state: Float64Array, transposed?: boolean) => Float64Array;

/** (H₀ + V S) ψ = E ψ. For three particles S is 1 + P, and for two it is 1. */
export interface Equation {
  /** The diagonal of H₀. */
  readonly kinetic: Float64Array;
  readonly force: ForceMap;
  readonly symmetrise: LinearMap;
}

export interface State {
  /** 0 if nothing is bound. */
  readonly energy: number;
  readonly kineticEnergy: number;
  /** ψ and S ψ, with ⟨ψ|S ψ⟩ = 1. */
  readonly component: Float64Array;
  readonly whole: Float64Array;
  /** The errors that comparing grids may not show. `residual` is the relative one of the state. */
  readonly energyError: number;
  readonly kineticError: number;
  readonly residual: number;
}

export interface Search {
  readonly start: Float64Array;
  /** A negative guess. */
  readonly energy: number;
  /** An energy above which a state counts as unbound. */
  readonly ceiling: number;
  /** Relative, of the energy. */
  readonly tolerance: number;
}

const UNBOUND = { energy: 0, kineticEnergy: 0, energyError: 0, kineticError: 0, residual: 0 };

/** Vectors that the Arnoldi iteration keeps. */
export const KRYLOV_VECTORS = 120;

/**
 * Moves E until the rightmost eigenvalue of G₀(E) V S is 1; a repulsive core gives larger negative ones. Since S ψ is nearly the left
 * eigenvector, the Rayleigh quotient is Newton's step. Nothing is returned if the iteration fails, or finds a state that S does
 * not leave in place: a coarse grid can have such states.
 */
export function lowestState({ kinetic, force, symmetrise }: Equation, search: Search): State | undefined {
  const { ceiling, tolerance } = search;
  let { start: component, energy } = search;
  for (let round = 0, wanted = Math.max(tolerance, 1e-3); round < 40; round++) {
    const shift = energy;
    const roots = kinetic.map((entry) => 1 / Math.sqrt(entry - shift));
    const scaled = (x: Float64Array): Float64Array => x.map((entry, i) => entry * roots[i]);
    // Between two roots of G₀ the operator is nearly symmetric. The added 1 keeps the eigenvalue away from 0.
    const eigen = (map: LinearMap, start: Float64Array, accuracy: number): Rightmost =>
      rightmostEigen(
        (x) => map(scaled(x)).map((entry, i) => x[i] - entry * roots[i]),
        start.map((entry, i) => entry / roots[i]),
        { tolerance: accuracy / 2, restart: KRYLOV_VECTORS, steps: 5 * KRYLOV_VECTORS },
      );
    const { converged, value, vector, residual } = eigen((x) => force(symmetrise(x)), component, wanted);
    if (!converged) return undefined;
    component = scaled(vector);
    const whole = symmetrise(component);
    const norm = dot(component, whole);
    const genuine = norm > 0.02 * dot(component, component);
    // ⟨H₀⟩ - E, and then the Rayleigh quotient.
    const excess = whole.reduce((sum, entry, i) => sum + (entry * vector[i]) / roots[i], 0) / norm;
    const quotient = shift + excess + dot(whole, force(whole)) / norm;
    if (value[0] < 2 && !(genuine && quotient < energy / 10)) {
      if (energy >= ceiling) return { ...UNBOUND, component, whole };
      energy = Math.min(ceiling, energy / 10);
      continue;
    }
    if (!genuine || !(quotient < 0)) return undefined;
    const spread = excess / -quotient;
    const [moved, goal] = [Math.abs(quotient / energy - 1), Math.max(1e-13, tolerance * Math.min(1, 3 / spread))];
    if (wanted <= goal && moved <= 3 * Math.max(tolerance, 1e-13 * spread)) {
      // S ψ is too rough at large momenta for ⟨H₀⟩. With the true left eigenvector, that is dE / d ln(ħ²/m) on the grid.
      const left = eigen((x) => symmetrise(force(x, true)), whole, 3 * tolerance);
      if (!left.converged) return undefined;
      const slope = dot(left.vector, vector) / dot(scaled(left.vector), component);
      const [own, all] = [component, whole].map((x) => x.map((entry) => entry / Math.sqrt(norm)));
      const rest = 2 * residual + moved;
      return {
        energy: quotient,
        kineticEnergy: shift + slope,
        component: own,
        whole: all,
        energyError: (moved * -quotient) / 10 + (excess * residual) / 3,
        kineticError: 3 * (rest + left.residual) * slope,
        residual: rest,
      };
    }
    energy = quotient;
    wanted = Math.max(goal, Math.min(wanted, moved / spread) / 30);
  }
  return undefined;
}
