import type { DofMap } from "../dofs/dof-map.ts";
import { applyTerm, jetsOf } from "./action.ts";
import type { CellIntegral } from "./discrete.ts";

/** Integrals over one cell for each of some functions u. They come from values at points, not from a matrix. */
export interface Energies {
  /** The real part of the terms with derivatives on both sides. */
  readonly kinetic: Float64Array;
  /** The real part of all other terms. */
  readonly potential: Float64Array;
  /** As `potential`, but with no cancellation between points. */
  readonly magnitude: Float64Array;
  /** ∫ w |u|² */
  readonly mass: Float64Array;
}

/** Points that are summed plainly before the compensated sum takes over. */
const BLOCK = 8;

/** Adds to `sums[i]` by Kahan's method, with the round-off so far in `lost[i]`. */
export function addCompensated(sums: Float64Array, lost: Float64Array, i: number, value: number): void {
  const term = value - lost[i];
  const sum = sums[i] + term;
  lost[i] = sum - sums[i] - term;
  sums[i] = sum;
}

/** Adds Σ factor · left · right over the points to one of the four slots of `sums`, which are those of `Energies`. */
function addProducts(
  left: Float64Array,
  right: Float64Array,
  factors: Float64Array | undefined,
  count: number,
  width: number,
  sums: Float64Array,
  lost: Float64Array,
  slot: number,
): void {
  const n = sums.length >> 2;
  for (let v = 0; v < n; v++) {
    let magnitude = 0;
    for (let first = 0; first < count; first += BLOCK) {
      let block = 0;
      for (let q = first, last = Math.min(count, first + BLOCK); q < last; q++) {
        const at = (q * n + v) * width;
        let sum = left[at] * right[at];
        for (let k = 1; k < width; k++) sum += left[at + k] * right[at + k];
        if (factors) sum *= factors[q];
        block += sum;
        magnitude += Math.abs(sum);
      }
      addCompensated(sums, lost, slot * n + v, block);
    }
    if (slot === 1) sums[2 * n + v] += magnitude;
  }
}

/** `coefficients` are [basis function][vector][part][channel], and `weights` those of the mass on the first integral. */
export function cellEnergies(
  space: DofMap,
  integrals: readonly CellIntegral[],
  weights: Float64Array,
  coefficients: Float64Array,
): Energies {
  const width = space.parts * space.channels;
  const lanes = coefficients.length / integrals[0].basis.size;
  const n = lanes / width;
  const { allocate } = integrals[0].mapped;
  const [kinetic, potential, magnitude, mass] = [allocate(n), allocate(n), allocate(n), allocate(n)];
  const [sums, lost] = [allocate(4 * n), allocate(4 * n)];
  integrals.forEach((integral, index) => {
    const { count } = integral.basis;
    const jets = jetsOf(integral, coefficients);
    for (const term of integral.terms) {
      const slot = term.test > 0 && term.trial > 0 ? 0 : 1;
      const scalar = term.size === 1 && !term.imaginary;
      const right = scalar ? jets(term.trial) : applyTerm(term, jets(term.trial), count, lanes, space);
      addProducts(jets(term.test), right, scalar ? term.values : undefined, count, width, sums, lost, slot);
    }
    if (index === 0) addProducts(jets(0), jets(0), weights, count, width, sums, lost, 3);
  });
  for (let v = 0; v < n; v++) {
    kinetic[v] = sums[v];
    potential[v] = sums[n + v];
    magnitude[v] = sums[2 * n + v];
    mass[v] = sums[3 * n + v];
  }
  return { kinetic, potential, magnitude, mass };
}
