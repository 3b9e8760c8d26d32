import { expect, test } from "vitest";
import { linearCombination, quadraticForm, transposedOperator, type BlockMatrix } from "../src/operator/combination.ts";
import { invert, sparseProduct, toSparseMatrix } from "../src/public.ts";

const array = (...values: number[]): Float64Array => Float64Array.from(values);
/** Two cliques that share the unknown 1; the second lists its unknowns in descending order. */
const pattern = { size: 3, starts: Int32Array.of(0, 2, 4), indices: Int32Array.of(0, 1, 2, 1) };
const whole = { order: 2, row: 0, column: 0, stride: 1 };
/** [1, 2 + i, 0; 3, 8, 3; 0, 2 + i, 1] */
const A: BlockMatrix = { blocks: () => [{ ...whole, re: array(1, 2, 3, 4), im: array(0, 1, 0, 0) }] };
/** diag(1, 2, 1), from blocks of order 1. */
const B: BlockMatrix = { blocks: () => [0, 1].map((c) => ({ order: 1, row: c, column: c, stride: 2, re: array(1) })) };
/** A - i B */
const shifted = linearCombination(
  pattern,
  [
    [[1, 0], A],
    [[0, -1], B],
  ],
  "general",
);
/** (1, i, 2) */
const x = array(1, 0, 2, 0, 1, 0);

test("a combination has the same product from its blocks and from its entries", () => {
  const product = array(0, 11, 1, 1, 8, 0);
  expect(shifted.apply(x)).toEqual(product);
  expect(sparseProduct(toSparseMatrix(shifted), x)).toEqual(product);
  expect([...invert(shifted).apply(product)]).toEqual([...x].map((value) => expect.closeTo(value, 13)));
});

test("its transpose takes no conjugate", () => {
  expect(transposedOperator(shifted).apply(x)).toEqual(array(1, 8, 2, 2, 11, 1));
});

test("blocks with a stride act on each channel alike", () => {
  const cell = { size: 4, starts: Int32Array.of(0, 4), indices: Int32Array.of(0, 1, 2, 3) };
  const re = array(2, 1, 1, 3);
  const alike: BlockMatrix = { blocks: () => [0, 1].map((c) => ({ order: 2, row: c, column: c, stride: 2, re })) };
  const operator = linearCombination(cell, [[[1, 0], alike]], "symmetric");
  const [u, product] = [array(1, 10, 2, 20, 0, 0, 0, 0), array(4, 40, 7, 70, 0, 0, 0, 0)];
  expect(operator.apply(u)).toEqual(product);
  expect(sparseProduct(toSparseMatrix(operator), u)).toEqual(product);
  expect(quadraticForm(cell, alike, { re: u.subarray(0, 4), im: u.subarray(4) })[0]).toBe(1818);
});

test("the quadratic form of a Hermitian matrix conjugates its left side", () => {
  const pauli: BlockMatrix = {
    blocks: (c) => (c ? [] : [{ ...whole, re: array(0, 0, 0, 0), im: array(0, -1, 1, 0) }]),
  };
  expect(quadraticForm(pattern, pauli, { re: array(1, 0, 0), im: array(0, 1, 0) })[0]).toBe(2);
});
