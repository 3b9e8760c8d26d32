import { InputError } from "@kantor/base";
import { hermite, lagrange } from "@kantor/element";
import { box } from "@kantor/mesh";
import { gaussLegendre } from "@kantor/numerics";
import { expect, test as it } from "vitest";
import * as fem from "../src/public.ts";

const { assembleMatrix, assembleSystem, assembleVector, call, derivative, dot, grad, integrate, interpolate } = fem;
const { onSide, over, plus, space, test, times, trial } = fem;

const mesh = box({ from: [0, 0], to: [1, 1], cells: 2 });
const [V, W] = [1, 2].map((degree) => space(mesh, lagrange({ degree })));
const [u, v, f, [x]] = [trial(V), test(V), V.function(), fem.coordinates(mesh)];
const i = { real: 0, imaginary: 1 };

const FAULTS = [
  ["must be a mesh", () => space({ x: [0, 1] }, lagrange())],
  ["must be a family", () => space(mesh, 2)],
  ["must be a family", () => space(mesh, { u: { components: 2 } })],
  [/Unknown key "fix".*fixed/, () => space(mesh, lagrange(), { fix: {} })],
  [/no side "xmin".*"x-min"/, () => space(mesh, lagrange(), { fixed: { xmin: 0 } })],
  ["by the name of a side", () => space(mesh, lagrange(), { fixed: 0 })],
  ["continuous gradient", () => space(mesh, lagrange(), { fixed: { boundary: "clamped" } })],
  ['a function or "clamped"', () => space(mesh, lagrange(), { fixed: { boundary: "dirichlet" } })],
  ["a list of 2", () => space(mesh, lagrange(), { components: 2, fixed: { boundary: [0, 0, 0] } })],
  ["complex: true", () => space(mesh, lagrange(), { fixed: { boundary: i } })],
  [/fixed value is Infinity at x = 0/, () => space(mesh, lagrange(), { fixed: { "x-min": ([x]) => 1 / x } })],
  ["2 degrees for 4 cells", () => space(mesh, lagrange(), { degrees: [1, 2] })],
  ["the limit", () => space(box({ from: [0, 0, 0], to: [1, 1, 1], cells: 40 }), lagrange({ degree: 12 }))],
  ['no field "p"', () => trial(V, "p")],
  ["A space is needed", () => test(mesh)],
  ["no regions at all", () => V.dofs({ region: "core" })],
  ["needs 9 numbers", () => V.function([1, 2])],
  ["Coefficient 8 is NaN", () => V.function([0, 0, 0, 0, 0, 0, 0, 0, NaN])],
  ["use project", () => interpolate(space(mesh, hermite({ degree: 3 })), 1)],
  ["a vector of 2, but the space has 1", () => interpolate(V, [1, 2])],
  ["no test or trial function", () => interpolate(V, u)],
  ["outside the domain", () => fem.transfer(f, space(box({ from: [0, 0], to: [2, 1], cells: 1 }), lagrange()))],
  ["but it is NaN", () => times(u * v, v)],
  ["but it is undefined", () => times(undefined, v)],
  ["a typed array", () => times(f.coefficients, v)],
  ["a number and a vector of 2", () => plus(u, grad(u))],
  ["Use dot", () => times(grad(u), grad(v))],
  ["a vector of 3 by a vector of 2", () => dot([1, 2, 3], grad(v))],
  ["a number by a vector of 2", () => dot(u, grad(v))],
  ["div needs a vector of 2", () => fem.div(u)],
  ["first and second derivatives", () => grad(grad(grad(u)))],
  ["no known derivative", () => grad(times(([x]) => x, u))],
  [/no function "Exp".*"exp"/, () => call("Exp", f)],
  ["different spaces", () => plus(v, test(W))],
  ["must be a number, but this is a vector", () => assembleVector(grad(v))],
  ["not linear in the trial", () => assembleMatrix(times(call("max", u, 0), v))],
  ["not linear in the trial", () => assembleMatrix(times(u, u, v))],
  ["not linear in the test", () => assembleVector(over(1, v))],
  ["but one has a test function and no trial", () => assembleMatrix(times(plus(u, 1), v))],
  ["but one has a test and a trial", () => assembleVector(times(u, v))],
  ["but one has neither", () => assembleVector(0)],
  ["but one has a test function", () => integrate(mesh, v)],
  ["cannot be nested", () => assembleVector(onSide("x-min", onSide("y-min", v)))],
  ["only on a side", () => assembleVector(dot(fem.normal(mesh), grad(v)))],
  ["on the same mesh", () => assembleMatrix(times(trial(V.refine()), v))],
  ["of one space", () => assembleSystem(times(u, v), test(W))],
  ["of one space", () => fem.assembleOperator(times(u, test(W)))],
  ["complex: true", () => assembleVector(times(i, v))],
  ["complex: true", () => assembleSystem(times(i, u, v), v)],
  ["is complex", () => integrate(mesh, i)],
  [/coefficient is NaN at x = /, () => assembleVector(times(([x]) => Math.sqrt(x - 0.5), v))],
  [/outside its domain.* at x = /, () => assembleVector(times(call("sqrt", plus(x, -0.5)), v))],
  [/is Infinity at x = /, () => assembleVector(over(v, f))],
  ["Wrap it in coefficient", () => assembleVector(times(([x, y]) => [x, y], v))],
  ["points of 2 coordinates", () => assembleVector(v, { rule: gaussLegendre(2) })],
  ["does not hold this function", () => derivative(times(f, v), V.function())],
  ["whole discrete function", () => derivative(times(f, v), u)],
  ["first derivatives of v at most", () => fem.errorIndicators(fem.div(grad(v)))],
  ["cell 1 is NaN", () => fem.markCells([1, NaN])],
];

it.each(FAULTS)("bad input is refused: %s", (message, act) => {
  expect(act).toThrow(InputError);
  expect(act).toThrow(message);
});

it("a value written into a function's coefficients cannot pass as NaN", () => {
  const spoilt = V.function();
  spoilt.coefficients[4] = NaN;
  expect(() => assembleVector(times(spoilt, v))).toThrow("NaN");
  expect(() => assembleMatrix(times(spoilt, u, v))).toThrow("NaN");
  expect(() => integrate(mesh, spoilt)).toThrow("NaN");
});
