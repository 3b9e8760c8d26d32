import { argyris, hermite, lagrange } from "@kantor/element";
import { box, interval, joinFaces, polygon } from "@kantor/mesh";
import { expect, test as it } from "vitest";
import { toVtu } from "../src/function/vtu.ts";
import * as fem from "../src/public.ts";
import { distance, randomFunction, SHAPES, solve, twoRegions, unevenBox } from "./support.ts";

const { call, coordinates, div, dot, errorIndicators, grad, integrate, interpolate, localSpace, markCells } = fem;
const { minus, normal, onSide, plus, project, space, test, times, transfer, trial } = fem;

it.each(SHAPES)("degrees of freedom are counted and placed in %i dimensions on %s cells", (d, cell) => {
  const mesh = unevenBox(d, cell);
  const V = space(mesh, lagrange({ degree: 2 }));
  expect(V.size).toBe(5 ** d);
  const nodes = V.nodes();
  const onSide = [...V.dofs()].filter((dof) => Math.abs(nodes[dof * d] - 1) < 1e-12);
  expect([...V.dofs({ side: "x-max" })]).toEqual(onSide);
  expect(onSide).toHaveLength(5 ** (d - 1));
  expect(V.dofs({ side: "boundary" })).toHaveLength(5 ** d - 3 ** d);
  expect(V.dofs({ cell: 1 })).toHaveLength(cell === "cube" ? 3 ** d : ((d + 1) * (d + 2)) / 2);
  const held = space(mesh, lagrange({ degree: 2 }), { fixed: { boundary: 0 } });
  expect([held.size, held.dofs({ side: "x-max" }).length]).toEqual([3 ** d, 0]);
});

it("fields are numbered one after another, and selections intersect", () => {
  const W = space(twoRegions(), { u: { element: lagrange(), components: 2 }, p: { element: hermite({ degree: 3 }) } });
  expect([W.size, W.fields]).toEqual([20, ["u", "p"]]);
  expect([...W.dofs({ field: "u", component: 1, region: "far" })]).toEqual([7, 8, 9]);
  expect([...W.dofs({ side: "left" })]).toEqual([0, 5, 10, 11]);
  expect([...W.dofs({ field: "u", region: "near", cell: 2 })]).toEqual([2, 7]);
});

it("where fixed sides meet the first wins, and the rest of the boundary comes last", () => {
  const mesh = box({ from: [0, 0], to: [1, 1], cells: 2 });
  const zero = space(mesh, lagrange(), { fixed: { boundary: 3, "x-min": 1, "y-min": 2 } }).function();
  [
    [0, 0, 1],
    [1, 0, 2],
    [0, 1, 1],
    [1, 1, 3],
    [0.5, 0.5, 0],
  ].forEach(([x, y, value]) => expect(zero.at([x, y])).toBeCloseTo(value, 14));
});

it.each(SHAPES)("interpolation, projection and transfer keep a polynomial in %i dimensions on %s cells", (d, cell) => {
  const mesh = unevenBox(d, cell);
  const f = (p) => p[0] * p[d - 1] - p[0];
  const degrees = Array.from({ length: mesh.cellCount }, (_, c) => 2 + (c % 2));
  const V = space(mesh, lagrange(), { degrees });
  const other = space(unevenBox(d, cell === "cube" ? "simplex" : "cube", 1, 5), lagrange({ degree: 2 }));
  for (const found of [interpolate(V, f), project(V, f), transfer(interpolate(V, f), other)])
    expect(distance(found.mesh, found, f)).toBeLessThan(1e-12);
  const rough = randomFunction(V, d);
  const finer = transfer(rough, V.refine([0]));
  expect(finer.space.size).toBeGreaterThan(V.size);
  expect(distance(finer.mesh, finer, rough)).toBeLessThan(1e-12);
});

it("a smooth element takes a function by projection, with its derivatives", () => {
  const mesh = unevenBox(2, "simplex");
  const given = interpolate(space(mesh, lagrange({ degree: 5 })), ([x, y]) => x ** 3 * y ** 2);
  expect(transfer(given, space(mesh, argyris())).derivative([0.5, 0.4], [1, 1])).toBeCloseTo(0.6, 8);
});

it("a vector is interpolated from a function, a list or an expression, and can be drawn", () => {
  const V = space(unevenBox(2, "cube"), lagrange({ degree: 2 }), { components: 2 });
  const [x, y] = coordinates(V.mesh);
  for (const given of [([x, y]) => [y, x], [y, ([x]) => x], grad(times(x, y))]) {
    const found = interpolate(V, given);
    expect([0, 1].map((c) => found.at([0.25, 0.5], c).toFixed(12))).toEqual(["0.500000000000", "0.250000000000"]);
    expect(toVtu({ velocity: found })).toContain('Name="velocity channel 2"');
  }
});

