import { seededRandom } from "@kantor/base";
import { box, polygon, shuffleVertices } from "@kantor/mesh";
import { describe, expect, test } from "vitest";
import { chooseFigure, figuresOf, toSvg, toVegaLite } from "../src/drawing/index.ts";
import { contour } from "../src/drawing/svg/contours.ts";
import { fusionFigures } from "../src/kinds/fusion/figures.ts";
import { meshFigure, outlineOf } from "../src/plot/mesh.ts";
import { evenly } from "../src/plot/paths.ts";
import { tableFigures } from "../src/plot/table.ts";
import { solveProblem } from "../src/problem.ts";

const solve = (keys) => solveProblem(JSON.stringify(keys));
const draw = (keys, choice = "1") => chooseFigure(figuresOf(solve(keys)), choice).draw();
const seriesOf = (figure, name) => figure.series.find((series) => series.name === name);
const pointsOf = ({ x, y }) => x.map((place, k) => [place, y[k]]).filter(([a, b]) => Number.isFinite(a + b));
const worst = (pairs, exact) => Math.max(...pairs.map(([x, y]) => Math.abs(y - exact(x))));
/** Positive for loops that run anticlockwise. */
const area = ({ x, y }) => x.reduce((sum, _, k) => sum + ((x[k] * y[k + 1] - x[k + 1] * y[k]) / 2 || 0), 0);

const line = { x: ["-inf", "inf"] };
const oscillator = { problem: "eigen", domain: line, equation: { potential: "x^2" }, levels: 3 };

describe("on a line", () => {
  test("levels lie over their potential, and the window ends where the waves do", () => {
    const figure = draw(oscillator);
    expect(worst(pointsOf(seriesOf(figure, "V")), (x) => x * x)).toBeLessThan(1e-12);
    expect(figure.labels.map(({ y }) => y)).toEqual([1, 3, 5].map((E) => expect.closeTo(E, 8)));
    expect(figure.x.range[1]).toBeGreaterThan(Math.sqrt(5));
    expect(figure.x.range[1]).toBeLessThan(6);
    expect(figure.y.range[0]).toBeLessThanOrEqual(0);
    expect(figure.y.range[1]).toBeLessThan(8);
    expect(structuredClone(figure)).toEqual(figure);
  });

  test("a singular potential does not set the range", () => {
    const equation = { weight: "r^2", stiffness: "r^2/2", potential: "-1/r" };
    const figure = draw({ problem: "eigen", domain: { r: [0, "inf"] }, equation, levels: 2 });
    expect(figure.x.label).toBe("r");
    expect(figure.y.range[0]).toBeGreaterThan(-2);
    expect(figure.y.range[0]).toBeLessThan(-0.5);
    expect(figure.y.range[1]).toBeLessThan(0.3);
  });

  test("a wave function has its own values", () => {
    const pairs = pointsOf(seriesOf(draw(oscillator, "wave"), "u1")).map(([x, u]) => [x, Math.abs(u)]);
    expect(worst(pairs, (x) => Math.exp(-(x * x) / 2) / Math.PI ** 0.25)).toBeLessThan(1e-5);
  });

  test("transmission through an Eckart barrier, in order of energy", () => {
    const equation = { potential: "1.25 sech(x)^2" };
    const figure = draw({ problem: "scattering", domain: line, equation, energy: [2, 0.5, 1], tolerance: 1e-6 });
    const exact = (E) => 1 / (1 + (Math.cosh(Math.PI) / Math.sinh(Math.PI * Math.sqrt(E))) ** 2);
    expect(figure.series[0].x).toEqual([0.5, 1, 2]);
    expect(worst(pointsOf(figure.series[0]), exact)).toBeLessThan(1e-6);
  });

  test("a wrong choice lists the figures", () => {
    const figures = figuresOf(solve(oscillator));
    expect(chooseFigure(figures, "SPECTRUM")).toBe(chooseFigure(figures, "3"));
    for (const choice of ["0", "9", "mesh"]) expect(() => chooseFigure(figures, choice)).toThrow(/1 {2}Levels/);
  });
});

