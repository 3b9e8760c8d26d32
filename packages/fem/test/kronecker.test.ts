import { seededRandom } from "@kantor/base";
import { lagrange } from "@kantor/element";
import { solveLinear, toSparseMatrix, type LinearOperator } from "@kantor/linalg/public";
import { interval } from "@kantor/mesh";
import { expect, test as it } from "vitest";
import {
  assembleOperator,
  assembleVector,
  component,
  dot,
  grad,
  kroneckerOperator,
  space,
  test,
  times,
  trial,
} from "../src/public.ts";

function lineOf(edges: number[], degree: number) {
  const V = space(interval(edges), lagrange({ degree }), { fixed: { boundary: 0 } });
  const [u, v] = [trial(V), test(V)];
  return { V, u, v, K: assembleOperator(dot(grad(u), grad(v))), M: assembleOperator(times(u, v)) };
}
const [x, y] = [lineOf([0, 0.2, 0.7, 1], 2), lineOf([0, 0.6, 1], 3)];
const outer = (a: Float64Array, b: Float64Array): Float64Array =>
  Float64Array.from([...a].flatMap((p) => [...b].map((q) => p * q)));

it("K ⊗ M + M ⊗ K solves Poisson's equation on a square, exactly for a polynomial", () => {
  const bubble = ([t]: readonly number[]): number => t * (1 - t);
  const [loadX, loadY] = [x, y].map(({ v }) => [assembleVector(times(2, v)), assembleVector(times(bubble, v))]);
  const second = outer(loadX[1], loadY[0]);
  const load = outer(loadX[0], loadY[1]).map((entry, at) => entry + second[at]);
  const laplacian = kroneckerOperator([
    [x.K, y.M],
    [x.M, y.K],
  ]);
  const [atX, atY] = [x, y].map(({ V }) => V.nodes().map((t) => bubble([t])));
  const solution = solveLinear(laplacian, load);
  expect(laplacian.symmetry).toBe("symmetric");
  outer(atX, atY).forEach((exact, at) => expect(solution[at]).toBeCloseTo(exact, 14));
});

function entry(operator: LinearOperator, i: number, j: number): number[] {
  const { starts, indices, real, imaginary } = toSparseMatrix(operator);
  const at = indices.indexOf(j, starts[i]);
  return at >= 0 && at < starts[i + 1] ? [real[at], imaginary?.[at] ?? 0] : [0, 0];
}

it("the entries of a complex product with no symmetry are those of its definition", () => {
  const A = assembleOperator(times({ real: 1, imaginary: ([t]) => t }, component(grad(x.u), 0), x.v));
  const B = assembleOperator(times({ real: ([t]) => t, imaginary: -2 }, y.u, y.v));
  const product = kroneckerOperator([[A, B]]);
  expect(product).toMatchObject({ symmetry: "general", complex: true, size: A.size * B.size });
  const random = seededRandom(1);
  for (let draw = 0; draw < 200; draw++) {
    const [i, j, k, l] = [A, A, B, B].map(({ size }) => Math.floor(size * random()));
    const [[p, q], [r, s]] = [entry(A, i, j), entry(B, k, l)];
    const expected = [p * r - q * s, p * s + q * r].map((part) => expect.closeTo(part, 14));
    expect(entry(product, i * B.size + k, j * B.size + l)).toEqual(expected);
  }
});

it("factors from different spaces, and other things than operators, are refused", () => {
  expect(() =>
    kroneckerOperator([
      [x.K, y.M],
      [y.K, x.M],
    ]),
  ).toThrow(/terms\[2\]\[1\] is not on the space of terms\[1\]\[1\]/);
  expect(() => kroneckerOperator([])).toThrow(/list of pairs/);
  expect(() => kroneckerOperator([[x.K, 2 as never]])).toThrow(/an operator from assembleOperator/);
});
