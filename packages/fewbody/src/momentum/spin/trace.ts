/*
 * Traces over both spins as polynomials in dot and triple products (Veerasamy 2011, chapter 5). Each nucleon's string is
 * shortened by (σ·a)(σ·b)(σ·c) = (a·b) σ·c − (a·c) σ·b + (b·c) σ·a + i [a b c].
 */
import { complex, type Complex } from "@kantor/numerics/public";
import { isSummed, type SpinOperator, type SpinTerm } from "./operator.ts";

const { plus, scaled, times } = complex;

export type Vector = readonly [x: number, y: number, z: number];

/** The values of named vectors. */
export type Vectors = Readonly<Record<string, Vector>>;

export const inner = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Two names are the dot product a·b, and three the triple product a·(b × c). */
type Product = readonly string[];

export interface Monomial {
  readonly factor: Complex;
  readonly products: readonly Product[];
}

/** After reduction, a monomial has at most one triple product, and no two monomials are alike. */
export type Polynomial = readonly Monomial[];

const withProduct = (terms: Polynomial, factor: Complex, product: Product): Monomial[] =>
  terms.map((term) => ({ factor: times(term.factor, factor), products: [product, ...term.products] }));

/** Half the trace of one nucleon's string. */
function halfTrace(string: readonly string[]): Polynomial {
  if (string.length < 3)
    return string.length === 1 ? [] : [{ factor: [1, 0], products: string.length ? [string] : [] }];
  const [a, b, c, ...rest] = string;
  return [
    ...withProduct(halfTrace([c, ...rest]), [1, 0], [a, b]),
    ...withProduct(halfTrace([b, ...rest]), [-1, 0], [a, c]),
    ...withProduct(halfTrace([a, ...rest]), [1, 0], [b, c]),
    ...withProduct(halfTrace(rest), [0, 1], [a, b, c]),
  ];
}

/** The sign of the permutation that sorts three values; 0 if two are equal. */
function orientation<T>([a, b, c]: readonly T[]): number {
  const order = (x: T, y: T): number => Number(x < y) - Number(x > y);
  return order(a, b) * order(a, c) * order(b, c);
}

/** The permutations of three places. */
const ORDERS = [0, 1, 2].flatMap((i) => [1, 2].map((step) => [i, (i + step) % 3, (i + 2 * step) % 3]));

/** Writes two triple products as the determinant of their dot products, and carries out the sums over axes. */
function contract({ factor, products }: Monomial): Monomial[] {
  const [first, second] = products.flatMap((product, k) => (product.length === 3 ? [k] : []));
  if (second !== undefined) {
    const rest = products.filter((_, k) => k !== first && k !== second);
    return ORDERS.flatMap((order) =>
      contract({
        factor: scaled(factor, orientation(order)),
        products: [...rest, ...order.map((j, i) => [products[first][i], products[second][j]])],
      }),
    );
  }
  const at = products.findIndex((product) => product.length === 2 && product.some(isSummed));
  if (at < 0) return [{ factor, products }];
  const [axis, other] = isSummed(products[at][0]) ? products[at] : products[at].toReversed();
  const rest = products.toSpliced(at, 1).map((product) => product.map((name) => (name === axis ? other : name)));
  return contract({ factor: axis === other ? scaled(factor, 3) : factor, products: rest });
}

function collect(terms: Polynomial): Polynomial {
  const alike = new Map<string, Monomial>();
  for (const term of terms) {
    const triple = term.products.find((product) => product.length === 3);
    const products = term.products.map((product) => product.toSorted()).sort();
    const factor = scaled(term.factor, triple ? orientation(triple) : 1);
    const key = products.join(";");
    alike.set(key, { factor: plus(factor, alike.get(key)?.factor ?? [0, 0]), products });
  }
  return [...alike.values()].filter(({ factor }) => factor[0] !== 0 || factor[1] !== 0);
}

function traceOf({ factor, strings: [first, second], dots }: SpinTerm): Monomial[] {
  const others = halfTrace(second);
  const joined = (a: Monomial, b: Monomial): Monomial => ({
    factor: times(scaled(factor, 4), times(a.factor, b.factor)),
    products: [...dots, ...a.products, ...b.products],
  });
  return halfTrace(first).flatMap((a) => others.flatMap((b) => contract(joined(a, b))));
}

/** The trace over the four spin states. */
export const spinTrace = (operator: SpinOperator): Polynomial => collect(operator.flatMap(traceOf));

/** A function that gives the values of all the polynomials at once. Each distinct product is worked out once. */
export function evaluator(polynomials: readonly Polynomial[]): (vectors: Vectors) => Complex[] {
  const all = polynomials.flat().flatMap(({ products }) => products);
  const distinct = [...new Map(all.map((product) => [String(product), product])).values()];
  const names = distinct.map(String);
  const placeOf = (product: Product): number => names.indexOf(String(product));
  const compiled = polynomials.map((terms) => terms.map((term) => ({ ...term, places: term.products.map(placeOf) })));
  return (vectors) => {
    const values = distinct.map(([a, b, c]) => inner(vectors[a], c ? cross(vectors[b], vectors[c]) : vectors[b]));
    return compiled.map((terms) => {
      let re = 0;
      let im = 0;
      for (const term of terms) {
        let value = 1;
        for (const place of term.places) value *= values[place];
        re += value * term.factor[0];
        im += value * term.factor[1];
      }
      return [re, im];
    });
  };
}
