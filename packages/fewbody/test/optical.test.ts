import { solveOptical } from "@kantor/fewbody";
import { complexMatrix, complexProduct, solveDense } from "@kantor/linalg";
import { complex, gaussLegendre } from "@kantor/numerics";
import { describe, expect, test } from "vitest";
import { referencePhase } from "./radial-reference.ts";
import fc from "fast-check";

const { distance, plus, times, scaled, polar, modulus } = complex;
const term = (depth, radius, diffuseness) => ({ depth, radius: radius * Math.cbrt(12), diffuseness });
const carbon = (beta) => ({ mass: 11174.86, charge: 6, excitations: [4.43], deformations: [beta, 0.05] });
const common = { real: term((E) => 64.02 - 0.674 * E, 1.093, 0.619), spinOrbit: term(6.2, 1.05, 0.55) };
const neutron = {
  projectile: "neutron",
  target: carbon(-0.65),
  potential: { ...common, surface: term((E) => 1.16 + 0.251 * E, 1.319, 0.327) },
};
const proton = {
  projectile: "proton",
  target: { ...carbon(-0.61), chargeRadius: 1.25 * Math.cbrt(12) },
  potential: {
    ...common,
    volume: term(
      (E) => 15.5 * Math.tanh(Math.max(E - 20, 0) / 50),
      1.22,
      (E) => 0.478 + 0.0043 * E,
    ),
    surface: term((E) => (E <= 21 ? Math.exp(0.095 * E) : Math.max(10.29 - 0.145 * E, 0)), 1.25, 0.27),
  },
};
const kineticOf = (m, M) => (197.327053 ** 2 * (m + M)) / (2 * m * M);
const asymmetry = ({ S }) => Math.max(...S.flatMap((row, a) => row.map((entry, b) => distance(entry, S[b][a]))));

// The potentials of Hlophe and Elster (2017). The values are from an independent solution in momentum space.
describe.each([
  {
    system: neutron,
    energy: 20.9,
    support: [6, 40],
    S: { exact: [-0.077056, -0.542201], eest: [-0.0913, -0.535954], est: [-0.109598, -0.555465] },
    crossSections: ["370.404", "17.7121", "16.9091", "3.2213"],
  },
  {
    system: proton,
    energy: 35.2,
    support: [25, 45, 65],
    S: { exact: [-0.449004, -0.236846], eest: [-0.448896, -0.236666], est: [-0.443533, -0.229186] },
    crossSections: ["242.946", "2.1251", "8.2356", "0.5512"],
  },
])("$system.projectile on carbon", ({ system, energy, support, S, crossSections }) => {
  const solve = (form, at = energy) =>
    solveOptical(system, { energy: at, angles: [30, 90], separable: form && { form, support, highestSpin: 1.5 } });

  test("has the known S matrix and cross sections", () => {
    const { converged, waves, levels, reactionCrossSection } = solve();
    const mass = system === neutron ? 939.565 : 938.272;
    const squared = (energy * 11174.86) / (mass + 11174.86) / kineticOf(mass, 11174.86);
    const lost = waves.reduce((total, own) => total + (own.spin + 0.5) * (1 - modulus(own.S[0][0]) ** 2), 0);
    expect((10 * Math.PI * lost) / squared / reactionCrossSection).toBeCloseTo(1, 6);
    expect(converged).toBe(true);
    expect(distance(waves[0].S[0][0], S.exact)).toBeLessThan(1e-6);
    const found = levels.flatMap((level) => level.crossSections);
    expect(found.map((value, k) => value.toFixed(crossSections[k].split(".")[1].length))).toEqual(crossSections);
  });

  test("has the known separable forms, of which eEST alone is reciprocal", () => {
    const [est, eest] = ["est", "eest"].map((form) => solve(form).waves[0]);
    expect(distance(est.S[0][0], S.est)).toBeLessThan(1e-6);
    expect(distance(eest.S[0][0], S.eest)).toBeLessThan(1e-6);
    expect(asymmetry(eest)).toBeLessThan(1e-9);
    expect(asymmetry(est)).toBeGreaterThan(1e-4);
  });

  test.each(["est", "eest", "interpolated"])("is exact in the form %s at a support energy", (form) => {
    for (const { deviation } of solve(form, support[1]).waves.slice(0, 4)) expect(deviation).toBeLessThan(1e-8);
  });
});

