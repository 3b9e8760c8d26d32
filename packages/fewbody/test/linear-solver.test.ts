import { directSolver, type LinearSolver } from "@kantor/linalg/public";
import { expect, test } from "vitest";
import { solveElectronHydrogen, solveNeutronDeuteron, solveOptical, type OpticalSystem } from "../src/public.ts";

const system: OpticalSystem = {
  projectile: "neutron",
  target: { mass: 11178, charge: 6 },
  potential: { real: { depth: 50, radius: 2.8, diffuseness: 0.6 } },
};

/** Each gives one number, with its error. */
const calls: Record<string, (linearSolver?: LinearSolver) => [value: number, error: number]> = {
  optical(linearSolver) {
    const result = solveOptical(system, { energy: 5, angles: [30], tolerance: 1e-3, linearSolver });
    return [result.totalCrossSection!, result.totalCrossSectionError!];
  },
  "electron-hydrogen"(linearSolver) {
    const { phaseShift, error } = solveElectronHydrogen({ spin: 0 }, { momentum: 0.3, tolerance: 1e-2, linearSolver });
    return [phaseShift!, error!];
  },
  "neutron-deuteron"(linearSolver) {
    const { phaseShift, error } = solveNeutronDeuteron({ spin: 3 / 2 }, { energy: 1, tolerance: 1e-2, linearSolver });
    return [phaseShift, error];
  },
};

test.each(Object.keys(calls))("%s uses a user's inexact linear solver, and loses no digits to it", (name) => {
  let uses = 0;
  const inexact: LinearSolver = {
    prepare(operator) {
      const factors = directSolver.prepare(operator);
      return (right) => {
        uses++;
        const x = right.slice();
        factors.solve(x.subarray(0, operator.size), 1, operator.complex ? x.subarray(operator.size) : undefined);
        return x.map((entry) => 1.0001 * entry);
      };
    },
  };
  const [[value, error], [direct]] = [calls[name](inexact), calls[name]()];
  expect(uses).toBeGreaterThan(0);
  expect(Math.abs(value - direct)).toBeLessThan(1e-3 * error);
  expect(() => calls[name]({} as LinearSolver)).toThrow(/linearSolver must be an object with a method prepare/);
});
