import {
  cellCoefficients,
  cellEnergies,
  decayOf,
  highestModes,
  inverseInequality,
  QUADRATURE_SAFETY,
  safetyFactor,
  shiftedAction,
} from "@kantor/fem";
import { entryOf, multiply } from "@kantor/linalg";
import { modulus } from "@kantor/numerics";
import type { Exterior } from "./exterior.ts";
import type { LineMatrices } from "./matrices.ts";
import type { Response } from "./system.ts";

/** Errors of the entries of S, row by row, and where on the mesh they arise. */
export interface MeshErrors {
  readonly discretisation: Float64Array;
  readonly noise: Float64Array;
  /** For each cell, the largest share of what an entry is allowed, and the decay of that solution's series. */
  readonly shares: Float64Array;
  readonly decays: Float64Array;
}

/** Σ over channels of a[row][channel] · b[column][channel]. */
function pairUp(a: Float64Array, b: Float64Array, count: number): Float64Array {
  const sums = new Float64Array(count * count);
  multiply(count, count, a.length / count, a, b, sums, { transposeB: true });
  return sums;
}

/** |vᵀ r| on a cell, for each function v and each residual r. */
function products(v: Float64Array, r: Float64Array, count: number, n: number): Float64Array {
  const [re, im] = [new Float64Array(count * count), new Float64Array(count * count)];
  for (let row = 0; row < v.length; row += 2 * count * n) {
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) {
        for (let c = 0, i = row + 2 * a * n, j = row + 2 * b * n; c < n; c++, i++, j++) {
          re[a * count + b] += v[i] * r[j] - v[i + n] * r[j + n];
          im[a * count + b] += v[i] * r[j + n] + v[i + n] * r[j];
        }
      }
    }
  }
  return re.map((value, k) => Math.hypot(value, im[k]));
}

type CellNorms = Record<"size" | "wild" | "slope" | "top" | "below", Float64Array>;

/** Norms on one cell, for each solution and channel. Channels are kept apart, so that a small one keeps its accuracy. */
function cellNorms(matrices: LineMatrices, cell: number, energy: number, u: Float64Array, bands: boolean): CellNorms {
  const { space } = matrices.discrete;
  const n = space.channels;
  const { integrals, weights } = matrices.forms(cell);
  const kinetic = { ...integrals[0], terms: integrals[0].terms.filter(({ test, trial }) => test > 0 && trial > 0) };
  const potentials = integrals[0].terms.filter(({ test, trial }) => test + trial === 0);
  const volume = weights.reduce((a, b) => a + b);
  const heights = new Float64Array(n).map((_, c) => {
    let sum = 0;
    for (const { size, values } of potentials)
      for (let at = (c * (n + 1)) % size; at < values.length; at += size) sum += Math.abs(values[at]);
    return Math.abs(energy) + sum / volume;
  });
  const norms = (functions: Float64Array): ((slopes: number, height: (c: number) => number) => Float64Array) => {
    const { kinetic: bent, mass } = cellEnergies({ ...space, channels: 1, parts: 1 }, [kinetic], weights, functions);
    return (slopes, height) =>
      new Float64Array(mass.length / 2).map((_, k) => {
        const at = k + n * Math.floor(k / n);
        return Math.sqrt(slopes * Math.abs(bent[at] + bent[at + n]) + height(k % n) * (mass[at] + mass[at + n]));
      });
  };
  const whole = norms(u);
  const wildest = inverseInequality(integrals[0], weights, space.elements[cell].degree);
  const band = (which: 0 | 1): Float64Array =>
    bands ? norms(highestModes(space.elements[cell], u, 0, which))(1, (c) => heights[c]) : new Float64Array(0);
  return {
    size: whole(1, (c) => heights[c]),
    wild: whole(0, () => wildest),
    slope: whole(1, () => 0),
    top: band(0),
    below: band(1),
  };
}

/**
 * The error of S_ab is a(e_a, e_b) / 2i, for the errors e of the dual solution a and of the solution b. On each cell that
 * is at most the product of their energy norms. Without `estimate` only the round-off is found.
 */
export function meshErrors(matrices: LineMatrices, of: Response, allowed: Float64Array, estimate: boolean): MeshErrors {
  const { energy, vectors, duals } = of;
  const { operator, space } = matrices.discrete;
  const [n, count, cellCount] = [space.channels, vectors.length, space.mesh.cellCount];
  const [discretisation, noise, variance] = [0, 1, 2].map(() => new Float64Array(count * count));
  const [shares, decays] = [new Float64Array(cellCount), new Float64Array(cellCount)];
  for (let cell = 0; cell < cellCount; cell++) {
    const own = cellCoefficients(space, cell, vectors);
    const other = duals === vectors ? own : cellCoefficients(space, cell, duals);
    const right = cellNorms(matrices, cell, energy, own, estimate);
    const left = duals === vectors ? right : cellNorms(matrices, cell, energy, other, estimate);
    const sizes = pairUp(left.size, right.size, count);
    const [one, two] = [pairUp(left.wild, right.slope, count), pairUp(left.slope, right.wild, count)];
    const rounding = sizes.map((size, k) => {
      // The errors of the derivatives differ from cell to cell, so that for the most part they add as squares.
      const scattered = Number.EPSILON * (one[k] + two[k]);
      variance[k] = Math.hypot(variance[k], scattered);
      noise[k] += 2 * Number.EPSILON * size + scattered / 128;
      return 4 * Number.EPSILON * size + scattered;
    });
    if (!estimate) continue;

    let misfit: Float64Array | undefined;
    if (!operator.constant) {
      const action = (rich: boolean): Float64Array => shiftedAction(space, matrices.forms(cell, rich), energy, own);
      const plain = action(false);
      const change = action(true).map((value, k) => value - plain[k]);
      misfit = products(other, change, count, n);
    }
    const [tops, belows] = [pairUp(left.top, right.top, count), pairUp(left.below, right.below, count)];
    tops.forEach((top, k) => {
      const decay = decayOf(top, belows[k]);
      const tail = (safetyFactor(decay, 1) * top) / 2;
      const quadrature = misfit ? (QUADRATURE_SAFETY * Math.max(0, misfit[k] - 2 * rounding[k])) / 2 : 0;
      discretisation[k] += tail + quadrature;
      const share = (tail + quadrature) / allowed[k];
      if (share > shares[cell]) [shares[cell], decays[cell]] = [share, quadrature > tail ? 1 : decay];
    });
  }
  return { discretisation, noise: noise.map((value, k) => value + variance[k] / 8), shares, decays };
}

/** The errors of S that come from the waves beyond the boundaries, for each of the given kinds. */
export function exteriorErrors(
  { boundaries, amplitudes }: Response,
  kinds: (keyof Exterior["errors"])[],
): Float64Array {
  const count = amplitudes[0].columns;
  const errors = new Float64Array(count * count);
  boundaries.forEach(({ exterior, first }, p) => {
    const n = exterior.waves.length;
    const sizes = new Float64Array(count * n).map((_, k) => {
      const [b, c] = [Math.floor(k / n), k % n];
      return modulus(entryOf(amplitudes[p], c, b)) + Number(c < exterior.open && b === first + c);
    });
    const weighted = new Float64Array(count * n);
    for (const kind of kinds) multiply(count, n, n, sizes, exterior.errors[kind], weighted, { accumulate: true });
    pairUp(weighted, sizes, count).forEach((error, k) => (errors[k] += error));
  });
  return errors;
}
