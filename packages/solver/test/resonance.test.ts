import { seededRandom } from "@kantor/base";
import { distance, over, plus, scaled, times } from "@kantor/numerics";
import { expect, test } from "vitest";
import { discretise } from "../src/equation/discretise.ts";
import { readTask } from "../src/problem/task.ts";
import { solveResonance } from "../src/public.ts";
import { readContinuations } from "../src/resonance/continuation.ts";
import { findInteractionRegion } from "../src/resonance/interaction.ts";
import { planPath } from "../src/resonance/path.ts";
import { discreteDisc } from "../src/resonance/pencil.ts";
import { barrierPoles, expectPoles, isUncovered, layers, polesOf, twoChannels } from "./poles.ts";

const HALF_LINE = { r: [0, Infinity] };
const LINE = { x: [-Infinity, Infinity] };

const exp = ([a, b]) => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const hump = { stiffness: 0.5, potential: ([r]) => 7.5 * r * r * Math.exp(-r) };
const humpContinued = { potential: (z) => scaled(times(times(z, z), exp(scaled(z, -1))), 7.5) };
/** Zeros of the Jost function, summed as a series in exp(-r) with mpmath at 50 digits. */
const HUMP = [
  [3.42639031014825, -0.0127744805928956],
  [4.834806841096502, -1.117876668867918],
  [5.277279863983999, -3.389053295253958],
];

/** The result must be the nearest of all the poles that its sector holds. */
function expectNearest(result, poles, near, count) {
  const nearest = poles
    .filter((pole) => isUncovered(pole, result.thresholds, result.angle))
    .sort((a, b) => distance(a, near) - distance(b, near));
  expectPoles(result, nearest.slice(0, count));
}

test("a plain function gives a narrow resonance, and its continuation the broad ones", () => {
  expectPoles(solveResonance(HALF_LINE, hump, { near: 3.4 }), HUMP.slice(0, 1));
  const result = solveResonance(HALF_LINE, hump, { near: 3.4, count: 3, continuation: humpContinued });
  expectPoles(result, HUMP);
  result.widths.forEach((width, k) => expect(width).toBeCloseTo(-2 * HUMP[k][1], 9));
});

test("without a continuation a broad resonance is not vouched for", () => {
  const result = solveResonance(LINE, { potential: ([x]) => 30 / Math.cosh(x) ** 2 }, { near: 30 });
  expect(result).toMatchObject({ converged: false, reason: expect.stringMatching(/continuation/) });
  expect(distance(result.values[0], barrierPoles(30)[0])).toBeLessThan(result.errors[0]);
});

test("resonances do not depend on the angle, and a small one hides the broad ones", () => {
  const options = { near: [4, -1], count: 2, continuation: humpContinued };
  for (const angle of [0.35, 0.6, 1.1])
    expectPoles(solveResonance(HALF_LINE, hump, { ...options, angle }), HUMP.slice(0, 2));
  const result = solveResonance(HALF_LINE, hump, { ...options, count: 3, angle: 0.35 });
  expect(result.values).toHaveLength(2);
  expect(result).toMatchObject({ converged: false, reason: expect.stringMatching(/Only 2 resonances .* "angle"/) });
});

test("of the scaled equation's eigenvalues, all move with the angle but the resonances", () => {
  const task = readTask("source", HALF_LINE, hump, {}, []);
  const known = readContinuations(task.operator, humpContinued, Float64Array.of(3));
  const [first, second] = [0.3, 0.4].map((angle) => {
    const path = planPath(findInteractionRegion(task), known, {
      radii: [2],
      angle,
      energies: HUMP.slice(0, 2),
      tolerance: 1e-10,
    });
    const discrete = discretise(path.operator, path.refiner.layout());
    return discreteDisc(discrete, { centre: [3.5, -1.5], radius: 1.7 }, 60, { memory: task.memory }).values;
  });
  const steady = first.filter((value) => second.some((other) => distance(value, other) < 1e-3));
  expect(first.length).toBeGreaterThan(10);
  expect(steady.sort((a, b) => a[0] - b[0]).flat()).toEqual(
    HUMP.slice(0, 2)
      .flat()
      .map((part) => expect.closeTo(part, 8)),
  );
});

test("the turned continuum is never listed, even when it is asked for by its place", () => {
  const result = solveResonance(HALF_LINE, {}, { near: [2 * Math.cos(1.2), -2 * Math.sin(1.2)], angle: 0.6 });
  expect(result).toMatchObject({ converged: false, values: [], reason: expect.stringMatching(/^No resonance/) });
});

test.each([1, 2, 3, 4])("no resonance of a well behind a barrier is missed, seed %d", (seed) => {
  const random = seededRandom(seed);
  const [radius, depth, width, height] = [0.5 + 2 * random(), -30 * random(), 0.1 + random(), 100 ** random()];
  const near = [10 + 50 * random(), -3 * random()];
  const potential = ([r]) => (r < radius ? depth : r < radius + width ? height : 0);
  const result = solveResonance(HALF_LINE, { potential }, { near, count: seed, tolerance: 10 ** (-3 - 2 * seed) });
  expectNearest(
    result,
    polesOf(
      layers([
        [radius, depth],
        [width, height],
      ]),
      500,
    ),
    near,
    seed,
  );
});

