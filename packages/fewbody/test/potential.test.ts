import { Argument, seededRandom } from "@kantor/base";
import { sphericalBessel } from "@kantor/numerics";
import { coulombWaves } from "@kantor/solver";
import { expect, test } from "vitest";
import { checkLocalPotential, checkPotential, checkRadial } from "../src/momentum/potential/check.ts";
import { POTENTIAL_NAMES } from "../src/momentum/potential/local.ts";
import { radialMatrix } from "../src/momentum/potential/partial-wave.ts";

const argument = (value) => new Argument(value, ["potential"]);
const local = (value) => checkLocalPotential(argument(value));

test("spherical Bessel functions agree with uncharged Coulomb waves", () => {
  const random = seededRandom(2);
  for (let draw = 0; draw < 300; draw++) {
    const [l, x] = [Math.floor(60 * random() ** 2), 0.5 + 100 * random() ** 2];
    const { regular, exponent } = coulombWaves(l, 0, x);
    const exact = regular * Math.exp(-exponent);
    expect(Math.abs(x * sphericalBessel(l, x) - exact)).toBeLessThan(1e-12 * (x > l ? 1 : exact));
  }
});

test.each(POTENTIAL_NAMES)("the closed forms of %s agree with quadrature of its V(r)", (name) => {
  const [closed, plain] = [local(name), local(checkRadial(argument(name)).at)];
  const momenta = [0, 1e-3, 0.7, 5, 30];
  for (const rho of [...momenta, 1e4]) expect(plain.fourier(rho)).toBeCloseTo(closed.fourier(rho), 10);
  for (const l of [0, 1, 7]) {
    const [angular, radial] = [plain.partialWave(l, momenta), radialMatrix(plain, [l, l], momenta)];
    closed.partialWave(l, momenta).forEach((value, j) => {
      expect(angular[j]).toBeCloseTo(value, 9);
      expect(radial[j]).toBeCloseTo(value, 9);
    });
  }
});

test("a step is located, and its transform is right however fast it oscillates", () => {
  const well = local((r) => (r < 1.3 ? -3 : 0));
  expect(well.jumps).toEqual([expect.closeTo(1.3, 13)]);
  for (const rho of [0.5, 40, 3e4]) {
    const exact = (-3 * (Math.sin(1.3 * rho) - 1.3 * rho * Math.cos(1.3 * rho))) / rho ** 3;
    expect(rho * (2 * Math.PI ** 2 * well.fourier(rho) - exact)).toBeCloseTo(0, 11);
  }
  expect(local((r) => Math.min(0, r - 1.7)).jumps[0]).toBeCloseTo(1.7, 5);
  expect(local((r) => Math.exp(-r) / r ** 1.5).jumps).toEqual([]);
});

test.each([
  [(r) => Math.exp(-r) + 1e-9 / r, /Coulomb tail/],
  [(r) => 1 / (1 + r ** 3), /only as 1\/r\^3/],
  [(r) => r * r, /does not vanish/],
  [(r) => Math.exp(r), /does not vanish|Infinity at r/],
  [(r) => r ** -12 - r ** -6, /singular/],
  [(r) => Math.exp(-r) / r ** 2, /singular/],
  [(r) => Math.sqrt(2 - r), /NaN at r = 2/],
  ["mt-3", /Did you mean/],
  [3, /must be a function of r/],
  [{ yukawa: [{ strength: 1, decay: 0 }] }, /Coulomb tail/],
  [{ yukawa: [{ strength: 1, range: 1 }] }, /Unknown key/],
  [{ separable: [{ strength: 1, formFactor: () => 1 }] }, /must fall off/],
])("potential %# is refused", (value, message) => expect(() => checkPotential(argument(value))).toThrow(message));
