import { ConvergenceError } from "@kantor/base";
import { directSolver, lanczosSolver } from "@kantor/linalg";
import { expect, test, vi } from "vitest";
import { solveEigen, solveParametric, solveReduced, solveThreeBody, solveTwoCenter } from "../src/index.ts";
import { bosons, near, wedge } from "./bosons.ts";
import { expectHonest } from "./support.ts";

/** It is not `lanczosSolver` itself, so it is treated as a user's. */
const ownEigensolver = () => ({ solve: vi.fn(lanczosSolver.solve) });
const oscillators = [{ z: [-6, 6], y: [-6, 6] }, { potential: ([z, y]) => z * z + 4 * y * y }];

test("a reduction gives its fast and its slow problems to a user's eigensolver", () => {
  const eigensolver = ownEigensolver();
  const result = solveReduced(...oscillators, { along: "z", channels: 2, count: 2, eigensolver });
  expectHonest(result, [3, 5], 1e-6);
  const sizes = eigensolver.solve.mock.calls.map(([pencil]) => pencil.stiffness.size);
  expect(sizes).toEqual(expect.arrayContaining([result.reduction.fastUnknowns, result.unknowns]));
});

test("a parametric problem takes both kinds of solver", () => {
  const [eigensolver, linearSolver] = [ownEigensolver(), { prepare: vi.fn(directSolver.prepare) }];
  const shifted = (z) => ({ potential: ([x]) => (x - z) ** 2 });
  const options = { parameters: [0, 1], count: 2, tolerance: 1e-7, eigensolver, linearSolver };
  const { converged, points } = solveParametric({ x: [-9, 10] }, shifted, options);
  expect(converged).toBe(true);
  near(points[1].H[0][0], 1 / 2, points[1].errors.H);
  expect(eigensolver.solve).toHaveBeenCalled();
  expect(linearSolver.prepare).toHaveBeenCalled();
});

test("two and three Coulomb centres take an eigensolver", () => {
  const [first, second] = [ownEigensolver(), ownEigensolver()];
  const hydrogen = { charges: [1, 0], distance: 2, state: { N: 2, l: 1, m: 0 } };
  const { energy, error } = solveTwoCenter(hydrogen, { tolerance: 1e-8, eigensolver: first });
  near(energy, -1 / 8, error);
  const helium = { masses: [1, 1, Infinity], charges: [-1, -1, 2], symmetry: "symmetric" };
  expectHonest(solveThreeBody(helium, { eigensolver: second }), [-2.903724377034], 1e-6);
  expect(first.solve).toHaveBeenCalled();
  expect(second.solve).toHaveBeenCalled();
  expect(() => solveThreeBody(helium, { eigensolver: {} })).toThrow(/method solve/);
});

test("a refinement that fails leaves an honest result, its reason, and a table to which its states belong", () => {
  const options = { along: "rho", channels: 2, count: 1, tolerance: 1e-12 };
  const counted = ownEigensolver();
  solveReduced(wedge(50), bosons, { ...options, eigensolver: counted });
  // The fast problems of the last refinement fail. They are the ones that ask for more than one level and its guards.
  const isFast = (request) => request.count === counted.solve.mock.calls[0][1].count;
  let left = counted.solve.mock.calls.filter(([, request]) => isFast(request)).length - 1;
  const solve = (pencil, request) => {
    if (isFast(request) && left-- <= 0) throw new ConvergenceError("It broke down.");
    return lanczosSolver.solve(pencil, request);
  };
  const { reason, values, errors, reduction } = solveReduced(wedge(50), bosons, { ...options, eigensolver: { solve } });
  expect(reason).toMatch(/It broke down/);
  // From an independent computation with the closed forms of the couplings.
  near(values[0], -1.09661994928172, errors[0]);
  near(solveEigen({ rho: reduction.range }, reduction.equation, { count: 1 }).values[0], values[0], errors[0] + 1e-10);
});

test("too little memory for more channels leaves the best level, with an honest error", () => {
  const result = solveReduced(wedge(50), bosons, { along: "rho", count: 1, tolerance: 1e-11, memory: 3e6 });
  expect(result).toMatchObject({ converged: false, reason: expect.stringMatching(/more memory/) });
  near(result.values[0], -(Math.PI ** 2) / 9, result.errors[0]);
  expect(result.errors[0]).toBeLessThan(1e-7);
});