it("a function keeps a copy of its coefficients", () => {
  const given = [1, 2, 4];
  const f = space(interval([0, 1, 2]), lagrange()).function(given);
  given[1] = 0;
  expect([...f.coefficients, f.at([1.5]).toFixed(12)]).toEqual([1, 2, 4, "3.000000000000"]);
});

it("a local space of constants holds the mean of each cell", () => {
  const constants = { size: 1, degree: 0, tabulate: (points, [order]) => points.map(() => Number(order === 0)) };
  const means = project(localSpace(interval([0, 1, 3]), () => constants).refine([1]), ([x]) => x * x);
  [1 / 3, 7 / 3, 19 / 3].forEach((mean, cell) => expect(means.coefficients[cell]).toBeCloseTo(mean, 13));
});

const residualOf = (f, source, v = test(f.space)) => minus(dot(grad(f), grad(v)), times(source, v));

it("the indicators on a line have their closed form", () => {
  // For -u'' = 2 the interpolant leaves 2 in each cell, and a jump of 2h in the slope at the inner node.
  const V = space(interval([0, 0.5, 1]), lagrange(), { fixed: { boundary: 0 } });
  const h = 0.5;
  for (const eta of errorIndicators(residualOf(V.function([0.25]), 2)))
    expect(eta ** 2).toBeCloseTo(h * h * 4 * h + (h * (2 * h) ** 2) / 2, 13);
});

it.each(SHAPES)("an exact solution has no residual in %i dimensions on %s cells", (d, cell) => {
  const mesh = unevenBox(d, cell, 2, 7);
  const x = coordinates(mesh);
  const exact = times(x[0], plus(x[d - 1], 1));
  const V = space(mesh, lagrange({ degree: 2 }), { fixed: { "x-min": 0 } });
  const [f, v] = [interpolate(V, exact), test(V)];
  const flux = (u) => times(plus(1, times(u, u)), grad(u));
  const inside = plus(dot(flux(f), grad(v)), times(div(flux(exact)), v));
  const residual = minus(inside, onSide("boundary", times(dot(flux(exact), normal(mesh)), v)));
  expect(Math.max(...errorIndicators(residual))).toBeLessThan(1e-11);
  expect(Math.max(...errorIndicators(inside))).toBeGreaterThan(0.1);
});

it("the indicators follow the energy error on a periodic mesh", () => {
  const mesh = joinFaces(box({ from: [0, 0], to: [1, 1], cells: 4, cell: "simplex" }), "x-min", "x-max");
  const [x, y] = coordinates(mesh);
  const exact = times(call("sin", times(2 * Math.PI, x)), call("sin", times(Math.PI, y)));
  const source = times(5 * Math.PI ** 2, exact);
  const coarse = space(mesh, lagrange({ degree: 2 }), { fixed: { boundary: 0 } });
  const ratios = [coarse, coarse.refine(), coarse.refine().refine()].map((V) => {
    const f = solve(V, dot(grad(trial(V)), grad(test(V))), times(source, test(V)));
    return Math.hypot(...errorIndicators(residualOf(f, source))) / distance(V.mesh, grad(f), grad(exact));
  });
  expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.15);
});

it("marking takes the fewest cells, and leads to a re-entrant corner", () => {
  expect([0.5, 0.9, 1].map((fraction) => markCells([1, 3, 0, 2], fraction))).toEqual([[1], [1, 3], [0, 1, 3]]);
  const mesh = polygon({
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, -1],
      [0, -1],
    ],
    size: 0.3,
  });
  const V = space(mesh, lagrange({ degree: 3 }), { fixed: { outer: 0 } });
  const f = solve(V, dot(grad(trial(V)), grad(test(V))), test(V));
  expect(integrate(mesh, f)).toBeGreaterThan(0);
  for (const cell of markCells(errorIndicators(residualOf(f, 1)))) expect(mesh.cells[3 * cell]).toBe(0);
});

it("a coefficient that jumps on a facet, or has a pole on a side, leaves no false residual", () => {
  const V = space(twoRegions(), lagrange(), { fixed: { left: 1, right: 0 } });
  const layered = (u) => times(([x]) => (x < 0.5 ? 1 : 3), dot(grad(u), grad(test(V))));
  const f = solve(V, layered(trial(V)));
  expect(Math.max(...errorIndicators(layered(f)))).toBeLessThan(1e-13);
  const pole = plus(
    layered(f),
    times(([x]) => 1 / Math.sqrt(x), test(V)),
  );
  expect(errorIndicators(pole).every((eta) => eta > 0 && eta < 1)).toBe(true);
});
