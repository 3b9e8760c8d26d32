import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { analyse } from "../src/factor/analyse.ts";
import { factorize } from "../src/factor/factorize.ts";
import type { CliqueValues, MatrixKind } from "../src/index.ts";
import { denseSum, distance, kinds, largest, patternOf, randomArray, randomPattern, randomValues } from "./support.ts";

describe.each(kinds)("$symmetry, complex: $complex", (kind) => {
  const hasInertia = kind.symmetry === (kind.complex ? "hermitian" : "symmetric");

  function check(size: number, span: number, seed: number, diagonal: number, decades: number) {
    const pattern = randomPattern(size, span, seed);
    const analysis = analyse(pattern);
    const width = 1 + (seed % 7);
    const scales = randomArray(size, seed).map((value) => 10 ** (decades * value));
    const values = randomValues(pattern, kind, seed, diagonal, scales);
    const factor = factorize(analysis, values);
    const dense = new Matrix(denseSum(pattern, randomValues(pattern, kind, seed, diagonal)));
    const scale = (x: Float64Array) => x.map((value, at) => value * scales[Math.floor(at / width) % size]);
    const right = randomArray(dense.rows * width, seed + 1);
    const x = scale(right);
    factor.solve(x, width, kind.complex ? x.subarray(size * width) : undefined);
    const product = dense.mmul(Matrix.from1DArray(dense.rows, width, scale(x))).to1DArray();
    // A backward error: round-off times the growth that the pivoting allows.
    expect(distance(product, right) / largest(scale(x)), `seed ${seed}`).toBeLessThan(2e-13 * size);
    if (!hasInertia || size > 200) return;
    const negative = new EigenvalueDecomposition(dense, { assumeSymmetric: true }).realEigenvalues.filter(
      (value) => value < 0,
    );
    expect(factor.negative).toBe(negative.length / (kind.complex ? 2 : 1));
    expect(factorize(analysis, values, { keep: false }).negative).toBe(factor.negative);
  }

  test("random indefinite matrices", () => {
    for (let seed = 1; seed <= 30; seed++) check(1 + ((seed * 37) % 90), 2 + (seed % 11), seed, 1, 0);
  });
  test("zero and tiny diagonals", () => {
    for (let seed = 1; seed <= 20; seed++) check(10 + 4 * seed, 4 + (seed % 9), seed, seed % 2 ? 0 : 1e-9, 0);
  });
  test("unknowns scaled over 60 decades", () => {
    for (let seed = 1; seed <= 20; seed++) check(10 + 4 * seed, 3 + (seed % 9), seed, 1, 30);
  });
  test("fronts of many panels", () => {
    check(400, 150, 3, 1, 0);
    check(760, 740, 4, 1, 0);
  });
});

const constant = (entries: number[], symmetry: MatrixKind["symmetry"] = "symmetric"): CliqueValues => ({
  symmetry,
  complex: false,
  fill: (_, real) => real.set(entries),
});
const chain = (cells: number) =>
  patternOf(
    cells + 1,
    Array.from({ length: cells }, (_, c) => [c, c + 1]),
  );

test("a cyclic permutation, which has no principal pivot, is solved", () => {
  const x = Float64Array.of(1, 2, 3);
  factorize(analyse(patternOf(3, [[0, 1, 2]])), constant([0, 1, 0, 0, 0, 1, 1, 0, 0], "general")).solve(x, 1);
  expect([...x]).toEqual([3, 1, 2]);
});

test("a long path with a zero diagonal has as many negative as positive eigenvalues", () => {
  expect(factorize(analyse(chain(19_999)), constant([0, 1, 1, 0]))).toMatchObject({
    negative: 10_000,
    singular: false,
  });
});

test("singular matrices are reported, and an exactly singular one is not solved", () => {
  expect(factorize(analyse(chain(9)), constant([0.1, -0.1, -0.1, 0.1])).singular).toBe(true);
  const factor = factorize(analyse(patternOf(3, [[0, 2]])), constant([-2, 1, 1, 2]));
  expect(factor).toMatchObject({ negative: 1, singular: true });
  expect(() => factor.solve(new Float64Array(3), 1)).toThrow(/singular/);
});

test("a real factor solves complex and very many right-hand sides", () => {
  const real = new Float64Array(200).fill(3);
  const imaginary = new Float64Array(200).fill(6);
  factorize(analyse(chain(1)), constant([2, 1, 1, 2])).solve(real, 100, imaginary);
  expect(distance([...real, ...imaginary], [...Array(200).fill(1), ...Array(200).fill(2)])).toBeLessThan(1e-15);
});

test("the factor of a chain grows linearly", () => {
  const [short, long] = [1000, 16_000].map((cells) => analyse(chain(cells)));
  expect(long.factorEntries / short.factorEntries).toBeLessThan(17);
  expect(long.operations / short.operations).toBeLessThan(17);
});

test("bad patterns and values are named", () => {
  expect(() => analyse(patternOf(2, [[0, 2]]))).toThrow(/Clique 0 names unknown 2/);
  expect(() => analyse(patternOf(2, [[0], [1, 1]]))).toThrow(/Clique 1 names unknown 1 twice/);
  expect(() => factorize(analyse(chain(1)), constant([1, NaN, NaN, 1]))).toThrow(/clique 0 .* not a finite/);
  expect(() =>
    factorize(analyse(chain(1)), constant([1, 0, 0, 1]), { keep: false }).solve(new Float64Array(2), 1),
  ).toThrow(/inertia only/);
  expect(factorize(analyse(patternOf(0, [])), constant([])).negative).toBe(0);
});
