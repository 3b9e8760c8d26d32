import { hermite } from "@kantor/element";
import { directSolver, lanczosSolver, type Eigensolver, type LinearSolver } from "@kantor/linalg";
import { complex, type Complex } from "@kantor/numerics";
import { solveEvolution, solveResonance, solveScattering } from "@kantor/solver";
import { expect, test } from "vitest";
import { halfLine, line } from "./support.ts";

/** A solver that is only good to five digits, and counts the matrices that it is given. */
function roughSolver(): LinearSolver & { matrices: number } {
  return {
    matrices: 0,
    prepare(operator) {
      this.matrices++;
      const factors = directSolver.prepare(operator);
      return (right) => {
        const [x, n] = [right.slice(), operator.size];
        factors.solve(x.subarray(0, n), 1, operator.complex ? x.subarray(n) : undefined);
        return x.map((value) => value * (1 + 1e-5));
      };
    },
  };
}

test.each([undefined, hermite({ degree: 5 })])("scattering takes a linear solver", (element) => {
  const linearSolver = roughSolver();
  const barrier = { potential: ([x]: readonly number[]) => 2 / Math.cosh(x) ** 2 };
  const result = solveScattering(line, barrier, { energy: 1, linearSolver, element, tolerance: 1e-8 });
  const exact = 1 / (1 + (Math.cosh(Math.PI * Math.sqrt(1.75)) / Math.sinh(Math.PI)) ** 2);
  expect(Math.abs(result.transmission! - exact)).toBeLessThan(result.transmissionError!);
  expect([result.converged, linearSolver.matrices > 0]).toEqual([true, true]);
});

test("a resonance takes a linear solver", () => {
  const linearSolver = roughSolver();
  // Under the barrier h (r < 1) the wave is sin κr, with κ² = E - h, and an outgoing one has κ cot κ = i √E.
  const { values, converged } = solveResonance(
    halfLine,
    { potential: ([r]) => (r < 1 ? 50 : 0) },
    { near: 59, linearSolver },
  );
  const root = (re: number, im: number): Complex => complex.power([re, im], 0.5);
  const [[re, im]] = values;
  const [k, kappa] = [root(re, im), root(re - 50, im)];
  // That is exp(2iκ) (k - κ) = k + κ.
  const left = complex.times(complex.polar(Math.exp(-2 * kappa[1]), 2 * kappa[0]), complex.minus(k, kappa));
  expect(complex.distance(left, complex.plus(k, kappa))).toBeLessThan(1e-7);
  expect([converged, linearSolver.matrices > 0]).toEqual([true, true]);
});

test("an evolution takes a linear solver and an eigensolver", () => {
  const linearSolver = roughSolver();
  let pencils = 0;
  const eigensolver: Eigensolver = {
    solve(pencil, request) {
      pencils++;
      return lanczosSolver.solve(pencil, request);
    },
  };
  const equation = { stiffness: 0.5, potential: ([x]: readonly number[]) => (x * x) / 2 };
  const initial = ([x]: readonly number[]): number => Math.exp(-((x - 1) ** 2) / 2);
  const options = { initial, time: [0, 1] as const, populations: 1, samples: 3, tolerance: 1e-6 };
  const result = solveEvolution(line, equation, { ...options, linearSolver, eigensolver });
  expect(Math.abs(result.survival - Math.exp(Math.cos(1) - 1))).toBeLessThan(result.survivalError);
  expect(Math.abs(result.populations[0] - Math.exp(-0.5))).toBeLessThan(result.populationErrors[0]);
  expect([result.converged, pencils > 1]).toEqual([true, true]);
  expect(linearSolver.matrices).toBeGreaterThan(result.factorizations);
});

test("a solver that does not solve is refused, and so is one that is none", () => {
  const useless = { prepare: () => (right: Float64Array) => right.map(() => 0) };
  expect(() => solveScattering(line, {}, { energy: 1, linearSolver: useless })).toThrow(
    /linear solver does not converge/,
  );
  expect(() => solveResonance(halfLine, {}, { near: 1, linearSolver: {} as LinearSolver })).toThrow(/linearSolver/);
});
