import { ConvergenceError, InputError, LimitError, range, seededRandom } from "@kantor/base";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import {
  cliqueOperator,
  diagonalOf,
  directSolver,
  gmresSolver,
  inertia,
  invert,
  matrixOperator,
  solveLinear,
  sparseMatrix,
  sparseProduct,
  toSparseMatrix,
  type LinearMap,
  type LinearSolver,
} from "../src/public.ts";
import { denseSum, distance, kinds, largest, randomArray, randomPattern, randomValues } from "./support.ts";
import { conjugateGradients, denseOf } from "./user-solvers.ts";

/** Second differences, with fixed or free ends. With fixed ends and a load of 1, x[i] = (i + 1)(n − i) / 2. */
const chain = (n: number, end = 2) =>
  sparseMatrix(
    n,
    n,
    range(n).flatMap((i) => [
      [i, i, i % (n - 1) ? 2 : end] as const,
      ...(i > 0 ? [[i, i - 1, -1] as const, [i - 1, i, -1] as const] : []),
    ]),
  );
const ones = (n: number) => new Float64Array(n).fill(1);
const parabola = (n: number) => range(n).map((i) => ((i + 1) * (n - i)) / 2);

/** The direct solver, with its answers changed. */
const altered = (change: (x: Float64Array, right: Float64Array) => unknown): LinearSolver => ({
  prepare(operator) {
    const { apply } = invert(operator);
    return ((right) => change(apply(right), right)) as LinearMap;
  },
});

describe.each(kinds)("$symmetry, complex: $complex", (kind) => {
  const make = (seed: number) => {
    const pattern = randomPattern(10 + 3 * seed, 2 + (seed % 5), seed);
    const values = randomValues(pattern, kind, seed);
    return { pattern, values, dense: new Matrix(denseSum(pattern, values)) };
  };

  test.each(range(6))("an operator is the sum of its cliques, seed %i", (seed) => {
    const { pattern, values, dense } = make(seed);
    const fill: typeof values.fill = (clique, ...parts) => {
      values.fill(clique, ...parts);
      const n = Math.sqrt(parts[0].length);
      // The lower triangle must not be read.
      for (const part of kind.symmetry === "general" ? [] : parts)
        part?.forEach((_, at) => at % n < Math.floor(at / n) && (part[at] = NaN));
    };
    const operator = cliqueOperator(pattern, { ...values, fill });
    const again = matrixOperator(toSparseMatrix(operator));
    for (const one of [operator, again])
      expect(distance(denseOf(one).to1DArray(), dense.to1DArray())).toBeLessThan(1e-14);
    expect(again.symmetry).toBe(kind.symmetry);
    const diagonal = range(dense.rows).map((i) => dense.get(i, i % pattern.size));
    expect(distance(diagonalOf(operator), diagonal)).toBeLessThan(1e-14);
  });

  test.each(range(6))("exact, iterative and sloppy solvers all reach round-off, seed %i", (seed) => {
    const { pattern, values, dense } = make(seed);
    const operator = cliqueOperator(pattern, values);
    const random = seededRandom(seed);
    const sloppy = altered((x) => x.map((entry) => entry * (0.8 + 1e-4 * random())));
    const factors: LinearSolver = { prepare: directSolver.prepare };
    const width = 3;
    const right = randomArray(dense.rows * width, seed);
    const exact = solve(dense, Matrix.from1DArray(dense.rows, width, right)).to1DArray();
    for (const solver of [undefined, gmresSolver(), sloppy, factors]) {
      const x = right.slice();
      invert(operator, { solver }).solve(x, width, kind.complex ? x.subarray(pattern.size * width) : undefined);
      expect(distance(x, exact)).toBeLessThan(1e-11 * largest(exact));
    }
  });

  test("inertia counts the negative eigenvalues, if they are real", () => {
    const { pattern, values, dense } = make(4);
    const count = () => inertia(cliqueOperator(pattern, values)).negative;
    if (kind.symmetry !== (kind.complex ? "hermitian" : "symmetric")) return expect(count).toThrow(/Hermitian/);
    const negative = new EigenvalueDecomposition(dense).realEigenvalues.filter((value) => value < 0);
    expect(count()).toBe(negative.length / (kind.complex ? 2 : 1));
  });
});

test("an operator computes no block until it is used, and is assembled once", () => {
  const pattern = randomPattern(20, 4, 1);
  let calls = 0;
  const operator = cliqueOperator(pattern, { ...kinds[0], fill: (_, real) => real.fill(++calls) });
  directSolver.cost(operator);
  expect(calls).toBe(0);
  operator.apply(operator.apply(ones(20)));
  expect(calls).toBe(pattern.starts.length - 2);
});

