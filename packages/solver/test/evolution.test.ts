import { withProgress } from "@kantor/base";
import { hermite, lagrange } from "@kantor/element";
import { box, interval } from "@kantor/mesh";
import { functionSpace, solveEigen, solveEvolution } from "@kantor/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gaussianHistory } from "./gaussian.ts";
import { line } from "./support.ts";

function packet({ q = 0, p = 0, width = 1 } = {}) {
  const size = (x) => Math.exp(-((x - q) ** 2) / (2 * width ** 2)) / Math.sqrt(width * Math.sqrt(Math.PI));
  return { real: ([x]) => size(x) * Math.cos(p * x), imaginary: ([x]) => size(x) * Math.sin(p * x) };
}
const observe = { position: ([x]) => x, square: ([x]) => x * x };
const trap = ([x]) => (x * x) / 2;
const fine = functionSpace(interval({ from: -16, to: 16, cells: 32 }), lagrange({ degree: 12 }));

/** Every measure of the history lies within its error of the Gaussian's, and the error within the tolerance. */
function expectGaussian(result, motion, tolerance) {
  expect(result.reason).toBeUndefined();
  const { history } = result;
  const exact = gaussianHistory({ steps: 400, ...motion }, history.time);
  for (const [name, found, error] of [
    ["position", history.observed.position, result.observedErrors.position],
    ["square", history.observed.square, result.observedErrors.square],
    ["survival", history.survival, result.survivalError],
  ]) {
    expect(Math.max(...found.map((value, n) => Math.abs(value - exact[name][n]))), name).toBeLessThan(error + 1e-12);
    expect(error, name).toBeLessThanOrEqual(1.01 * tolerance * Math.max(1, ...exact[name].map(Math.abs)));
  }
  history.norm.forEach((norm) => expect(Math.abs(norm - 1)).toBeLessThan(1e-11));
}

describe.each([2, 4, 6])("halving the step shows order %i", (order) => {
  function expectOrder(step, miss) {
    const [long, short] = [step, step / 2].map((own) => Math.abs(miss({ order, step: own, samples: 2 })));
    expect(Math.abs(Math.log2(long / short) - order)).toBeLessThan(0.35);
  }
  const gaussian = (equation, motion, measure) => (options) => {
    const result = solveEvolution(fine, equation, { initial: packet(motion), time: [0, 2], observe, ...options });
    expect(Math.abs(result.norm - 1)).toBeLessThan(1e-12);
    return result.observed[measure] - gaussianHistory(motion, [0, 2])[measure][1];
  };

  test("for a free packet", () => expectOrder(0.1, gaussian({ stiffness: 0.5 }, { p: 1 }, "position")));

  test("for a driven oscillator", () => {
    const f = (t) => Math.sin(2 * t);
    const equation = { stiffness: 0.5, potential: trap, drives: [{ strength: f, potential: ([x]) => x }] };
    expectOrder(0.1, gaussian(equation, { q: 1, k: () => 1, f }, "position"));
  });

  test("when the spring and the mass change", () => {
    const [k, g] = [(t) => 1 + Math.sin(3 * t) / 2, (t) => 0.5 + t / 10];
    const equation = { stiffness: (_, t) => g(t), potential: ([x], t) => (k(t) * x * x) / 2 };
    expectOrder(0.1, gaussian(equation, { q: 1, k, g }, "square"));
  });

  test("when a coefficient is made anew for each time", () => {
    const [k, g] = [(t) => 1 + Math.sin(3 * t) / 2, (t) => 0.5 + t / 10];
    const equation = { stiffness: { atTime: g }, potential: { atTime: (t) => (x) => k(t) * trap(x) } };
    expectOrder(0.1, gaussian(equation, { q: 1, k, g }, "square"));
  });

  // Rosen and Zener (1932): the pulse (Ω/2) sech t at the detuning Δ moves the share sin²(πΩ/2) sech²(πΔ/2).
  test("for a pulse between two levels", () => {
    const [rabi, detuning] = [1.3, 0.6];
    const point = functionSpace(interval({ from: 0, to: 1, cells: 1 }), lagrange({ degree: 1 }));
    const equation = {
      boundary: { default: "neumann" },
      potential: (_, t) => [
        [detuning / 2, rabi / 2 / Math.cosh(t)],
        [rabi / 2 / Math.cosh(t), -detuning / 2],
      ],
    };
    const exact = (Math.sin((Math.PI * rabi) / 2) / Math.cosh((Math.PI * detuning) / 2)) ** 2;
    expectOrder(
      0.25,
      (options) =>
        solveEvolution(point, equation, { initial: [1, 0], time: [-32, 32], ...options }).channelPopulations[1] - exact,
    );
  });
});

test("driven packets meet the tolerance at every time", () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  const cases = { q: between(-3, 3), p: between(-3, 3), width: between(0.5, 2), spring: between(0, 2) };
  fc.assert(
    fc.property(fc.record({ ...cases, field: between(-2, 2), pace: between(0.5, 6) }), (own) => {
      const motion = { ...own, k: () => own.spring, f: (t) => own.field * Math.cos(own.pace * t) };
      const equation = { stiffness: 0.5, potential: ([x], t) => (own.spring * x * x) / 2 + motion.f(t) * x };
      const options = { initial: packet(own), time: [0, 2], observe, samples: 9, tolerance: 1e-7 };
      expectGaussian(solveEvolution(line, equation, options), motion, 1e-7);
    }),
    { seed: 7, numRuns: 4, endOnFailure: true },
  );
});

