import { QUADRATURE_SAFETY, rayleighQuotients, totals, type LocalErrors } from "@kantor/fem";
import type { LowestEigenpairs, Pencil } from "@kantor/linalg";
import type { Discrete } from "../../equation/discretise.ts";
import { cutoffErrors, type CutoffError } from "../../estimate/cutoff.ts";
import { columnsOf, overlaps, symmetrise, toBlock } from "../matrices.ts";
import { formProduct } from "./products.ts";

/** The lowest eigenpairs at one value of the parameter. Blocks are [degree of freedom][state]. */
export interface FastStates {
  readonly z: number;
  readonly values: number[];
  /** The lowest eigenvalue that is left out. */
  readonly next: number;
  readonly kinetic: number[];
  /** Errors of the values that no refinement removes. */
  readonly noise: number[];
  readonly block: Float64Array;
  /** The mass matrix times `block`. */
  readonly weighted: Float64Array;
  /** Bᵀ A B. Off the diagonal it holds the mixing of the states that the round-off of the matrices has caused. */
  readonly energy: Float64Array;
  estimate?: FastErrors;
}

/** The first `count` of the eigenpairs that were found, with their Rayleigh quotients as values. */
export function toStates(
  z: number,
  discrete: Discrete,
  applyMass: Pencil["applyMass"],
  found: LowestEigenpairs,
  count: number,
): FastStates {
  const pairs = {
    values: found.values.slice(0, count),
    residuals: found.iterationErrors.slice(0, count),
    vectors: found.vectors.slice(0, count).map((vector) => ({ parts: [vector] })),
    first: 0,
  };
  const { values, kinetic, noise, vectors } = rayleighQuotients(discrete, pairs, false);
  const block = toBlock(vectors);
  const weighted = new Float64Array(block.length);
  applyMass(block, weighted, count);
  const energy = symmetrise(count, overlaps(count, block, formProduct(discrete, block, count)), 1);
  values.forEach((value, j) => (energy[j * (count + 1)] = value));
  return { z, values, next: found.values[count], kinetic, noise, block, weighted, energy };
}

/** The errors that a space causes in some eigenvalues: in all, by cell, and at each cut-off. */
export interface FastErrors {
  readonly errors: number[];
  readonly local: LocalErrors;
  readonly leaks: CutoffError[];
}

export function estimateErrors(discrete: Discrete, { values, block, noise }: FastStates): FastErrors {
  const vectors = columnsOf(block, values.length);
  const levels = { values, vectors, residuals: values.map(() => 0), first: 0 };
  const { local, quadrature } = rayleighQuotients(discrete, levels, true);
  // Two quadrature rules also differ by their round-off, which more cells would only raise.
  local.decays.forEach((decay, at) => {
    const j = at % values.length;
    if (decay === 1 && quadrature[j] < 3 * QUADRATURE_SAFETY * noise[j]) local.errors[at] = 0;
  });
  const leaks = cutoffErrors(discrete, vectors, values);
  const errors = totals(local.errors, values.length).map((e, j) => leaks.reduce((s, leak) => s + leak.energy[j], e));
  return { errors, local, leaks };
}
