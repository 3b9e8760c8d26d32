import { InputError, seededRandom } from "@kantor/base";
import { describe, expect, test } from "vitest";
import { solveThreeBody } from "../../src/index.ts";

const PROTON = 1836.152701;
const atom = (charge, symmetry = "symmetric") => ({ masses: [1, 1, Infinity], charges: [-1, -1, charge], symmetry });
const ion = (masses, symmetry = "none") => ({ masses, charges: [1, 1, -1], symmetry });
// Korobov's and Drake's values for 1¹S, 2³S, 2¹S and 3¹S, good to 1e-12.
const HELIUM = [-2.903724377034, -2.175229378237, -2.145974046054, -2.061271989741];

/** Each value is an upper bound whose error covers its miss and meets the tolerance. `slack` is that of the reference. */
function expectLevels({ converged, values, errors }, known, tolerance, slack = 1e-12) {
  expect(converged).toBe(true);
  expect(values).toHaveLength(known.length);
  known.forEach((level, k) => {
    expect(values[k] - level).toBeGreaterThan(-slack - 1e-13 * -level);
    expect(values[k] - level).toBeLessThanOrEqual(errors[k] + slack);
    expect(errors[k]).toBeLessThanOrEqual(tolerance * -values[k]);
  });
}

describe("known levels", () => {
  // Helium's singlets, Ps-, H2+ and dt-mu are among the examples, which have their own test.
  test.each([
    ["the helium triplet", atom(2, "antisymmetric"), [HELIUM[1]]],
    ["H- (Drake)", atom(1), [-0.527751016544]],
    ["H2+ (Taylor)", ion([PROTON, PROTON, 1], "symmetric"), [-0.597139063124]],
  ])("%s", (_, system, known) => {
    expectLevels(solveThreeBody(system, { count: known.length, tolerance: 1e-9 }), known, 1e-9);
  });

  test.each([1e-2, 1e-4, 1e-6])("the error covers the miss at a tolerance of %d", (tolerance) => {
    expectLevels(solveThreeBody(atom(2), { count: 2, tolerance }), [HELIUM[0], HELIUM[2]], tolerance);
  });

  test("without symmetry singlets and triplets are merged, wherever the nucleus stands", () => {
    const result = solveThreeBody({ masses: [1, Infinity, 1], charges: [1, -2, 1] }, { count: 3 });
    expectLevels(result, HELIUM.slice(0, 3), 1e-6);
    expect(result.threshold).toBe(-2);
  });

  test("levels below and near a value keep their places", () => {
    expectLevels(solveThreeBody(atom(2), { below: -2.1, tolerance: 1e-5 }), [HELIUM[0], HELIUM[2]], 1e-5);
    const near = solveThreeBody(atom(2), { near: -2.07, tolerance: 1e-5 });
    expectLevels(near, [HELIUM[3]], 1e-5);
    expect(near.indices).toEqual([3]);
  });

  test("a level just inside the critical charge of 0.911028 is found", () => {
    const { converged, values, threshold } = solveThreeBody(atom(0.9115));
    expect(converged).toBe(true);
    expect(threshold - values[0]).toBeGreaterThan(0);
    expect(threshold - values[0]).toBeLessThan(2e-4);
  });
});

test("a level behind a Coulomb barrier is found", () => {
  // With fixed nuclei this molecule's well dips below the threshold, by a little more than its zero-point energy.
  const { converged, values, threshold } = solveThreeBody(
    { masses: [1836, 1836, 1], charges: [1.15, 1, -1] },
    { tolerance: 1e-4 },
  );
  expect(converged).toBe(true);
  expect(values[0]).toBeLessThan(threshold);
});

describe("laws", () => {
  test("two particles that hardly repel each other have the sum of two hydrogen levels", () => {
    const random = seededRandom(5);
    for (let trial = 0; trial < 4; trial++) {
      const [a, b, z] = [1, 1, 0.5].map((spread) => 10 ** (spread * (2 * random() - 1)));
      const level = (m, n) => -a / (2 * m * m) - (b * z * z) / (2 * n * n);
      const known = [level(1, 1), level(1, 2), level(2, 1)].sort((x, y) => x - y).slice(0, 2);
      const system = { masses: [a, b, Infinity], charges: [1e-7, 1e-7 * z, -1e7] };
      expectLevels(solveThreeBody(system, { count: 2, tolerance: 1e-7 }), known, 1e-7);
    }
  });

  test("levels scale as mass times charge to the fourth, in any order of the particles", () => {
    const random = seededRandom(8);
    for (let turn = 0; turn < 3; turn++) {
      const [mass, charge] = [10 ** (8 * random() - 4), (-1) ** turn * 10 ** (2 * random() - 1)];
      const charges = [0, 1, 2].map((i) => (i === turn ? charge : -charge));
      const unit = mass * charge ** 4;
      // Frolov's Ps-.
      expectLevels(
        solveThreeBody({ masses: [mass, mass, mass], charges }),
        [-0.262005070233 * unit],
        1e-6,
        1e-12 * unit,
      );
    }
  });
});

describe("what cannot be had", () => {
  test("H- has no bound triplet", () => {
    const { converged, values, reason, threshold } = solveThreeBody(atom(1, "antisymmetric"));
    expect({ converged, values, threshold }).toEqual({ converged: false, values: [], threshold: -0.5 });
    expect(reason).toMatch(/No bound level of antisymmetric type/);
  });

  test("a molecule with one level gives that one when asked for two", () => {
    const { converged, values, reason } = solveThreeBody(ion([PROTON, 3670.483014, 206.768262]), { count: 2 });
    expect([converged, values.length]).toEqual([false, 1]);
    expect(reason).toMatch(/Only 1 bound level was found .* 2 were asked for/);
  });

  test("too little memory ends in a best value with an honest error", () => {
    const { converged, reason, values, errors } = solveThreeBody(atom(2), { tolerance: 1e-12, memory: 4e6 });
    expect(converged).toBe(false);
    expect(reason).toMatch(/more memory/);
    expect(Math.abs(values[0] - HELIUM[0])).toBeLessThan(errors[0]);
  });

  test.each([
    [ion([1, 2, 3], "symmetric"), {}, /first two particles to be identical.*masses are 1 and 2/],
    [{ masses: [1, 1, 1], charges: [1, -1, 1], symmetry: "antisymmetric" }, {}, /charges are 1 and -1. List the two/],
    [atom(-2), {}, /all repel.*no bound level/],
    [atom(0), {}, /no charge/],
    [atom(NaN), {}, /charge NaN/],
    [atom(2, "symetric"), {}, /Did you mean "symmetric"/],
    [ion([Infinity, Infinity, 1]), {}, /one mass may be infinite.*two-center/],
    [ion([1, -1, 1]), {}, /Particle 2 has mass -1/],
    [ion([1, 1]), {}, /three numbers/],
    [atom(2), { below: -2 }, /Infinitely many/],
    [atom(2), { count: 0 }, /whole number/],
    [atom(2), { method: "perimetric", channels: 3 }, /no channels/],
    [atom(2), { tolerence: 1e-3 }, /Did you mean "tolerance"/],
  ])("%j with %j is refused", (system, options, message) => {
    expect(() => solveThreeBody(system, options)).toThrow(InputError);
    expect(() => solveThreeBody(system, options)).toThrow(message);
  });
});
