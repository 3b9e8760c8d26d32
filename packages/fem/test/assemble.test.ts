import { dot as product } from "@kantor/base";
import { argyris, hermite, lagrange } from "@kantor/element";
import { solveLinear, sparseLevels, sparseProduct, toMatrixMarket, toMlSparseMatrix } from "@kantor/linalg";
import { box, interval, joinFaces } from "@kantor/mesh";
import { gaussLobatto } from "@kantor/numerics";
import { expect, test as it } from "vitest";
import * as fem from "../src/public.ts";
import { distance, randomFunction, SHAPES, solve, twoRegions, unevenBox } from "./support.ts";

const { assembleMatrix, assembleOperator, assembleVector, call, component, coordinates, derivative, div, dot } = fem;
const { grad, inner, inRegion, integrate, minus, normal, onSide, over, plus, space, test, times, trial } = fem;

const dense = (matrix, part?) => toMlSparseMatrix(matrix, part).to2DArray();
const expectClose = (found, wanted, within) => {
  const [a, b] = [found, wanted].map((list) => Array.from(list).flat());
  expect(a).toHaveLength(b.length);
  expect(Math.max(...a.map((x, k) => Math.abs(x - b[k])))).toBeLessThan(within);
};

it("linear elements on a line have the matrices of the textbooks", () => {
  const V = space(interval([0, 0.5, 1]), lagrange({ degree: 1 }));
  const [u, v] = [trial(V), test(V)];
  expectClose(dense(assembleMatrix(dot(grad(u), grad(v)))), [2, -2, 0, -2, 4, -2, 0, -2, 2], 1e-14);
  expectClose(dense(assembleMatrix(times(12, u, v))), [2, 1, 0, 1, 4, 1, 0, 1, 2], 1e-14);
  // Rows belong to the test function.
  expectClose(dense(assembleMatrix(times(2, component(grad(u), 0), v))), [-1, 1, 0, -1, 0, 1, 0, -1, 1], 1e-14);
  expectClose(
    dense(assembleMatrix(times(u, v), { rule: gaussLobatto(2) })),
    [0.25, 0, 0, 0, 0.5, 0, 0, 0, 0.25],
    1e-15,
  );
  expectClose(assembleVector(times(([x]) => 24 * x, v)), [1, 6, 5], 1e-14);
  expect(toMatrixMarket(assembleMatrix(onSide("x-max", times(3, u, v))))).toMatch(/\n3 3 3\n$/);
});

it.each(SHAPES)("a polynomial solves its equation exactly in %i dimensions on %s cells", (d, cell) => {
  const mesh = unevenBox(d, cell);
  const x = coordinates(mesh);
  const exact = plus(1, times(x[0], x[0]), times(2, x[0], x[d - 1]));
  const value = (p) => 1 + p[0] ** 2 + 2 * p[0] * p[d - 1];
  const degrees = Array.from({ length: mesh.cellCount }, (_, c) => 2 + (c % 2));
  const V = space(mesh, lagrange(), { degrees, fixed: { "x-min": value } });
  const [u, v, drift, g] = [trial(V), test(V), x.map((_, a) => a + 1), plus(2, x[0])];
  const a = plus(dot(times(g, grad(u)), grad(v)), times(dot(drift, grad(u)), v), onSide("x-max", times(3, u, v)));
  const source = minus(dot(drift, grad(exact)), div(times(g, grad(exact))));
  const flux = onSide("boundary", times(g, dot(grad(exact), normal(mesh)), v));
  const found = solve(V, a, plus(times(source, v), flux, onSide("x-max", times(3, exact, v))));
  expect(distance(mesh, found, exact)).toBeLessThan(1e-12);
  expect(found.at(x.map(() => 0.3))).toBeCloseTo(1.27, 11);
});