test("a field that is switched on and off abruptly is followed without being announced", () => {
  const breaks = [0.317, 1.203];
  const f = (t) => (t > breaks[0] && t < breaks[1] ? 2 : 0);
  const equation = { stiffness: 0.5, potential: trap, drives: [{ strength: f, potential: ([x]) => x }] };
  const result = solveEvolution(line, equation, { initial: { level: 1 }, time: [0, 2], observe, tolerance: 1e-9 });
  expectGaussian(result, { k: () => 1, f, breaks }, 1e-9);
  expect(result.dipoleGauge).toBe(true);
});

test("a displaced ground state fills the levels by Poisson's law, and one factorisation serves many steps", () => {
  const options = { initial: packet({ q: 1.5 }), time: [0, 10], populations: 4, step: 0.02, samples: 3 };
  const result = solveEvolution(fine, { stiffness: 0.5, potential: trap }, options);
  const mean = 1.5 ** 2 / 2;
  expect(result.populations).toEqual([1, 1, 2, 6].map((n, k) => expect.closeTo((Math.exp(-mean) * mean ** k) / n, 9)));
  expect(result.energy).toBeCloseTo(mean + 0.5, 9);
  expect([result.timeSteps, result.factorizations]).toEqual([500, 3]);
});

test("a computed level starts a quench, on Hermite elements", () => {
  const [initial] = solveEigen(line, { stiffness: 0.5, potential: trap }, { count: 1, tolerance: 1e-12 }).states;
  const options = {
    initial,
    time: [0, 1],
    observe,
    element: hermite({ degree: 7 }),
    snapshots: [0.5],
    tolerance: 1e-6,
  };
  const result = solveEvolution(line, { stiffness: 0.5, potential: ([x]) => 2 * x * x }, options);
  expectGaussian(result, { k: () => 4 }, 1e-6);
  const [{ time, state }] = result.snapshots;
  const square = (part) => part.integrate(({ point, value }) => (point[0] * value[0]) ** 2);
  expect([time, square(state) + square(state.imaginary)]).toEqual([
    0.5,
    expect.closeTo(Math.cos(1) ** 2 / 2 + Math.sin(1) ** 2 / 8, 5),
  ]);
});

test("two modes of a square beat, on triangles", () => {
  const mesh = box({ from: [0, 0], to: [Math.PI, Math.PI], cells: [4, 4], cell: "simplex" });
  const initial = ([x, y]) => (Math.sin(x) + Math.sin(2 * x)) * Math.sin(y);
  const result = solveEvolution(
    functionSpace(mesh, lagrange({ degree: 7 })),
    {},
    { initial, time: [0, 1], step: 0.05 },
  );
  expect(result.survival).toBeCloseTo(Math.cos(1.5) ** 2, 6);
  expect(result.notes[0]).toMatch(/had the norm 2\.2214.* normalised/);
});

describe("at the edges", () => {
  const options = { initial: packet({ p: 4 }), time: [0, 4], observe, tolerance: 1e-6 };

  test("an infinite domain grows with the packet, and progress is reported", () => {
    let reports = 0;
    const result = withProgress(
      () => reports++,
      () => solveEvolution(line, { stiffness: 0.5 }, options),
    );
    expectGaussian(result, { p: 4 }, 1e-6);
    expect(reports).toBeGreaterThan(2);
  });

  test("a side that nobody called a wall is named when it reflects", () => {
    const notes = (boundary) => solveEvolution({ x: [-10, 10] }, { stiffness: 0.5, boundary }, options).notes.join();
    expect(notes({})).toMatch(/reaches the side "x-max" by t = .* reflected/);
    expect(notes({ default: "dirichlet" })).not.toMatch(/reflected/);
  });

  test("layers take the whole of a fast packet", () => {
    const fast = { initial: packet({ p: 6 }), time: [0, 15], absorb: { width: 10 }, tolerance: 1e-5 };
    const { absorbed, norm, converged } = solveEvolution({ x: [-20, 20] }, { stiffness: 0.5 }, fast);
    expect([converged, absorbed, absorbed + norm ** 2]).toEqual([true, expect.closeTo(1, 5), expect.closeTo(1, 10)]);
  });

  test("a uniform loss decays the norm exponentially", () => {
    const lossy = { initial: { level: 1 }, time: [0, 2], absorb: { potential: 0.3 } };
    const { norm, normError } = solveEvolution({ x: [0, 1] }, {}, lossy);
    expect(Math.abs(norm - Math.exp(-0.6))).toBeLessThanOrEqual(normError);
  });
});

test.each([
  [{ initial: 0 }, /initial state.* zero/],
  [{ initial: ([x]) => Math.sqrt(x - 0.5) }, /initial state.*(NaN|finite|number)/],
  [{ time: [1, 0] }, /from < to/],
  [{ order: 3 }, /2, 4 or 6/],
  [{ step: -1 }, /step must be a positive number, but it is -1/],
  [{ snapshots: [7] }, /outside the time/],
  [{ absorb: { width: 0.6 } }, /fill the whole range/],
])("%o is refused", (wrong, message) => {
  const options = { initial: { level: 1 }, time: [0, 1], ...wrong };
  expect(() => solveEvolution({ x: [0, 1] }, {}, options)).toThrow(message);
});
