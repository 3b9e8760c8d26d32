import { argyris, hermite, lagrange } from "@kantor/element";
import { box, createMesh, polygon, transformMesh } from "@kantor/mesh";
import { describe, expect, test } from "vitest";
import { functionSpace, solveEigen } from "../src/index.ts";
import { boxLevels, expectClose, expectHonest, line, lShape, range } from "./support.ts";

const { PI, sin, cosh, sqrt, exp, hypot, abs } = Math;
const side = [0, PI];
const square = { x: side, y: side };
const plane = { x: line.x, y: line.x };

const block = box({ from: [-1, -1, 0], to: [1, 1, 1], cells: [2, 2, 1] });
const lPrism = createMesh({
  dimension: 3,
  cell: "cube",
  coordinates: block.coordinates,
  cells: block.cells.subarray(8),
});

/** The domain, the equation, the options, the exact levels and how well they are known. */
const cases = {
  rectangle: [{ x: [0, 1], y: [0, 2.5] }, {}, { count: 8, tolerance: 1e-11 }, boxLevels([1, 2.5], 8)],
  "square, below a value": [square, {}, { below: 60 }, boxLevels([PI, PI], 100).filter((level) => level < 60)],
  "square, far up": [square, {}, { near: 325.2, count: 6 }, range(6, () => 325)],
  "a count that ends inside a cluster": [
    { ...square, z: side },
    {},
    { count: 12 },
    [3, 6, 6, 6, 9, 9, 9, 11, 11, 11, 12, 14],
  ],
  "4-cube": [{ a: side, b: side, c: side, d: side }, {}, { count: 5, tolerance: 1e-4 }, [4, 7, 7, 7, 7]],
  torus: [square, { boundary: { x: "periodic", y: "periodic" } }, { count: 6, tolerance: 1e-9 }, [0, 4, 4, 4, 4, 8]],
  sphere: [
    { t: side, p: [0, 2 * PI] },
    {
      weight: ([t]) => sin(t),
      stiffness: ([t]) => [
        [sin(t), 0],
        [0, 1 / sin(t)],
      ],
      boundary: { p: "periodic" },
    },
    { count: 9 },
    [0, 2, 2, 2, 6, 6, 6, 6, 6],
  ],
  oscillator: [plane, { potential: ([x, y]) => x * x + y * y }, { count: 6, tolerance: 1e-9 }, [2, 4, 4, 6, 6, 6]],
  "turned oscillator, off centre": [
    plane,
    { potential: ([x, y]) => (x + y - 9) ** 2 / 2 + 2 * (x - y + 3) ** 2 },
    { count: 3 },
    [3, 5, 7],
  ],
  "full stiffness tensor": [
    plane,
    {
      stiffness: [
        [2.5, 1.5],
        [1.5, 2.5],
      ],
      potential: ([x, y]) => x * x + y * y,
    },
    { count: 3 },
    [3, 5, 7],
  ],
  "oscillator in metres": [
    plane,
    { stiffness: 1e-38, potential: ([x, y]) => 100 * (x * x + y * y) },
    { count: 3 },
    [2e-18, 4e-18, 4e-18],
  ],
  "oscillator in space": [
    { ...plane, z: line.x },
    { potential: ([x, y, z]) => x * x + y * y + z * z },
    { count: 4, tolerance: 1e-4 },
    [3, 5, 5, 5],
  ],
  "hydrogen in cylindrical coordinates": [
    { r: [0, Infinity], z: line.x },
    { weight: ([r]) => r, stiffness: ([r]) => r / 2, potential: ([r, z]) => -1 / hypot(r, z) },
    { count: 3 },
    [-0.5, -0.125, -0.125],
  ],
  "a well in a wave guide": [
    { x: line.x, y: side },
    { potential: ([x]) => -0.75 / cosh(x) ** 2 },
    { count: 1 },
    [0.75],
  ],
  "two channels": [
    square,
    {
      potential: [
        [0, 1],
        [1, 0],
      ],
    },
    { count: 4 },
    [1, 3, 4, 4],
  ],
  "Hermitian channels": [
    square,
    {
      potential: {
        real: 2,
        imaginary: [
          [0, 0.5],
          [-0.5, 0],
        ],
      },
    },
    { count: 3 },
    [3.5, 4.5, 6.5],
  ],
  "Robin side": [{ x: [0, Infinity], y: side }, { boundary: { "x-min": { robin: -2 } } }, { count: 2 }, [-3, 0]],
  // Betcke and Trefethen (2005).
  "L-shape": [lShape, {}, { count: 3, tolerance: 1e-10 }, [9.639723844021946, 15.197251926454308, 2 * PI * PI], 1e-14],
  "L-shaped prism, with a re-entrant edge": [lPrism, {}, { count: 1, tolerance: 1e-4 }, [9.639723844021946 + PI * PI]],
  "right triangle": [
    polygon({
      points: [
        [0, 0],
        [PI, 0],
        [0, PI],
      ],
    }),
    { boundary: { default: "neumann" } },
    { count: 4, tolerance: 1e-9 },
    [0, 1, 2, 4],
  ],
  "Hermite squares to a tolerance": [square, {}, { count: 3, element: hermite({ degree: 5 }) }, [2, 5, 5]],
  "Argyris triangles to a tolerance": [square, {}, { count: 3, element: argyris() }, [2, 5, 5]],
  "tetrahedra to a tolerance": [
    box({ from: [0, 0, 0], to: [PI, PI, PI], cells: 2, cell: "simplex" }),
    {},
    { count: 1, tolerance: 1e-5 },
    [3],
  ],
};

