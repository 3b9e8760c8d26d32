/*
 * Spin operators of two nucleons, written with named vectors: sums of terms c (σ₁·a)(σ₁·b)… (σ₂·u)(σ₂·v)… (a·b)…
 * A name that starts with "#" stands twice in its term, and is summed over three orthogonal axes.
 */
import { complex, type Complex } from "@kantor/numerics/public";

const { times } = complex;

export interface SpinTerm {
  readonly factor: Complex;
  /** The vectors of each nucleon's Pauli matrices, from left to right. */
  readonly strings: readonly [first: readonly string[], second: readonly string[]];
  readonly dots: readonly (readonly [string, string])[];
}

export type SpinOperator = readonly SpinTerm[];

export const isSummed = (name: string): boolean => name.startsWith("#");

export const IDENTITY: SpinOperator = [{ factor: [1, 0], strings: [[], []], dots: [] }];

/** σ₁·a or σ₂·a */
export const pauli = (nucleon: 1 | 2, a: string): SpinOperator => [
  { ...IDENTITY[0], strings: nucleon === 1 ? [[a], []] : [[], [a]] },
];

/** The number a·b. */
const dotProduct = (a: string, b: string): SpinOperator => [{ ...IDENTITY[0], dots: [[a, b]] }];

/** σ₁·a σ₂·b */
export const spinPair = (a: string, b: string = a): SpinOperator => [{ ...IDENTITY[0], strings: [[a], [b]] }];

/** σ₁·σ₂ */
export const SPIN_SPIN: SpinOperator = spinPair("#");

/** Σ factor · operator */
export function combination(...parts: readonly (readonly [number | Complex, SpinOperator])[]): SpinOperator {
  return parts.flatMap(([factor, operator]) =>
    operator.map((term) => ({
      ...term,
      factor: times(term.factor, typeof factor === "number" ? [factor, 0] : factor),
    })),
  );
}

function joined(left: SpinTerm, right: SpinTerm): SpinTerm {
  const marked = (names: readonly string[], side: string): string[] =>
    names.map((name) => (isSummed(name) ? name + side : name));
  const string = (k: number): string[] => [...marked(left.strings[k], "<"), ...marked(right.strings[k], ">")];
  return {
    factor: times(left.factor, right.factor),
    strings: [string(0), string(1)],
    dots: [...left.dots, ...right.dots],
  };
}

/** The product, from left to right. */
export function compose(...operators: readonly SpinOperator[]): SpinOperator {
  return operators.reduce((left, right) => left.flatMap((a) => right.map((b) => joined(a, b))));
}

/** The Hermitian conjugate, for real vectors. */
export function adjoint(operator: SpinOperator): SpinOperator {
  return operator.map(({ factor: [re, im], strings: [first, second], dots }) => ({
    factor: [re, -im],
    strings: [first.toReversed(), second.toReversed()],
    dots,
  }));
}

/** i (σ₁ + σ₂)·n */
export const spinOrbit = (n: string): SpinOperator => combination([[0, 1], pauli(1, n)], [[0, 1], pauli(2, n)]);

/** The projectors on total spin 0 and 1. */
export const SINGLET: SpinOperator = combination([1 / 4, IDENTITY], [-1 / 4, SPIN_SPIN]);
export const TRIPLET: SpinOperator = combination([3 / 4, IDENTITY], [1 / 4, SPIN_SPIN]);

/** |a⟩⟨b| = (a·b) P₁ − (S·b)(S·a), where |a⟩ is the triplet state with S·a = 0 and ⟨a|b⟩ = a·b. */
export function dyad(a: string, b: string): SpinOperator {
  return combination(
    [-1 / 4, dotProduct(a, b)],
    [1 / 4, compose(dotProduct(a, b), SPIN_SPIN)],
    [1 / 4, compose(pauli(1, a), pauli(1, b))],
    [1 / 4, compose(pauli(2, a), pauli(2, b))],
    [-1 / 4, spinPair(a, b)],
    [-1 / 4, spinPair(b, a)],
  );
}
