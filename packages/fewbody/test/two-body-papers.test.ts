// Each method with the basis or mesh of its paper. The numbers come from independent programs.
import { dot, range } from "@kantor/base";
import { complex } from "@kantor/numerics";
import { describe, expect, test } from "vitest";
import { continuedFraction, solveTMatrix } from "../src/index.ts";
import { momentumMesh, panelMesh } from "../src/momentum/mesh.ts";
import { sturmians } from "../src/momentum/two-body/basis/momentum-basis.ts";
import { collocate } from "../src/momentum/two-body/methods/collocation.ts";
import { complexKohnT, hulthen, inverseKohn, kohn, kohnMatrix } from "../src/momentum/two-body/methods/kohn.ts";
import { boxK, boxMomenta } from "../src/momentum/two-body/methods/moments.ts";
import { newtonT, schwingerT } from "../src/momentum/two-body/methods/stationary.ts";
import { SubtractedKernel } from "../src/momentum/two-body/subtraction/kernel.ts";
import { phaseOf } from "../src/momentum/two-body/wave.ts";
import {
  continued,
  discretise,
  expectDigits,
  exponential,
  potentialBlock,
  waveOf,
  yamaguchi,
  yukawa,
} from "./two-body-helpers.ts";

const { minus, over, scaled, times } = complex;
const reid = (energy) => waveOf("reid-1s0", Math.sqrt(energy / 41.47), 41.47);
const expectSize = (error, printed) => expect(Math.abs(Math.log(error / printed)), `${error}`).toBeLessThan(0.45);

describe("Schlessinger (1968)", () => {
  test.each([
    [0.5, 16.893827, 2e-6],
    [2, 0.5026956, 4e-5],
  ])("fifteen samples continue a Yukawa well to p = %d", (p, ratio, error) => {
    const ys = range(15).map((j) => p * Math.tan(((j + 1) * Math.PI) / 32));
    const discrete = discretise(waveOf(yukawa(-2), p), momentumMesh(200, 2));
    const t = continued(
      discrete,
      ys.map((y) => [-y * y, 0]),
      ys,
      [0, -p],
    );
    const exact = over([1, 0], [-1 / ratio, p]);
    expect(complex.distance(t, exact) / complex.modulus(exact)).toBeLessThan(2 * error);
  });
});

describe("Kamada, Koike and Glöckle (2002)", () => {
  test("ten complex energies give a separable τ on the real axis", () => {
    const [lambda, beta, factor] = [-0.5592, 1.13, (Math.PI * 197.33) / 41.47 / 2];
    const tau = (epsilon) => {
      const shifted = minus([beta, 0], times([0, 1], complex.power([10 / 41.47, epsilon / 41.47], 0.5)));
      return over([1, 0], complex.plus([1 / lambda, 0], over([factor / (2 * beta), 0], times(shifted, shifted))));
    };
    const epsilons = range(10).map((j) => (j + 1) / 10);
    const limit = continuedFraction(epsilons, epsilons.map(tau)).at(0);
    expectDigits(limit[0], "-0.11483238665");
    expectDigits(limit[1], "-0.60608981409");
    expect(complex.distance(limit, tau(0))).toBeLessThan(1e-12);
    for (const epsilon of [0, 1e-9, 0.1, 30]) {
      const options = { energy: [10 / 41.47, epsilon / 41.47] as const, momenta: [0], tolerance: 1e-10 };
      const { offShell, error, converged } = solveTMatrix({ potential: yamaguchi(lambda * factor, beta) }, options);
      expect(converged).toBe(true);
      expect(complex.distance(offShell[0][0][0][0], scaled(tau(epsilon), factor / beta ** 4))).toBeLessThan(error);
    }
  });
});

describe("Tomio and Adhikari (1981)", () => {
  const wave = reid(0);
  const { mesh, green, matrix } = discretise(wave, momentumMesh(48, 5));

  test("the Born series of Reid's force diverges", () => {
    const step = (x) =>
      x.map((_, i) =>
        dot(
          matrix.subarray(49 * i, 49 * i + 49),
          x.map((value, j) => value * green.real[j]),
        ),
      );
    const late = range(40).reduce(step, matrix.slice(-49));
    expectDigits(step(late)[48] / late[48], "-15.90");
  });

  test("two subtractions give its scattering length in four iterations", () => {
    const kernel = new SubtractedKernel(
      matrix,
      green.real,
      48,
      green.points.map(() => 1),
    );
    const u = potentialBlock(wave, green.points, [18.4]).map((value, i) => value - matrix[49 * i + 48]);
    kernel.subtract(
      u,
      green.points.map((p, j) => p ** 3 * (mesh.weights[j] ?? 0)),
    );
    const series = kernel.iterate();
    for (const length of ["0.0674", "-1.137", "-12.16", "-16.93", "-17.145"])
      expectDigits(series.next().value.value, length);
  });
});