test.each([1, 2])("two coupled square wells, below and above the second threshold, seed %d", (seed) => {
  const random = seededRandom(10 + seed);
  const [first, second, coupling, threshold] = [-20 * random(), -5 - 30 * random(), 5 * random(), 20 + 10 * random()];
  const potential = ([r]) =>
    r < 1
      ? [
          [first, coupling],
          [coupling, threshold + second],
        ]
      : [
          [0, 0],
          [0, threshold],
        ];
  const result = solveResonance(HALF_LINE, { potential }, { near: 15, count: 1 + seed });
  expect(result.thresholds).toEqual([0, threshold]);
  expectNearest(
    result,
    polesOf(twoChannels(first, threshold + second, coupling, threshold), 400, [0, threshold]),
    [15, 0],
    1 + seed,
  );
});

test("a Coulomb and centrifugal tail needs no continuation, in the weight r² too", () => {
  // From matching a spherical Bessel function to Whittaker's W in mpmath.
  const pole = [1.401991244472918, -2.63881162397e-5];
  const potential = ([r]) => 2 / r ** 2 + (r < 2 ? -2 : 10 / r);
  const square = ([r]) => r * r;
  expectPoles(solveResonance(HALF_LINE, { potential }, { near: 1.5 }), [pole]);
  expectPoles(solveResonance(HALF_LINE, { weight: square, stiffness: square, potential }, { near: 1.5 }), [pole]);
});

test("a width below round-off is given as a bound", () => {
  const result = solveResonance(HALF_LINE, { potential: ([r]) => (r > 1 && r < 5 ? 100 : 0) }, { near: 8 });
  expectPoles(
    result,
    polesOf(
      layers([
        [1, 0],
        [4, 100],
      ]),
      20,
    ).filter(([real]) => real < 20),
  );
  expect(result.widths[0]).toBeGreaterThanOrEqual(0);
  expect(result.notes.join()).toMatch(/width at 8.13585 is smaller than its error/);
});

test("a state is the outgoing wave, with the norm of the scaled path", () => {
  const { values, states, unscaled } = solveResonance(
    HALF_LINE,
    { potential: ([r]) => (r < 1 ? -20 : 0) },
    { near: 37 },
  );
  const at = (r) => [states[0].at([r]), states[0].imaginary.at([r])];
  const root = ([a, b]) => [Math.sqrt((Math.hypot(a, b) + a) / 2), -Math.sqrt((Math.hypot(a, b) - a) / 2)];
  // For u = A sin(q r) inside, ∫ u² = 1 gives A² = 2 k / (k + i), and u(1)² = A² q² / 20.
  const k = root(values[0]);
  const expected = scaled(times(over(k, plus(k, [0, 1])), plus(values[0], [20, 0])), 2 / 20);
  expect(unscaled[0][1]).toBeGreaterThanOrEqual(1);
  expect(distance(times(at(1), at(1)), expected)).toBeLessThan(1e-7);
});

test("a tolerance beyond round-off is not claimed", () => {
  const result = solveResonance(HALF_LINE, hump, { near: 3.4, tolerance: 1e-16, continuation: humpContinued });
  expect(result).toMatchObject({ converged: false, reason: expect.stringMatching(/Round-off/) });
  expect(distance(result.values[0], HUMP[0])).toBeLessThan(result.errors[0]);
});

test.each([
  [{ r: [0, 5] }, hump, { near: 1 }, /No wave can leave/],
  [LINE, { potential: ([x]) => x * x }, { near: 1 }, /No wave can leave/],
  [{ ...LINE, y: [0, 1] }, {}, { near: 1 }, /line or a half-line/],
  [LINE, { potential: ([x]) => Math.sin(x) }, { near: 1 }, /does not settle/],
  [HALF_LINE, { potential: ([r]) => 1 / Math.sqrt(1 + r) }, { near: 1 }, /analytic continuation/],
  [LINE, { potential: { real: 0, imaginary: -1 } }, { near: 1 }, /imaginary part of the potential does not vanish/],
  [
    LINE,
    {
      potential: [
        [0, 1],
        [2, 0],
      ],
    },
    { near: 1 },
    /not symmetric/,
  ],
  [LINE, { source: 1 }, { near: 1 }, /source must be 0/],
  [HALF_LINE, hump, {}, /near must be .* but it is missing/],
  [HALF_LINE, hump, { near: [3, 1] }, /negative/],
  [HALF_LINE, hump, { near: 3, count: 0 }, /whole number/],
  [HALF_LINE, hump, { near: 3, angle: 40 }, /radians/],
  [HALF_LINE, hump, { near: 3, continuation: { potential: (z) => z } }, /differs from it/],
  [HALF_LINE, hump, { near: 3, continuation: { potential: () => 1 } }, /must give a pair/],
  [HALF_LINE, hump, { near: 3, continuation: { potental: () => 1 } }, /potential/],
])("bad input %# is refused with its cause", (domain, equation, options, message) => {
  expect(() => solveResonance(domain, equation, options)).toThrow(message);
});
