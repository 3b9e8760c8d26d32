import { InputError } from "@kantor/base";
import type { MappedRule } from "../quadrature/mapped-rule.ts";

/** The `trial` of a term that has no trial function, and the `test` of one that has no test function. */
export const LOAD = -1;

/**
 * c(x) · D^test v · D^trial u, one summand of an integrand. Derivatives are numbered as in `jetOrders`.
 * A block has an entry for each pair of channels (for a load, each channel); otherwise c acts on each channel alike.
 */
export interface Term {
  readonly test: number;
  readonly trial: number;
  /** The term is multiplied by i. */
  readonly imaginary: boolean;
  /** Entries per point: 1 unless the term is a block. */
  readonly size: number;
  /** [point][entry], or one point's entries if c is constant. */
  readonly values: Float64Array;
}

/** The terms of an integrand at the points of a rule, with physical derivatives. */
export type Integrand = (mapped: MappedRule) => Term[];

const jets: number[][][] = [];

/** The order along each axis of every derivative: the value, the gradient, then ∂a∂b for a ≤ b. */
export function jetOrders(dimension: number): number[][] {
  if (jets[dimension]) return jets[dimension];
  const axes = Array.from({ length: dimension }, (_, a) => a);
  const orders = (...along: number[]): number[] => axes.map((a) => along.filter((b) => b === a).length);
  const second = axes.flatMap((a) => axes.slice(a).map((b) => orders(a, b)));
  return (jets[dimension] = [orders(), ...axes.map((a) => orders(a)), ...second]);
}

/** The number of ∂a∂b. */
export function secondJet(dimension: number, a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a];
  return 1 + dimension + low * dimension - (low * (low - 1)) / 2 + high - low;
}

/** The number of a derivative that is taken once more, along `axis`. */
export function differentiateJet(dimension: number, jet: number, axis: number): number {
  if (jet <= dimension) return jet === 0 ? 1 + axis : secondJet(dimension, jet - 1, axis);
  throw new InputError("A form can hold first and second derivatives only. Integrate the higher ones by parts.");
}