test("a rectangular matrix times a vector", () => {
  expect([
    ...sparseProduct(
      sparseMatrix(2, 3, [
        [0, 2, 5],
        [1, 0, -1],
      ]),
      [1, 2, 3],
    ),
  ]).toEqual([15, -1]);
  // (1 + 2i)(3 + 4i) = −5 + 10i
  expect([...sparseProduct(sparseMatrix(1, 2, [[0, 1, 1, 2]]), [0, 3, 0, 4])]).toEqual([-5, 10]);
  expect(() => sparseProduct(chain(3), [1, 2])).toThrow(/must have 3 numbers, but it has 2/);
});

test.each([1e-200, 1, 1e200])("loose conjugate gradients solve for a load of %d, with no entries at hand", (load) => {
  const { apply } = matrixOperator(chain(60));
  const operator = { size: 60, symmetry: "symmetric", complex: false, apply } as const;
  const x = solveLinear(operator, ones(60).fill(load), { solver: conjugateGradients(0.01) });
  expect(
    distance(
      x.map((entry) => entry / load),
      parabola(60),
    ),
  ).toBeLessThan(1e-9);
  expect(() => solveLinear(operator, ones(60))).toThrow(/direct solver needs the entries/);
});

test("a real operator solves complex right-hand sides part by part", () => {
  const [real, imaginary] = [new Float64Array(9), ones(9)];
  invert(chain(9), { solver: conjugateGradients(1e-3) }).solve(real, 1, imaginary);
  expect([largest(real), distance(imaginary, parabola(9))]).toEqual([0, expect.closeTo(0, 12)]);
});

test.each([
  ["zeros", altered((x) => x.fill(0)), ConvergenceError, /does not converge/],
  ["the right-hand side", altered((_, right) => right), ConvergenceError, /does not converge/],
  ["three times the solution", altered((x) => x.map((entry) => 3 * entry)), ConvergenceError, /does not converge/],
  ["one wrong entry", altered((x) => x.fill(0, 7, 8)), ConvergenceError, /does not converge/],
  ["two steps of an iteration", conjugateGradients(0, 2), ConvergenceError, /does not converge/],
  ["NaN", altered((x) => x.fill(NaN, 3)), InputError, /answer must be finite, but entry 3 is NaN/],
  ["too few numbers", altered((x) => x.subarray(1)), InputError, /answer must have 80 numbers, but it has 79/],
  ["nothing", altered(() => undefined), InputError, /is no array/],
  ["no function", { prepare: () => 1 }, InputError, /prepare must return/],
])("a solver that gives %s is refused", (_, solver, kind, message) => {
  const run = () => solveLinear(chain(80), ones(80), { solver: solver as LinearSolver });
  expect(run).toThrow(kind);
  expect(run).toThrow(message);
});

test("a wrong entry cannot hide in a tiny row", () => {
  const matrix = sparseMatrix(2, 2, [
    [0, 0, 1],
    [1, 1, 1e-30],
  ]);
  expect(() => solveLinear(matrix, [1, 1e-30], { solver: altered((x) => x.fill(0, 1)) })).toThrow(/does not converge/);
});

test("a huge null vector is no solution of a singular system", () => {
  const solver = { prepare: () => () => ones(30).fill(1e30) };
  expect(() => solveLinear(chain(30, 1), ones(30), { solver })).toThrow(/may be singular/);
  expect(() => solveLinear(chain(30, 1), ones(30))).toThrow(/is singular/);
});

test("the limit on memory holds the chosen solver's cost", () => {
  const solver = conjugateGradients(1e-8);
  expect(() => invert(chain(50), { memory: 100 })).toThrow(LimitError);
  expect(() => invert(chain(50), { memory: 100, solver })).not.toThrow();
  expect(() => invert(chain(50), { memory: 100, solver: { ...solver, cost: () => ({ bytes: 101 }) } })).toThrow(
    LimitError,
  );
});

test("bad arguments are named", () => {
  expect(() => solveLinear(chain(3), [1, NaN, 1])).toThrow(/right-hand side must be finite/);
  expect(() => solveLinear(sparseMatrix(2, 3, []), [1, 1])).toThrow(/square/);
  expect(() => invert(chain(3), { solvr: directSolver } as object)).toThrow(/Did you mean "solver"/);
  expect(() => invert(chain(3), { solver: (() => {}) as never })).toThrow(
    /solver must be an object with a method prepare/,
  );
  expect(() => invert({ size: 3 } as never)).toThrow(/operator.symmetry/);
  expect(() => gmresSolver({ restart: 0 })).toThrow(/restart/);
});
