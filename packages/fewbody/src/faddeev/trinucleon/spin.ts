/*
 * A state of spin and parity 1/2⁺ is Σ φᵢ(p, q, x) Oᵢ(p̂, q̂) |χ^m⟩ with eight spin operators (Topolnicki 2019). His operators
 * become dependent at x = ±1, so orthonormal combinations of them stand in their place: with q along z and p in the xz plane,
 * Oᵢ takes |χ^½⟩ to one spin state |m₁, s, m_s⟩. The φᵢ are then real. A half turn Y about y only mirrors the momenta, so
 * Oᵢ |χ^-½⟩ = Y Oᵢ |χ^½⟩.
 * Isospin states are numbered by the charges of the pair: np with t = 0, np with t = 1, and the two nucleons that are alike.
 */
import { range } from "@kantor/base/public";
import { matrixOf, product, transposed } from "../../dense.ts";
import type { Component } from "../jacobi/basis.ts";
import type { Recoupling } from "../jacobi/exchange.ts";

/** A square matrix, row by row. */
export type Matrix = Float64Array;

const orderOf = (matrix: Matrix): number => Math.sqrt(matrix.length);

export const compose = (...factors: Matrix[]): Matrix =>
  factors.reduce((a, b) => product(orderOf(a), orderOf(a), orderOf(a), a, b));

export const kronecker = (...factors: Matrix[]): Matrix =>
  factors.reduce((a, b) => {
    const [m, n] = [orderOf(a), orderOf(b)];
    return matrixOf(m * n, m * n, (i, j) => a[Math.floor(i / n) * m + Math.floor(j / n)] * b[(i % n) * n + (j % n)]);
  });

export const mixture = (...parts: (readonly [number, Matrix])[]): Matrix =>
  parts[0][1].map((_, at) => parts.reduce((sum, [factor, matrix]) => sum + factor * matrix[at], 0));

const inBasis = (rows: Matrix, matrix: Matrix): Matrix => compose(rows, matrix, transposed(rows, orderOf(rows)));

const H = Math.SQRT1_2;
export const ONE = Float64Array.of(1, 0, 0, 1);
/** exp(-i θ σ_y / 2) */
const turn = (angle: number): Matrix => {
  const [c, s] = [Math.cos(angle / 2), Math.sin(angle / 2)];
  return Float64Array.of(c, -s, s, c);
};

/** From the states ↑↑↑, ↑↑↓, ... to those with m₁ = ±1/2 and the pair in its singlet, or its triplet with m_s = 1, 0, -1. */
export const coupled = (matrix: Matrix): Matrix =>
  inBasis(kronecker(ONE, Float64Array.of(0, H, -H, 0, 1, 0, 0, 0, 0, H, H, 0, 0, 0, 0, 1)), matrix);

/** From the states in which nucleon 1, 2 or 3 differs from the others. */
const charged = (matrix: Matrix): Matrix => inBasis(Float64Array.of(0, H, -H, 0, H, H, 1, 0, 0), matrix);

const cubed = (matrix: Matrix): Matrix => kronecker(matrix, matrix, matrix);
const halfTurn = (): Matrix => cubed(Float64Array.of(0, -1, 1, 0));

/** By isospin state, m₁ and the pair's spin state. The pair's parity is odd if s + t is even. */
export const COMPONENTS: readonly Component[] = [0, 1, 1].flatMap((isospin) =>
  [0, 1].flatMap((projection) =>
    [0, 1, 0, -1].map((own, state) => ({
      order: projection - own,
      odd: (Math.min(1, state) + isospin + projection - own) % 2 === 0,
    })),
  ),
);

const rotated = (angle: number): Matrix =>
  compose(cubed(turn(angle)), mixture([Math.cos(angle / 2), cubed(ONE)], [-Math.sin(angle / 2), halfTurn()]));

/** From the eight components in a frame that is turned about y to those in the fixed one. */
export const reframing = (angle: number): Matrix => coupled(rotated(angle));

/** The second Faddeev component is the first with the nucleons in the order 2, 3, 1. */
export const recoupling: Recoupling = (cosine) => {
  const ofCharges = matrixOf(3, 3, (i, j) => +(i === (j + 1) % 3));
  const ofSpins = matrixOf(8, 8, (i, j) => +(j === ((i << 1) & 7) + (i >> 2)));
  return kronecker(charged(ofCharges), coupled(compose(ofSpins, rotated(Math.acos(cosine)))));
};

/** A matrix on the spin of one nucleon. */
export const onNucleon = (nucleon: number, matrix: Matrix): Matrix =>
  kronecker(...range(3).map((own) => (own === nucleon ? matrix : ONE)));

/**
 * From the components of ³H to those of ³He: Σ τ₊, and the scalar operator that has the matrix element of Σ τ₊ σ_z at m = 1/2.
 * That is a third of Σ τ₊ σ · σ′, where σ′ acts on m. Both keep a component's shape in x.
 */
export function decayOperators(): [fermi: Matrix, gamowTeller: Matrix] {
  // The third nucleon is the proton of ³H at one place, and the neutron of ³He at the other.
  const raising = (nucleon: number): Matrix => charged(matrixOf(3, 3, (i, j) => +(i !== j && i + j + nucleon === 3)));
  const spin = (nucleon: number): Matrix =>
    mixture(
      [1 / 3, onNucleon(nucleon, Float64Array.of(1, 0, 0, -1))],
      [2 / 3, compose(onNucleon(nucleon, Float64Array.of(0, 1, 0, 0)), halfTurn())],
    );
  const total = (own: (nucleon: number) => Matrix): Matrix =>
    mixture(...range(3).map((nucleon) => [1, kronecker(raising(nucleon), coupled(own(nucleon)))] as const));
  return [total(() => cubed(ONE)), total(spin)];
}
