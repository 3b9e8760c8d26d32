import { argyris, hermite, lagrange } from "@kantor/element";
import { box, polygon } from "@kantor/mesh";
import { describe, expect, test } from "vitest";
import { functionSpace, solveSource } from "../src/index.ts";
import { expectClose, expectHonest, halfLine, line, lShape, range } from "./support.ts";

const { PI, exp, sin, cos, cosh, sinh, abs, sqrt } = Math;
const unit = { x: [0, 1] };
const square = { x: [0, 1], y: [0, 1] };
const torsion = (x, y) =>
  (x * (1 - x)) / 2 -
  range(
    40,
    (k) =>
      (4 * sin((2 * k + 1) * PI * x) * cosh((2 * k + 1) * PI * (y - 0.5))) /
      ((2 * k + 1) * PI) ** 3 /
      cosh((k + 0.5) * PI),
  ).reduce((a, b) => a + b);
const corner = ([x, y]) => Math.hypot(x, y) ** (2 / 3) * sin((2 / 3) * (PI + Math.atan2(-y - 0, -x)));

/** The domain, the equation, the probes, the exact solution and the tolerance. */
const cases = {
  "two layers": [
    unit,
    { stiffness: ([x]) => (x > 0.5 ? 10 : 1), boundary: { "x-max": { value: 1 } } },
    [[0.25], [0.5]],
    ([x]) => (20 * x) / 11,
  ],
  "a flux and a Robin end": [
    unit,
    { boundary: { "x-min": { flux: 2 }, "x-max": { robin: 4, flux: 1 } } },
    [[0], [0.7]],
    ([x]) => 2.75 - 2 * x,
  ],
  "a thin boundary layer": [
    unit,
    { stiffness: 1e-10, potential: 1, source: 1 },
    [[1e-5], [0.5]],
    ([x]) => 1 - exp(-1e5 * x),
  ],
  "many waves": [
    unit,
    { potential: -1e4, boundary: { "x-max": { value: 1 } } },
    [[0.3], [0.9]],
    ([x]) => sin(100 * x) / sin(100),
  ],
  "a singular source": [unit, { source: ([x]) => 0.75 / sqrt(x) }, [[0.01], [0.5]], ([x]) => x - x ** 1.5],
  "a step on the whole line": [
    line,
    { potential: 1, source: ([x]) => Number(abs(x) < 1) },
    [[0], [3], [100]],
    ([x]) => (x < 1 ? 1 - cosh(x) / Math.E : sinh(1) * exp(-x)),
  ],
  "a source that does not fade": [halfLine, { potential: 4, source: 4 }, [[0.5], [7]], ([x]) => 1 - exp(-2 * x)],
  "the potential of a charge cloud": [
    halfLine,
    { weight: ([r]) => r * r, stiffness: ([r]) => r * r, source: ([r]) => 4 * exp(-2 * r) },
    [[0.5], [2]],
    ([r]) => 1 / r - exp(-2 * r) * (1 + 1 / r),
    1e-8,
  ],
  "a ring": [
    { x: [0, 2 * PI] },
    { potential: 1, source: ([x]) => 10 * cos(3 * x + 1), boundary: { x: "periodic" } },
    [[0], [2]],
    ([x]) => cos(3 * x + 1),
  ],
  torsion: [
    square,
    { source: 1 },
    [
      [0.5, 0.5],
      [0.2, 0.3],
    ],
    ([x, y]) => torsion(x, y),
  ],
  "a variable tensor": [
    square,
    {
      stiffness: ([x, y]) => [
        [2 + x, y],
        [y, 3],
      ],
      source: ([x, y]) => -exp(x) * ((3 + x) * sin(y) + 2 * y * cos(y) + sin(y) - 3 * sin(y)),
      boundary: { default: { value: ([x, y]) => exp(x) * sin(y) } },
    },
    [[0.3, 0.8]],
    ([x, y]) => exp(x) * sin(y),
  ],
  "a re-entrant corner": [
    lShape,
    { boundary: { default: { value: corner } } },
    [
      [-0.3, 0.4],
      [0.01, 0.02],
    ],
    corner,
    1e-8,
  ],
  "boundary values that jump": [square, { boundary: { "y-max": { value: 1 } } }, [[0.5, 0.5]], () => 0.25, 1e-6],
  "the plane": [
    { x: line.x, y: line.x },
    { potential: 1, source: ([x, y]) => (5 - 4 * (x * x + y * y)) * exp(-x * x - y * y) },
    [[0.5, 1]],
    ([x, y]) => exp(-x * x - y * y),
    1e-7,
  ],
  "a cube": [
    { ...square, z: [0, 1] },
    { source: ([x, y, z]) => 3 * PI ** 2 * sin(PI * x) * sin(PI * y) * sin(PI * z) },
    [[0.5, 0.5, 0.25]],
    () => sqrt(0.5),
    1e-6,
  ],
};