test("interpolation is exact for a potential that is linear in the energy", () => {
  const [a, b] = ["eest", "interpolated"].map(
    (form) =>
      solveOptical(neutron, { energy: 15, angles: [0], separable: { form, support: [6, 40], highestSpin: 1.5 } })
        .waves[2],
  );
  expect(distance(a.S[1][0], b.S[1][0])).toBeLessThan(1e-9);
});

test("the form factors give the same S matrix through an integral over momenta", () => {
  const energy = 3;
  const result = solveOptical(neutron, { energy, angles: [0], separable: { support: [2, 20], highestSpin: 0.5 } });
  const [kinetic, available] = [kineticOf(939.565, 11174.86), (energy * 11174.86) / (939.565 + 11174.86)];
  const [k0, end, { points, weights }] = [Math.sqrt(available / kinetic), 14, gaussLegendre(200)];
  const [{ channels, formFactors, error }] = result.separablePotential([k0, ...points.map((x) => x * end)]);
  expect(error).toBeLessThan(1e-6);
  // The pole is subtracted in the elastic channel; the others are closed.
  const sums = [...points].map((x, q) => (end * weights[q]) / (available - kinetic * (x * end) ** 2));
  const left = Math.log((end + k0) / (end - k0)) / (2 * kinetic * k0) - sums.reduce((a, b) => a + b);
  const loop = (a, b) =>
    channels
      .flatMap(({ targetSpin }, c) =>
        [...points].map((x, q) => {
          const weight =
            (end * weights[q] * (x * end) ** 2) / (available - (targetSpin && 4.43) - kinetic * (x * end) ** 2);
          return scaled(times(a[c][q + 1], b[c][q + 1]), weight);
        }),
      )
      .reduce(plus, times(times(a[0][0], b[0][0]), [k0 * k0 * left, (-Math.PI * k0) / (2 * kinetic)]));
  const toMatrix = (rows) => {
    const matrix = complexMatrix(rows.length, rows[0].length);
    rows.flat().forEach((entry, at) => ([matrix.re[at], matrix.im[at]] = entry));
    return matrix;
  };
  const strengths = toMatrix(result.waves[0].strengths);
  const kernel = complexProduct(
    strengths,
    toMatrix(formFactors.map((a) => formFactors.map((b) => scaled(loop(a, b), -1)))),
  );
  formFactors.forEach((_, a) => (kernel.re[a * (formFactors.length + 1)] += 1));
  const onShell = formFactors.map((own) => own[0][0]);
  const source = complexProduct(strengths, toMatrix(onShell.map((h) => [h])));
  const { re, im } = complexProduct(toMatrix([onShell]), solveDense(kernel, source));
  const S = plus([1, 0], times([0, (-Math.PI * k0) / kinetic], [re[0], im[0]]));
  expect(distance(S, result.waves[0].S[0][0])).toBeLessThan(1e-6);
});

test("a real sphere has the phases of an integration outward, and the textbook's cross section and analysing power", () => {
  const [m, M, energy, angle] = [939.565, 37000, 12, 0.9];
  const potential = { real: term(48, 1.8, 0.65), spinOrbit: term(7, 1.6, 0.6) };
  const system = { projectile: "neutron", target: { mass: M, charge: 20 }, potential };
  const result = solveOptical(system, { energy, angles: [(angle * 180) / Math.PI], tolerance: 1e-9 });
  const kinetic = kineticOf(m, M);
  const k = Math.sqrt((energy * M) / (m + M) / kinetic);
  const f = (r, { radius, diffuseness }) => 1 / (1 + Math.exp((r - radius) / diffuseness));
  function amplitude(l, coupling) {
    const slope = (r) => (-f(r, potential.spinOrbit) * (1 - f(r, potential.spinOrbit))) / 0.6;
    const V = (r) => (-48 * f(r, potential.real) + (14 / r) * slope(r) * coupling) / kinetic;
    const phase = referencePhase(V, l, k, [3, 6, 12, 24]);
    return polar(Math.sin(phase) / k, phase);
  }
  let [g, h, before, P] = [[0, 0], [0, 0], 0, 1];
  for (let l = 0; l < 18; l++) {
    const [up, down] = [amplitude(l, l), l ? amplitude(l, -l - 1) : [0, 0]];
    const associated = (l * (before - Math.cos(angle) * P)) / Math.sin(angle);
    g = plus(g, scaled(plus(scaled(up, l + 1), scaled(down, l)), P));
    h = plus(h, times(plus(up, scaled(down, -1)), [0, associated]));
    [before, P] = [P, ((2 * l + 1) * Math.cos(angle) * P - l * before) / (l + 1)];
  }
  const size = modulus(g) ** 2 + modulus(h) ** 2;
  const [level] = result.levels;
  expect(level.crossSections[0] / (10 * size)).toBeCloseTo(1, 8);
  expect(level.analyzingPowers[0]).toBeCloseTo((2 * (g[0] * h[0] + g[1] * h[1])) / size, 8);
  expect([result.converged, result.reactionCrossSection]).toEqual([true, expect.closeTo(0, 7)]);
});