it.each(SHAPES)(
  "matrix, vector and integral agree between different spaces in %i dimensions on %s cells",
  (d, cell) => {
    const mesh = unevenBox(d, cell, 2, d, 2);
    const V = space(mesh, lagrange({ degree: 2 }), { components: d, fixed: { "x-min": 0 } });
    const W = space(mesh, { p: { element: lagrange({ degree: 1 }) }, q: { element: lagrange({ degree: 3 }) } });
    const form = (u, p, q) =>
      plus(
        times(([x]) => Math.exp(x), div(u), p),
        dot(u, grad(q)),
        onSide("x-max", times(dot(u, normal(mesh)), q)),
      );
    const [f, g, options] = [randomFunction(V, 1), randomFunction(W, 2), { quadratureDegree: 7 }];
    const matrix = assembleMatrix(form(trial(V), test(W, "p"), test(W, "q")), options);
    expect([matrix.rows, matrix.columns]).toEqual([W.size, V.size]);
    const vector = assembleVector(form(f, test(W, "p"), test(W, "q")), options);
    expectClose(sparseProduct(matrix, f.coefficients), vector, 1e-13);
    expect(product(vector, g.coefficients)).toBeCloseTo(
      integrate(mesh, form(f, g.field("p"), g.field("q")), options),
      12,
    );

    const matrixOf = fem.elementMatrices(form(trial(V), test(W, "p"), test(W, "q")), options);
    const sum = new Float64Array(W.size);
    for (let c = 0; c < mesh.cellCount; c++) {
      const { rows, columns, real } = matrixOf(c);
      rows.forEach((i, r) => columns.forEach((j, k) => (sum[i] += real[r * columns.length + k] * f.coefficients[j])));
    }
    expectClose(sum, vector, 1e-13);
  },
);

it.each(SHAPES)("Gauss's theorem holds in %i dimensions on curved %s cells", (d, cell) => {
  const mesh = unevenBox(d, cell, 2, 3, 2);
  const flux = randomFunction(space(mesh, lagrange({ degree: 2 }), { components: d }), d);
  expect(integrate(mesh, div(flux))).toBeCloseTo(integrate(mesh, onSide("boundary", dot(flux, normal(mesh)))), 12);
  expect(integrate(mesh, 1)).toBeCloseTo(1, 13);
  expect(integrate(mesh, onSide("boundary", 1))).toBeCloseTo(2 * d, 12);
});

it("two layers conduct in series", () => {
  const V = space(twoRegions(), lagrange({ degree: 1 }), { fixed: { left: 1, right: 0 } });
  const energy = dot(grad(trial(V)), grad(test(V)));
  expect(solve(V, plus(inRegion("near", energy), times(3, inRegion("far", energy)))).at([0.5])).toBeCloseTo(1 / 4, 14);
  expectClose(fem.integrateByCell(V.mesh, inRegion("far", 1)), [0, 0, 0.1, 0.4], 1e-15);
});

it("Taylor-Hood elements give Poiseuille's flow", () => {
  const mesh = unevenBox(2, "simplex", 3);
  const fixed = { "x-max": [null, 0], boundary: ([, y]) => [y * (1 - y), 0] };
  const W = space(mesh, { u: { element: lagrange({ degree: 2 }), components: 2, fixed }, p: { element: lagrange() } });
  const [u, p, v, q] = [trial(W, "u"), trial(W, "p"), test(W, "u"), test(W, "p")];
  const form = minus(inner(grad(u), grad(v)), times(p, div(v)), times(div(u), q));
  const flow = solve(W, form);
  expect(flow.field("u").at([1, 0.3])).toBeCloseTo(0.21, 12);
  expect(flow.field("p").at([0.25, 0.6])).toBeCloseTo(1.5, 11);
  expect(assembleOperator(form).symmetry).toBe("symmetric");
  // The two components of the velocity are not coupled, and so have no entries between them.
  const { starts, indices } = assembleMatrix(form);
  const second = new Set(W.dofs({ field: "u", component: 1 }));
  expect(indices.subarray(0, starts[1]).some((j) => second.has(j))).toBe(false);
});

it("a stretched bar has its lateral contraction", () => {
  const mesh = unevenBox(2, "cube");
  const V = space(mesh, lagrange(), { components: 2, fixed: { "x-min": [0, null], "y-min": [null, 0] } });
  const strain = (w) => times(0.5, plus(grad(w), fem.transpose(grad(w))));
  const [u, v, lambda, mu] = [trial(V), test(V), 2, 1];
  const a = plus(times(2 * mu, inner(strain(u), strain(v))), times(lambda, div(u), div(v)));
  const bar = solve(V, a, onSide("x-max", dot([1, 0], v)));
  const modulus = 4 * mu * (lambda + mu);
  expectClose([bar.at([1, 1], 0), bar.at([1, 1], 1)], [(lambda + 2 * mu) / modulus, -lambda / modulus], 1e-13);
});

it("a clamped beam and a clamped plate bend as they must", () => {
  const bending = (V) => inner(grad(grad(trial(V))), grad(grad(test(V))));
  const beam = space(interval([0, 0.3, 0.5, 1]), hermite({ degree: 3 }), { fixed: { boundary: "clamped" } });
  expect(solve(beam, bending(beam), test(beam)).at([0.5])).toBeCloseTo(1 / 384, 15);
  const plate = space(unevenBox(2, "simplex", 6), argyris(), { fixed: { boundary: "clamped" } });
  // Timoshenko and Woinowsky-Krieger (1959) give 0.00126.
  expect(Math.abs(solve(plate, bending(plate), test(plate)).at([0.5, 0.5]) - 0.00126)).toBeLessThan(1e-5);
});