describe("Adhikari (1998)", () => {
  const [k, exact] = [0.55, 2.200382707];
  const wave = waveOf(exponential, k);
  const rule = panelMesh([0, 1, 3, 7, 15, 25, 40], 20);
  const matrixOf = (size, alpha = 1.5) =>
    kohnMatrix(
      wave,
      size,
      Array.from(rule.points, (r, j) => ({
        r,
        weight: rule.weights[j],
        first: 0,
        values: range(size).map((i) => r ** (i + 1) * Math.exp(-alpha * r)),
        slopes: range(size).map((i) => r ** i * (i + 1 - alpha * r) * Math.exp(-alpha * r)),
        cutoff: [-Math.expm1(-r), Math.exp(-r), -Math.exp(-r)] as const,
      })),
    );

  test.each([
    [2, "1.06716412", "0.99016570", "1.00737453", "1.027581", "-0.025376", "0.904246", "0.979462"],
    [4, "0.99995805", "1.00009070", "0.99993498", "1.000126", "-0.000020", "0.935109", "1.000001"],
  ])("six principles with %d functions", (n, ...printed) => {
    const M = matrixOf(n - 1);
    const real = discretise(wave, momentumMesh(400, 2));
    real.green.imaginary.fill(0);
    const basis = sturmians(0, 1.5, n, real.green.points, 2);
    const tangents = [
      ...[kohn, inverseKohn, hulthen].map((principle) => Math.tan(principle(M, k).phase)),
      ...over([-k, 0], minus(over([1, 0], complexKohnT(M, k)), [0, k])),
      -k * schwingerT(real, basis)[0],
      -k * newtonT(real, basis)[0],
    ];
    tangents.forEach((tangent, j) => expectDigits(tangent / exact, printed[j]));
  });

  test("a false pole of Kohn's principle is seen, and the inverse principle passes it", () => {
    const divisor = (alpha) => matrixOf(5, alpha)[1][1];
    // M11 changes sign at its poles as well; at a zero it is small on both sides.
    const alphas = range(150).map((j) => 0.5 + 0.02 * j);
    let low = alphas.find((alpha) => divisor(alpha) * divisor(alpha + 0.02) < 0 && Math.abs(divisor(alpha)) < 0.1)!;
    for (let step = 0.01; step > 1e-13; step /= 2) if (divisor(low) * divisor(low + step) > 0) low += step;
    const M = matrixOf(5, low);
    expect(Math.abs(M[1][0] ** 2 / M[1][1])).toBeGreaterThan(100);
    expect(kohn(M, k)).toEqual({ phase: NaN, note: expect.stringMatching(/false pole/) });
    expect(inverseKohn(M, k).phase).toBeCloseTo(Math.atan(exact), 2);
  });
});

test.each([
  [0, "-6.559", "0.000", "-16.827", "0.000"],
  [40, "36.490", "-1.082", "42.209", "0.000"],
  [140, "12.842", "-0.285", "15.806", "-0.003"],
  [280, "-6.811", "-0.017", "-4.736", "0.000"],
])("Sloan and Brady (1972): three and six functions at %d MeV", (laboratory, ...printed) => {
  const wave = reid(laboratory / 2);
  const discrete = discretise(wave, momentumMesh(120, 5));
  const found = [3, 6].flatMap((size) => {
    const t = newtonT(discrete, sturmians(0, 5, size, discrete.green.points));
    return laboratory ? scaled(phaseOf(wave.k, t), 180 / Math.PI) : t;
  });
  found.forEach((value, j) => expectDigits(value, printed[j]));
});

describe("Osborn", () => {
  test.each([
    [10, "4.69"],
    [20, "0.617"],
    [40, "0.0728"],
  ])("%d eigenfunctions of a box", (count, percent) => {
    const [k, lambda, beta, box] = [0.1, -8.11, 1.444, { radius: 7.22, mu: 0.0535 }];
    const momenta = boxMomenta(0, box, count);
    const half = boxK(waveOf(yamaguchi(lambda, beta), k), box, momenta);
    const g = (p) => 1 / (p * p + beta * beta);
    const tau = over([1, 0], complex.plus([1 / lambda, 0], over([1 / (2 * beta), 0], times([beta, -k], [beta, -k]))));
    const errors = momenta.map((p, j) =>
      complex.distance(over(over([half[j], 0], [1, k * half[count]]), scaled(tau, g(p) * g(k))), [1, 0]),
    );
    expectDigits(100 * Math.max(...errors), percent);
  });

  const shape = ["1.001621", "0.672269", "0.321528", "0.173877", "0.106190", "0.070840"];
  const [potential, momenta] = [yukawa(-1.58, 0.633), range(6)];

  test("the half-shell t of a Yukawa well", () => {
    const { halfShell, onShell } = solveTMatrix({ potential }, { energy: 0.01, momenta, tolerance: 1e-7 });
    halfShell[0][0].forEach((t, j) => expectDigits(over(t, onShell[0][0])[0], shape[j]));
  });

  test.each([
    [5, 2e-3],
    [7, 7e-4],
    [13, 2e-6],
  ])("collocation at %d points", (size, error) => {
    const wave = waveOf(potential, 0.1);
    const { green } = discretise(wave, momentumMesh(150, 2));
    const nodes = range(size).map((j) => (j ? 1.5 * Math.tan((j * Math.PI) / (2 * size)) : 0.1));
    const basis = (places) => sturmians(0, 1.5, size, places);
    const c = collocate(potentialBlock(wave, nodes, green.points), green, basis(nodes), basis(green.points));
    const misses = momenta.map((p) => Math.abs(dot(c, basis([p])) / dot(c, basis([0.1])) - Number(shape[p])));
    expectSize(Math.max(...misses), error);
  });
});