describe("in more dimensions", () => {
  test("slices go through the peak", () => {
    const domain = { a: [0, 2], b: [0, 4], c: [0, 6] };
    const { panels } = draw({ problem: "eigen", domain, levels: 1, tolerance: 1e-4 });
    expect(panels.map(({ x, y, note }) => `${x.label}${y.label} ${note}`)).toEqual([
      "ab at c = 3",
      "ac at b = 2",
      "bc at a = 1",
    ]);
    const { x, y, values } = panels[0];
    const exact = y.values.flatMap((b) =>
      x.values.map((a) => Math.sin((Math.PI * a) / 2) * Math.sin((Math.PI * b) / 4)),
    );
    expect(Math.max(...exact.map((u, k) => Math.abs(u / Math.sqrt(6) - Math.abs(values[k]))))).toBeLessThan(5e-3);
  });

  test("a polygon's field is missing outside it, and its refinement is recorded", () => {
    const corners = [
      [-1, -1],
      [0, -1],
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
    ];
    const result = solve({ problem: "eigen", domain: { polygon: corners }, levels: 1, tolerance: 1e-3 });
    const figures = figuresOf(result);
    const { x, values, outline } = figures[0].draw();
    expect(values[x.values.length - 1]).toBeNaN();
    expect(area(outline)).toBeCloseTo(3, 12);
    const [steps] = chooseFigure(figures, "convergence").draw().series;
    expect([steps.x.at(-1), steps.y.at(-1)]).toEqual([result.unknowns, result.errors[0]]);
  });

  test("outlines have the inside on their left, however the vertices are numbered", () => {
    for (const cell of ["cube", "simplex"]) {
      const mesh = shuffleVertices(box({ from: [0, 0], to: [3, 2], cells: [3, 2], cell }), { seed: 5 });
      expect(area(outlineOf(mesh))).toBeCloseTo(6, 12);
      expect(meshFigure(mesh).edges.x.filter(Number.isNaN)).toHaveLength(cell === "cube" ? 7 : 13);
    }
    expect(
      area(
        outlineOf(
          polygon({
            points: [
              [0, 0],
              [0, 1],
              [2, 0],
            ],
          }),
        ),
      ),
    ).toBeCloseTo(1, 12);
  });

  test("the contours of a ring enclose its area", () => {
    const x = evenly([-2, 2], 81);
    const values = Float64Array.from(x.flatMap((b) => x.map((a) => Math.abs(Math.hypot(a, b) - 1))));
    expect(area(contour({ x, y: x, values }, 0.5, -1))).toBeCloseTo(2 * Math.PI, 1.7);
    expect(area(contour({ x, y: x, values }, 0.5, 1))).toBeCloseTo(16 - 2 * Math.PI, 1.7);
  });

  test("an orbital with m = 1 changes sign across the axis", () => {
    const { x, y, values } = draw({ problem: "two-center", charges: [1, 1], distance: 2, state: { N: 2, l: 1, m: 1 } });
    const at = (j) => values[j * x.values.length + (x.values.length >> 1)];
    const middle = y.values.indexOf(0);
    expect(Math.abs(at(middle + 20))).toBeGreaterThan(0.01);
    expect(at(middle - 20)).toBe(-at(middle + 20));
  });
});

