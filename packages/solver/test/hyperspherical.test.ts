import { expect, test } from "vitest";
import { solveThreeBody } from "../src/index.ts";

const helium = { masses: [1, 1, Infinity], charges: [-1, -1, 2], symmetry: "symmetric" };

test("helium in one hyperspherical channel", () => {
  const result = solveThreeBody(helium, { channels: 1, tolerance: 1e-7 });
  expect(result).toMatchObject({ converged: true, method: "hyperspherical", channels: 1 });
  // From a separate finite-element computation with a finite largest hyperradius.
  expect(Math.abs(result.values[0] + 2.8955539)).toBeLessThan(2e-7 + result.errors[0]);
});

test("the perimetric basis gives Pekeris's ground state of helium", () => {
  const { converged, values, errors } = solveThreeBody(helium, { method: "perimetric", tolerance: 1e-6 });
  expect(converged).toBe(true);
  expect(Math.abs(values[0] + 2.903724377034)).toBeLessThan(errors[0]);
  expect(errors[0]).toBeLessThan(3e-6);
});
