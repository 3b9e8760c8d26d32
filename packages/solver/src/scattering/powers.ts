import { dot, largest } from "@kantor/base";

/** Powers of 1/z are counted in this many steps to the unit, so that z^(-5/2) has a place too. */
export const STEPS = 20;

/** Radii form a geometric sequence, which doubles over this many terms. */
export const OCTAVE = 8;

/** The terms of that sequence, counted from a radius, at which a function is fitted. */
export const FIT_INDICES = Array.from({ length: 44 }, (_, k) => (k < 24 ? k : 2 * k - 24));

const MOST_TERMS = 12;

function addMultiple(target: Float64Array, factor: number, other: Float64Array): void {
  for (let k = 0; k < target.length; k++) target[k] += factor * other[k];
}

/** Functions t^power · polynomial(t) that are orthonormal at the points of the fit. */
type Orthonormal = { values: Float64Array; coefficients: Float64Array }[];
const bases = new Map<number, Orthonormal>();

function basisFor(power: number): Orthonormal {
  const basis = bases.get(power) ?? [];
  while (basis.length < MOST_TERMS) {
    const last = basis.at(-1);
    const values = Float64Array.from(FIT_INDICES, (index, k) => {
      const t = 2 ** (-index / OCTAVE);
      return last ? t * last.values[k] : t ** (power / STEPS);
    });
    const coefficients = new Float64Array(MOST_TERMS);
    coefficients.set(last ? last.coefficients.subarray(0, -1) : [1], last ? 1 : 0);
    for (const other of [...basis, ...basis]) {
      const share = dot(values, other.values);
      addMultiple(values, -share, other.values);
      addMultiple(coefficients, -share, other.coefficients);
    }
    const norm = Math.sqrt(dot(values, values));
    basis.push({ values: values.map((v) => v / norm), coefficients: coefficients.map((c) => c / norm) });
  }
  bases.set(power, basis);
  return basis;
}

/** The coefficients of a polynomial in t = radius / z, and those of a measure of its uncertainty. */
export interface PowerFit {
  readonly coefficients: Float64Array;
  readonly uncertainty: Float64Array;
}

/** Fits t^power · polynomial(t) to values at the points of the fit by least squares, with no more terms than their noise warrants. */
export function fitPowers(power: number, values: Float64Array, noise: Float64Array): PowerFit {
  const rest = values.slice();
  const coefficients = new Float64Array(MOST_TERMS);
  const basis = basisFor(power);
  let used = 0;
  for (; used < MOST_TERMS && rest.some((value, k) => Math.abs(value) > noise[k] / 2); used++) {
    const share = dot(rest, basis[used].values);
    addMultiple(rest, -share, basis[used].values);
    addMultiple(coefficients, share, basis[used].coefficients);
  }
  const next = basis[Math.min(used, MOST_TERMS - 1)];
  const scatter = Math.sqrt(next.values.reduce((sum, value, k) => sum + (value * noise[k]) ** 2, 0)) / 4;
  const size = scatter + 2 * largest(rest);
  return { coefficients, uncertainty: next.coefficients.map((c) => c * size) };
}

export function polynomialAt(coefficients: Float64Array, t: number): number {
  let sum = 0;
  for (let m = coefficients.length - 1; m >= 0; m--) sum = sum * t + coefficients[m];
  return sum;
}