it("a periodic mesh has the eigenvalues of a ring", () => {
  const ring = joinFaces(interval({ from: 0, to: 2 * Math.PI, cells: 4 }), "x-min", "x-max");
  const V = space(ring, lagrange({ degree: 10 }), { fixed: { boundary: 0 } });
  const [u, v] = [trial(V), test(V)];
  const { values } = sparseLevels(assembleMatrix(dot(grad(u), grad(v))), {
    count: 5,
    mass: assembleMatrix(times(u, v)),
  });
  expectClose(values, [0, 1, 1, 4, 4], 1e-11);
});

it("a complex wave leaves through its outgoing end", () => {
  const [k, i] = [5, { real: 0, imaginary: 1 }];
  const mesh = interval({ from: 0, to: 1, cells: 3 });
  const V = space(mesh, lagrange({ degree: 12 }), { complex: true, fixed: { "x-min": { real: 0, imaginary: 2 } } });
  const [u, v] = [trial(V), test(V)];
  const wave = solve(V, minus(dot(grad(u), grad(v)), times(k * k, u, v), onSide("x-max", times(i, k, u, v))));
  expectClose([wave.at([0.7]), wave.imaginary.at([0.7])], [-2 * Math.sin(3.5), 2 * Math.cos(3.5)], 1e-11);
  expect(integrate(mesh, call("re", times(wave, call("conj", wave))))).toBeCloseTo(4, 11);
});

it("an operator is the matrix, and is called symmetric only if it is", () => {
  const V = space(unevenBox(2, "simplex"), lagrange({ degree: 3 }), { fixed: { "y-min": 0 } });
  const [u, v, [x, y]] = [trial(V), test(V), coordinates(V.mesh)];
  const mixed = (a, b) =>
    dot(
      times(
        [
          [2, a],
          [b, 2],
        ],
        grad(u),
      ),
      grad(v),
    );
  const right = randomFunction(V, 4).coefficients;
  for (const [form, symmetry] of [
    [mixed(times(x, y), times(y, x)), "symmetric"],
    [mixed(x, y), "general"],
    [plus(mixed(0, 0), times(dot([1, 2], grad(u)), v)), "general"],
  ]) {
    const operator = assembleOperator(form);
    expect(operator.symmetry).toBe(symmetry);
    expectClose(sparseProduct(assembleMatrix(form), solveLinear(operator, right)), right, 1e-12);
  }
});

it.each([1, 2, 3])("the derivatives of an energy are its differences, seed %i", (seed) => {
  const mesh = unevenBox(2, seed % 2 ? "simplex" : "cube", 2, seed);
  const W = space(mesh, { a: { element: lagrange({ degree: 2 }), fixed: { "x-min": 1 } }, b: { element: lagrange() } });
  const w = randomFunction(W, seed);
  const [a, b, options] = [w.field("a"), w.field("b"), { quadratureDegree: 6 }];
  const area = call("sqrt", plus(1, dot(grad(a), grad(a))));
  const energy = plus(times(area, call("exp", b)), onSide("y-max", over(call("pow", a, 4), plus(2, b))));
  const residual = derivative(energy, w);
  const [vector, matrix] = [assembleVector(residual, options), assembleMatrix(derivative(residual, w), options)];
  const [direction, h] = [randomFunction(W, seed + 9).coefficients, 1e-5];
  const [after, before] = [h, -2 * h].map((step) => {
    direction.forEach((value, i) => (w.coefficients[i] += step * value));
    return { energy: integrate(mesh, energy, options), vector: assembleVector(residual, options) };
  });
  // The differences are right to h² times a third derivative.
  expect((after.energy - before.energy) / (2 * h)).toBeCloseTo(product(vector, direction), 7);
  expectClose(
    after.vector.map((x, i) => (x - before.vector[i]) / (2 * h)),
    sparseProduct(matrix, direction),
    1e-7,
  );
});

it("a form that has been multiplied by zero keeps its spaces", () => {
  const V = space(box({ from: [0], to: [1], cells: 2 }), lagrange());
  expect([...assembleVector(times(0, test(V)))]).toEqual([0, 0, 0]);
  expect(dense(assembleMatrix(times(0, trial(V), test(V)))).flat()).toEqual(new Array(9).fill(0));
});
