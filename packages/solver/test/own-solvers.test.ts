import { LimitError } from "@kantor/base";
import { lagrange } from "@kantor/element";
import { directSolver, gmresSolver, lanczosSolver } from "@kantor/linalg";
import { box } from "@kantor/mesh";
import { expect, test } from "vitest";
import { conjugateGradients, denseEigensolver } from "../../linalg/test/user-solvers.ts";
import { functionSpace, solveEigen, solveSource } from "../src/index.ts";

const { PI, sin } = Math;
const unit = { x: [0, 1] };
const square = { x: [0, 1], y: [0, 1] };
const bump = { source: ([x, y]) => 2 * PI ** 2 * sin(PI * x) * sin(PI * y) };

function expectWithinBars({ converged, values, errors }, exact: number[], most: number) {
  expect([converged, values.length]).toEqual([true, exact.length]);
  exact.forEach((value, i) => expect(Math.abs(values[i] - value)).toBeLessThanOrEqual(errors[i]));
  expect(Math.max(...errors)).toBeLessThan(most);
}

test.each([conjugateGradients(0.03), gmresSolver()])(
  "a source problem keeps its digits with another solver",
  (linearSolver) => {
    const result = solveSource(square, bump, { probes: [[0.5, 0.25]], tolerance: 1e-8, linearSolver });
    expectWithinBars(result, [sin(PI / 4)], 1e-8);
  },
);

test("a solver that does not converge gives an error, and no error bar", () => {
  const linearSolver = { prepare: () => (right) => right.map(() => 0) };
  expect(() => solveSource(unit, { source: 1 }, { linearSolver })).toThrow(/linear solver does not converge/);
});

test("an iterative solver is not refused for the size of a factor", () => {
  const space = functionSpace(box({ from: [0, 0, 0], to: [1, 1, 1], cells: 22 }), lagrange({ degree: 1 }));
  const equation = { boundary: { default: { value: ([x, y, z]) => x + y * z } } };
  const options = { probes: [[0.3, 0.4, 0.5]], memory: 12 * 2 ** 20 };
  expect(() => solveSource(space, equation, options)).toThrow(LimitError);
  const { values } = solveSource(space, equation, { ...options, linearSolver: conjugateGradients(1e-8) });
  expect(values[0]).toBeCloseTo(0.5, 12);
});

test("eigenvalues keep their digits and indices with another solver", () => {
  const oscillator = solveEigen(
    { x: [-Infinity, Infinity] },
    { potential: ([x]) => x * x },
    { count: 3, near: 7.2, eigensolver: denseEigensolver() },
  );
  expectWithinBars(oscillator, [5, 7, 9], 1e-9);
  expect(oscillator.indices).toEqual([3, 4, 5]);
  const drum = solveEigen(square, {}, { count: 2, eigensolver: { ...lanczosSolver } });
  expectWithinBars(
    drum,
    [2, 5].map((n) => n * PI ** 2),
    1e-4,
  );
  const hydrogen = solveEigen(
    { r: [0, Infinity] },
    { stiffness: 0.5, potential: ([r]) => -1 / r },
    { below: -0.05, eigensolver: { ...lanczosSolver } },
  );
  expectWithinBars(
    hydrogen,
    [1, 2, 3].map((n) => -0.5 / n ** 2),
    1e-9,
  );
});

test("a missed eigenvalue is refused", () => {
  expect(() => solveEigen(unit, {}, { count: 3, eigensolver: denseEigensolver({ skip: 1 }) })).toThrow(
    /missed an eigenvalue/,
  );
});

test("a call refuses a solver that it would not use, and what is no solver", () => {
  expect(() => solveEigen(unit, {}, { count: 1, linearSolver: directSolver })).toThrow(/Unknown key "linearSolver"/);
  expect(() => solveSource(unit, {}, { eigensolver: lanczosSolver })).toThrow(/Unknown key "eigensolver"/);
  expect(() => solveSource(unit, {}, { linearSolver: "cg" })).toThrow(/linearSolver must be an object/);
});
