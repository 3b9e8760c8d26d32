import { Argument, range, seededRandom } from "@kantor/base";
import { complexProduct } from "@kantor/linalg";
import { expect, test } from "vitest";
import {
  adjoint,
  compose,
  dyad,
  pauli,
  SINGLET,
  SPIN_SPIN,
  spinOrbit,
  spinPair,
  TRIPLET,
} from "../src/momentum/spin/operator.ts";
import { evaluator, inner, spinTrace } from "../src/momentum/spin/trace.ts";
import { checkForce } from "../src/nuclei/forces/check.ts";
import { spinMatrix } from "./spin-matrix.ts";

const NAMES = ["a", "b", "c", "d", "e"];
const randomVectors = (random) => Object.fromEntries(NAMES.map((name) => [name, range(3).map(() => 2 * random() - 1)]));

function expectSameMatrix(found, expected, factor = 1) {
  for (const part of ["re", "im"])
    found[part].forEach((value, at) => expect(value).toBeCloseTo(factor * expected[part][at], 12));
}

test("the matrices are Pauli's", () => {
  const y = spinMatrix(pauli(2, "y"), { y: [0, 1, 0] });
  expect(Array.from(y.im, (value) => value + 0)).toEqual([0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0]);
  expect([...spinMatrix(SPIN_SPIN, {}).re]).toEqual([1, 0, 0, 0, 0, -1, 2, 0, 0, 2, -1, 0, 0, 0, 0, 1]);
});

test("traces come out as dot and triple products", () => {
  const string = (...names) => compose(...names.map((name) => pauli(1, name)));
  expect(spinTrace(string("b", "a"))).toEqual([{ factor: [4, 0], products: [["a", "b"]] }]);
  expect(spinTrace(string("b", "a", "c"))).toEqual([{ factor: [0, -4], products: [["a", "b", "c"]] }]);
  expect(spinTrace(string("a", "b", "a"))).toEqual([]);
  expect(spinTrace(compose(SPIN_SPIN, SPIN_SPIN, SPIN_SPIN))[0].factor[0]).toBe(3 - 27);
});

test("reduced traces of random products equal those of 4×4 matrices", () => {
  const random = seededRandom(5);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const makers = [() => SPIN_SPIN, () => TRIPLET, (a) => pauli(1, a), (a) => pauli(2, a), spinOrbit, spinPair, dyad];
  for (let trial = 0; trial < 120; trial++) {
    const factors = range(1 + (trial % 5)).map(() => pick(makers)(pick(NAMES), pick(NAMES)));
    const vectors = randomVectors(random);
    const polynomial = spinTrace(compose(...factors));
    const { re, im } = factors.map((factor) => spinMatrix(factor, vectors)).reduce(complexProduct);
    const [found] = evaluator([polynomial])(vectors);
    [re, im].forEach((part, j) => expect(found[j]).toBeCloseTo(part[0] + part[5] + part[10] + part[15], 10));
    for (const { products } of polynomial) {
      expect(products.filter((product) => product.length === 3).length).toBeLessThan(2);
      expect(NAMES).toEqual(expect.arrayContaining(products.flat()));
    }
  }
});

test("dyads multiply as dyads of triplet states", () => {
  const vectors = randomVectors(seededRandom(1));
  const matrix = (operator) => spinMatrix(operator, vectors);
  expectSameMatrix(
    matrix(compose(dyad("a", "b"), dyad("c", "d"))),
    matrix(dyad("a", "d")),
    inner(vectors.b, vectors.c),
  );
  expectSameMatrix(matrix(adjoint(dyad("a", "b"))), matrix(dyad("b", "a")));
  expectSameMatrix(matrix(compose(SINGLET, dyad("a", "b"))), matrix(SINGLET), 0);
});

test("Gaussian tensor, spin-orbit and L² forces have their closed forms", () => {
  // exp(-r²) has J_a = J₀/2^a, with J₀ = exp(-ρ²/4)/8π^(3/2).
  const gauss = (r) => Math.exp(-r * r);
  const local = { tensor: (r) => r * r * gauss(r), spinOrbit: gauss, orbitSquared: gauss };
  const force = checkForce(new Argument({ local }), { pair: "np", isospin: 0 });
  const [random, found] = [seededRandom(2), new Float64Array(6)];
  for (let trial = 0; trial < 20; trial++) {
    const [a, b, x] = [4 * random(), 4 * random(), 2 * random() - 1];
    const rho2 = a * a + b * b - 2 * a * b * x;
    const j = Math.exp(-rho2 / 4) / (8 * Math.PI ** 1.5);
    force.coefficients(a, b, x, found);
    const expected = [a * b * x - ((a * b) ** 2 * (1 - x * x)) / 4, rho2 / 4, -1 / 4, 0, 0, -3 / 4];
    expected.forEach((factor, c) => expect(found[c]).toBeCloseTo(factor * j, 12));
  }
});