describe("tables", () => {
  const swept = {
    ...oscillator,
    let: { w: 1, g: 1 },
    equation: { stiffness: "g^2", potential: "w^2 x^2" },
    levels: 2,
    tolerance: 1e-6,
  };

  test("a sweep breaks its curves at a failed point, and says so", async () => {
    const figure = draw({ ...swept, sweep: { g: [-2, -1, 0, 1] } });
    expect(figure.x.label).toBe("g");
    expect(seriesOf(figure, "level 2").y).toEqual([
      expect.closeTo(6, 4),
      expect.closeTo(3, 4),
      NaN,
      expect.closeTo(3, 4),
    ]);
    expect(seriesOf(figure, "no result").x).toEqual([0]);
    expect(await toSvg(figure)).toContain("NOT CONVERGED at 1 of 4 points");
  });

  test("two swept names give curves against each, and a map", () => {
    const figures = figuresOf(solve({ ...swept, levels: 1, sweep: { w: [1, 2, 3, 4, 5], g: [4, 3, 2, 1] } }));
    expect(figures.map(({ title }) => title)).toEqual(["energy against w", "energy against g", "energy over w and g"]);
    const { x, y, values } = figures[2].draw();
    expect(values).toEqual(y.values.flatMap((g) => x.values.map((w) => expect.closeTo(g * w, 4))));
  });

  test("rows alone: a figure for each quantity, on a log scale if it spans decades, and broken where a phase wraps", () => {
    const rows = [1, 2, 3, 4, 5].flatMap((E) => [
      { labels: [E, "rate"], parts: [10 ** -E], error: 0 },
      { labels: [E, "phase"], parts: [Math.atan(Math.tan(E / 2))], error: 0 },
    ]);
    const [rate, phase] = tableFigures({ headings: ["E", "quantity", "value"], rows }).map((offer) => offer.draw());
    expect([rate.x.label, rate.y]).toEqual(["E", { label: "rate", scale: "log" }]);
    expect(phase.series[0].x).toEqual([1, 2, 3, NaN, 4, 5]);
  });

  test("the barrier distribution is exact for a parabola, on uneven energies", () => {
    const energies = [50, 51, 53, 56, 57];
    const zeros = energies.map(() => 0);
    const result = { energies, crossSections: energies.map((E) => 3 * E), errors: zeros, barrier: { height: 54 } };
    const [total, distribution] = fusionFigures(result);
    expect(total.draw().y.scale).toBe("log");
    expect(distribution.draw().series[0].y).toEqual([6, 6, 6].map((value) => expect.closeTo(value, 9)));
  });

  test("a result without values still has a figure", async () =>
    expect(await toSvg(draw({ ...oscillator, levels: { below: 0 } }))).toContain("There are no values to draw."));
});

describe("drawing", () => {
  test("any numbers give a sound SVG", async () => {
    const random = seededRandom(8);
    const pick = (choices) => choices[Math.floor(random() * choices.length)];
    for (let trial = 0; trial < 24; trial++) {
      const numbers = (count, size = pick([1, 1, 1e-200, 1e200, 0]), shift = pick([0, 0, 1e9])) =>
        Array.from({ length: count }, () =>
          random() < 0.15 ? pick([NaN, Infinity, 0]) : size * (shift + random() - 0.3),
        );
      const axis = () => ({ label: "a", scale: pick(["linear", "log"]) });
      const count = pick([0, 1, 2, 9]);
      const style = pick(["line", "joined", "points", "rules"]);
      const grid = () => ({ ...axis(), values: evenly([1, 3], count || 3) });
      const figure =
        trial % 3
          ? {
              type: "chart",
              title: "t",
              x: axis(),
              y: axis(),
              series: [{ name: "s", style, x: numbers(count), y: numbers(count), errors: numbers(count) }],
            }
          : { type: "heatmap", title: "t", x: grid(), y: grid(), color: axis(), values: numbers((count || 3) ** 2) };
      const svg = await toSvg(figure);
      expect(svg).not.toMatch(/NaN|Infinity|undefined|null/);
      expect(svg.length).toBeLessThan(60_000);
    }
  });

  test("a figure is vector, small, repeatable, and its specification is plain JSON", async () => {
    const figure = draw({ problem: "eigen", domain: { x: [0, 1], y: [0, 2] }, levels: 2, tolerance: 1e-3 });
    const svg = await toSvg(figure);
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    expect(svg).not.toMatch(/<image|href/);
    expect(svg).toContain("stroke-dasharray");
    expect(svg.length).toBeLessThan(60_000);
    expect(await toSvg(figure)).toBe(svg);
    expect(JSON.parse(JSON.stringify(toVegaLite(figure)))).toEqual(toVegaLite(figure));
  });
});