describe("source problems", () => {
  test.each(Object.entries(cases))("%s", (_, [domain, equation, probes, exact, tolerance = 1e-10]) => {
    expectHonest(solveSource(domain, equation, { probes, tolerance }), probes.map(exact), tolerance, 2e-15);
  });

  test("without probes the tolerance holds everywhere", () => {
    const { solution, converged } = solveSource(unit, { stiffness: 1e-4, potential: 1, source: 1 });
    expect(converged).toBe(true);
    for (const x of range(100, (i) => (i / 99) ** 3 / 2))
      expectClose([solution.at([x])], [1 - cosh(100 * (x - 0.5)) / cosh(50)], 1e-10);
  });

  test("a complex potential", () => {
    // u = exp(-(1 + 2i) x)
    const equation = { potential: { real: -3, imaginary: 4 }, boundary: { "r-min": { value: 1 } } };
    const { values, imaginaryValues, solution } = solveSource(halfLine, equation, { probes: [[0.7]] });
    expectClose([...values, ...imaginaryValues], [exp(-0.7) * cos(1.4), -exp(-0.7) * sin(1.4)], 1e-10);
    expect(solution.imaginary.at([0.7])).toBeCloseTo(imaginaryValues[0], 14);
  });

  test("channels that are coupled one way only", () => {
    const equation = {
      potential: [
        [0, 0],
        [-1, 0],
      ],
      source: [2, 0],
    };
    const result = solveSource(unit, equation, { probes: [[0.5]] });
    expectHonest(result, [1 / 4, 5 / 192], 1e-10);
  });

  test.each([argyris(), hermite({ degree: 5 }), lagrange({ degree: 5 })])(
    "$name reproduces a quintic from its values on slanted edges",
    (element) => {
      const exact = ([x, y]) => x ** 5 - 10 * x ** 3 * y * y + 5 * x * y ** 4 + x * y;
      const mesh = polygon({
        points: [
          [0, 0],
          [1, 0.3],
          [1.2, 1],
          [0.4, 1.4],
          [-0.2, 0.7],
        ],
        size: 0.5,
      });
      const { values } = solveSource(
        functionSpace(mesh, element),
        { boundary: { default: { value: exact } } },
        {
          probes: [
            [0.4, 0.6],
            [1, 0.5],
          ],
        },
      );
      expectClose(values, [exact([0.4, 0.6]), exact([1, 0.5])], 1e-11);
    },
  );

  test.each([
    [unit, { source: 1, boundary: { default: "neumann" } }],
    [unit, { source: ([x]) => cos(PI * x), boundary: { default: "neumann" } }],
    [
      functionSpace(box({ from: [0, 0], to: [1, 1], cells: 3 }), lagrange({ degree: 2 })),
      { source: 1, boundary: { default: "neumann" } },
    ],
  ])("singular problem %# is refused", (domain, equation) => {
    expect(() => solveSource(domain, equation)).toThrow(/no unique solution/);
  });

  test("a resonance never passes as an answer", () => {
    const solve = () => solveSource({ x: [0, PI] }, { potential: -1, source: 1 }, { probes: [[1]] });
    let converged = false;
    try {
      converged = solve().converged;
    } catch (error) {
      expect(error.message).toMatch(/no unique solution/);
    }
    expect(converged).toBe(false);
  });
});

test("a coefficient may itself solve an equation of the same form", () => {
  // -u'' + V u = V with u = 1 at both ends has the solution 1, for any V.
  const solve = (potential) => {
    const space = functionSpace(box({ from: [0], to: [1], cells: 1 }), lagrange({ degree: 2 }));
    const equation = { weight: ([x]) => 1 + x, potential, source: potential, boundary: { default: { value: 1 } } };
    return solveSource(space, equation, { probes: [[0.5]] }).values[0];
  };
  expect(solve(([x]) => (2 + x) * solve(([y]) => 50 + x * y))).toBeCloseTo(1, 13);
});