test("far below the barrier the cross section is Rutherford's", () => {
  const [m, M, energy] = [3727.4, 193729, 4];
  const target = { mass: M, charge: 82, chargeRadius: 7 };
  const system = { projectile: { mass: m, charge: 2, spin: 0 }, target, potential: { real: term(100, 3, 0.6) } };
  const { converged, reactionCrossSection, levels } = solveOptical(system, { energy, angles: [60] });
  const [{ crossSections }] = levels;
  expect([converged, Math.abs(reactionCrossSection)]).toEqual([true, 0]);
  expect(crossSections[0] / (10 * ((164 * 1.439965 * (m + M)) / (energy * M)) ** 2)).toBeCloseTo(1, 9);
});

test("a real rotor keeps the flux, and its inelastic cross sections add up to the reaction cross section", () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  const cases = {
    spin: fc.constantFrom(0, 0.5),
    beta: between(0.1, 0.5),
    energy: between(1, 9),
    depth: between(20, 60),
  };
  const { points, weights } = gaussLegendre(24);
  const angles = [...points].map((x) => (Math.acos(2 * x - 1) * 180) / Math.PI);
  fc.assert(
    fc.property(fc.record(cases), ({ spin, beta, energy, depth }) => {
      const target = { mass: 22000, charge: 12, excitations: [0.7, 4.1], deformations: [beta] };
      const system = { projectile: { mass: 940, charge: 0, spin }, target, potential: { real: term(depth, 1.5, 0.6) } };
      const { waves, levels, reactionCrossSection } = solveOptical(system, { energy, angles, tolerance: 1e-4 });
      for (const { S } of waves)
        for (const row of S) expect(row.reduce((flux, entry) => flux + modulus(entry) ** 2, 0)).toBeCloseTo(1, 6);
      const parts = levels.slice(1).flatMap((level) => level.crossSections.map((value, q) => value * weights[q]));
      expect((4 * Math.PI * parts.reduce((a, b) => a + b)) / reactionCrossSection).toBeCloseTo(1, 6);
    }),
    { seed: 4, numRuns: 3, endOnFailure: true },
  );
});

test.each([
  [{ target: { mass: 12, charge: 6 } }, {}, /masses are in MeV/],
  [{ projectile: "proton" }, {}, /chargeRadius must be a number/],
  [{ projectile: "pion" }, {}, /one of neutron, proton/],
  [{ potential: {} }, {}, /some of real, volume/],
  [{ potential: { real: term(() => NaN, 1, 0.5) } }, {}, /real.depth is NaN at 10 MeV/],
  [{ target: { ...carbon(1), deformations: [-1, -1] } }, {}, /radius is negative/],
  [proton, { angles: [0] }, /Rutherford/],
  [{}, { separable: { support: [5, 5] } }, /twice/],
  [{}, { separable: { form: "interpolated", support: [5] } }, /two energies/],
])("wrong input %# is refused", (system, options, message) => {
  expect(() => solveOptical({ ...neutron, ...system }, { energy: 10, angles: [30], ...options })).toThrow(message);
});