describe("levels in two and more dimensions", () => {
  test.each(Object.entries(cases))("%s", (_, [domain, equation, options, exact, known]) => {
    expectHonest(solveEigen(domain, equation, options), exact, options.tolerance ?? 1e-6, known);
  });

  test("a jump along a grid line separates", () => {
    const step = ([x]) => (abs(x - 1) < 0.3 ? -15 : 0);
    const { values } = solveEigen({ x: side }, { potential: step }, { count: 1, tolerance: 1e-13 });
    expectHonest(
      solveEigen(square, { potential: step }, { count: 2, tolerance: 1e-9 }),
      [values[0] + 1, values[0] + 4],
      1e-9,
      1e-13,
    );
  });

  test("a narrow round well agrees with its radial equation", () => {
    const dip = (r) => -3e4 * exp(-((r / 0.02) ** 2));
    const radial = solveEigen(
      { r: [0, 1] },
      { weight: ([r]) => r, stiffness: ([r]) => r, potential: ([r]) => dip(r) },
      { count: 1 },
    );
    const equation = { potential: ([x, y]) => dip(hypot(x + 0.5, y - 0.4)) };
    for (const domain of [{ x: [-2, 2], y: [-2, 2] }, lShape]) {
      expectHonest(solveEigen(domain, equation, { count: 1, landmarks: [[-0.5], [0.4]] }), radial.values, 1e-6, 1e-10);
    }
  });

  test("curved cells: a quarter ring has the levels of its radial equation", () => {
    const bent = transformMesh(
      box({ from: [1, 0], to: [2, PI / 2], cells: 3 }),
      ([r, t]) => [r * Math.cos(t), r * sin(t)],
      { degree: 8 },
    );
    const radial = solveEigen(
      { r: [1, 2] },
      { weight: ([r]) => r, stiffness: ([r]) => r, potential: ([r]) => 4 / r ** 2 },
      { count: 1 },
    );
    const result = solveEigen(bent, {}, { count: 1, tolerance: 1e-8 });
    expectHonest(result, radial.values, 1e-8, 1e-10);
    const [state, point] = [result.states[0], [1.1, sqrt(0.9)]];
    expect(state.derivative(point, [2, 0]) + state.derivative(point, [0, 2])).toBeCloseTo(
      -result.values[0] * state.at(point),
      3,
    );
  });

  test.each([
    ["a wave guide", { x: line.x, y: side }, {}, { count: 1 }, 0],
    ["a well with one level", { x: line.x, y: side }, { potential: ([x]) => -0.75 / cosh(x) ** 2 }, { count: 3 }, 1],
    ["a bound in the continuum", plane, { potential: ([x, y]) => -4 * exp(-x * x - y * y) }, { below: 0.5 }, 1],
  ])("%s does not pass its continuum off as levels", (_, domain, equation, options, bound) => {
    const { converged, reason, values } = solveEigen(domain, equation, options);
    expect({ converged, reason, bound: values.length }).toEqual({
      converged: false,
      reason: expect.stringMatching(/continuum/),
      bound,
    });
  });

  test("a potential that falls without bound is refused", () => {
    const potential = ([x, y]) => x * x + y * y + 0.1 * (x * x * y - y ** 3 / 3);
    expect(() => solveEigen(plane, { potential }, { count: 1 })).toThrow(/without bound/);
  });

  test("what does not fit in memory is refused with its size", () => {
    const space = functionSpace(box({ from: [0, 0, 0], to: [1, 1, 1], cells: 30 }), lagrange({ degree: 5 }));
    expect(() => solveEigen(space, {}, { count: 1 })).toThrow(/about \d+ unknowns and needs at least .* GiB/);
  });

  test("when memory ends the refinement, the best levels come with the reason", () => {
    const result = solveEigen(lShape, {}, { count: 1, tolerance: 1e-12, memory: 4e6 });
    expect(result).toMatchObject({ converged: false, reason: expect.stringMatching(/memory/) });
    expectClose(result.values, [9.6397238440219], result.errors[0]);
  });
});

// Kravchenko, Liberman and Johansson (1996).
test.each([
  [1, 0.831168896733],
  [100, 3.789804236305],
])("hydrogen in a magnetic field of %d has the known binding energy", (field, binding) => {
  const equation = {
    weight: ([rho]) => rho,
    stiffness: ([rho]) => rho / 2,
    potential: ([rho, z]) => (field * rho) ** 2 / 8 - 1 / Math.hypot(rho, z),
    boundary: { "z-min": "neumann" },
  };
  const result = solveEigen({ rho: [0, Infinity], z: [0, Infinity] }, equation, { count: 1, tolerance: 1e-7 });
  expectHonest(result, [field / 2 - binding], 1e-7, 1e-11);
});
