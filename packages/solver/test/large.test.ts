import { seededRandom } from "@kantor/base";
import { lagrange } from "@kantor/element";
import { massProduct } from "@kantor/fem";
import { box } from "@kantor/mesh";
import { expect, test } from "vitest";
import { discretise } from "../src/equation/discretise.ts";
import { functionSpace, solveEigen } from "../src/index.ts";
import { coarseHints } from "../src/problem/coarse-hints.ts";
import { readTask } from "../src/problem/task.ts";

const { PI } = Math;
const square = (cells, cell) => box({ from: [0, 0], to: [PI, PI], cells, cell });
const discrete = (mesh, equation, degree) =>
  discretise(readTask("eigen", mesh, equation, {}, []).operator, { mesh, element: lagrange({ degree }) });

function expectLevels({ values }, exact, tolerance) {
  expect(values).toHaveLength(exact.length);
  exact.forEach((level, i) => expect(Math.abs(values[i] - level)).toBeLessThan(tolerance));
}

test.each(["simplex", "cube"])("the mass product by reference matrix agrees with quadrature on a %s", (cell) => {
  const [fast, general] = [2.5, () => 2.5].map((weight) => discrete(square(5, cell), { weight }, 3));
  const random = seededRandom(1);
  const x = new Float64Array(3 * fast.space.size).map(random);
  const [y, expected] = [x.slice(), x.slice()];
  massProduct(fast)(x, y, 3);
  massProduct(general)(x, expected, 3);
  y.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 14));
});

test("the states of a preview, carried to the nodes of the mesh, are those of the square", () => {
  const fine = discrete(square(40, "simplex"), {}, 4);
  const { estimates, starts } = coarseHints(fine, { count: 3 }, { memory: 2 ** 32 });
  expectLevels({ values: estimates.slice(0, 4) }, [2, 5, 5, 8], 1e-10);
  const [x, y] = [0, 1].map(() => new Float64Array(4 * fine.space.size));
  starts.write(x);
  massProduct(fine)(x, y, 4);
  // The ground state is (2/π) sin x sin y.
  expect(x.reduce((most, value, i) => (i % 4 ? most : Math.max(most, Math.abs(value))), 0)).toBeCloseTo(2 / PI, 9);
  expect(x.reduce((sum, value, i) => sum + value * y[i], 0)).toBeCloseTo(4, 8);
});

test("a large square has its repeated levels", () => {
  const space = functionSpace(square(20, "cube"), lagrange({ degree: 8 }));
  expectLevels(solveEigen(space, {}, { count: 7 }), [2, 5, 5, 8, 10, 10, 13], 1e-12);
});

test("a level that the preview cannot see is found all the same", () => {
  // The well −2 a² / cosh²(a (x − c)) is far narrower than the preview's cells, and has the one level −a².
  const a = 2000;
  const potential = ([x]) => (-2 * a * a) / Math.cosh(Math.min(50, a * Math.abs(x - 0.0137))) ** 2;
  const space = functionSpace(box({ from: [-3], to: [3], cells: 6000 }), lagrange({ degree: 8 }));
  const { values } = solveEigen(space, { potential }, { count: 3 });
  expect(values[0] / (a * a)).toBeCloseTo(-1, 6);
  expect(values[1]).toBeGreaterThan(0);
});

test("many coupled oscillators on a fine mesh", () => {
  // The coupling matrix is that of a chain, with the eigenvalues 2 cos(kπ / 9).
  const rows = Array.from({ length: 8 }, (_, i) => i);
  const potential = ([x]) => rows.map((i) => rows.map((j) => (i === j ? x * x : Number(Math.abs(i - j) === 1))));
  const exact = rows.flatMap((k) => [1, 3, 5].map((level) => level + 2 * Math.cos(((k + 1) * PI) / 9)));
  const space = functionSpace(box({ from: [-8], to: [8], cells: 450 }), lagrange({ degree: 6 }));
  expectLevels(solveEigen(space, { potential }, { count: 10 }), exact.sort((p, q) => p - q).slice(0, 10), 1e-12);
});
