import { LimitError, range, seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import {
  cliquePencil,
  findEigenpairs,
  findEigenpairsOfEach,
  lanczosSolver,
  type Eigenpairs,
  type Eigensolver,
} from "../src/index.ts";
import { gridPencil, ringPencil, spectrumPencil, type CountedPencil } from "./pencils.ts";
import { distance, patternOf } from "./support.ts";
import { denseEigensolver } from "./user-solvers.ts";

const pencilOf = (own: CountedPencil) => cliquePencil(own.analysis.pattern, own);
/** Our own solver in another object, which is not trusted. */
const disguised: Eigensolver = { ...lanczosSolver };

test.each(range(40))("a user's eigenpairs get true indices and honest bounds, seed %i", (seed) => {
  const random = seededRandom(seed);
  // Multiple eigenvalues, close pairs and zero are all likely.
  const exact = range(3 + (seed % 28)).map(
    () => Math.floor(20 * random()) - 6 + (random() < 0.2 ? 1e-7 * random() : 0),
  );
  exact.sort((a, b) => a - b);
  const pencil = pencilOf(spectrumPencil(exact, seed % 3));
  const count = 1 + Math.floor(random() * 6);
  for (const asked of [{ count }, { count, near: 26 * random() - 9 }, { below: Math.floor(20 * random()) - 7.5 }]) {
    for (const solver of [denseEigensolver(), denseEigensolver({ noise: 1e-7 }), disguised]) {
      const { values, residuals, first, wanted } = findEigenpairs(pencil, {
        ...asked,
        guards: seed % 2,
        solver,
        tolerance: 1e-6,
      });
      values.forEach((value, i) => expect(Math.abs(value - exact[first + i])).toBeLessThanOrEqual(residuals[i]));
      const { near = exact[0], below = Infinity } = asked;
      const nearest = exact.filter((value) => value < below).sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
      const expected = nearest.slice(0, asked.count).sort((a, b) => a - b);
      expect(distance(values.slice(...wanted), expected)).toBeLessThan(1e-6);
    }
  }
});

test("the bounds are of second order in the residual, and hold for Hermitian pencils", () => {
  const cases = [
    [gridPencil([6, 6]), denseEigensolver({ noise: 1e-8 })],
    [ringPencil(40, 0.1), disguised],
  ] as const;
  for (const [{ pencil, levels }, solver] of cases) {
    const { values, residuals } = findEigenpairs(pencilOf(pencil), { count: 6, solver });
    values.forEach((value, i) => expect(Math.abs(value - levels[i])).toBeLessThanOrEqual(residuals[i]));
    expect(Math.max(...residuals)).toBeLessThan(1e-12);
  }
});

const pencil = pencilOf(spectrumPencil([1, 2, 2, ...range(27).map((k) => k + 3)]));

test.each([0, 1, 2, 3, 4])("a solver that misses eigenvalue %i is refused", (skip) => {
  for (const asked of [{ count: 5 }, { count: 5, near: 2.4 }, { below: 4.5 }])
    expect(() => findEigenpairs(pencil, { ...asked, solver: denseEigensolver({ skip }) })).toThrow(
      /missed an eigenvalue/,
    );
});

const altered = (change: (found: { values: number[]; vectors: Float64Array[] }) => unknown): Eigensolver => ({
  solve(...problem) {
    const found: Eigenpairs = denseEigensolver().solve(...problem);
    change(found as never);
    return found;
  },
});

test.each([
  ["a wrong value", altered(({ values }) => (values[0] = 1.001)), /gave the value 1.001, but its vector belongs to/],
  ["one vector twice", altered(({ vectors }) => (vectors[2] = vectors[1])), /orthonormal.*vectors 1 and 2/],
  ["a zero vector", altered(({ vectors }) => vectors[0].fill(0)), /orthonormal/],
  ["NaN", altered(({ vectors }) => vectors[1].fill(NaN)), /vector 1 must be finite/],
  ["too few values", altered(({ values }) => values.pop()), /values must have 5 numbers, but it has 4/],
  ["too few vectors", altered(({ vectors }) => vectors.pop()), /must give 5 vectors, but it gave 4/],
  ["rough vectors", denseEigensolver({ noise: 1e-3 }), /has not converged/],
  ["nothing", { solve: () => undefined as never }, /no array/],
])("a solver that gives %s is refused", (_, solver, message) => {
  expect(() => findEigenpairs(pencil, { count: 4, solver })).toThrow(message);
});

test("a solver's own cost is held against the limit on memory", () => {
  const solver = { ...denseEigensolver(), cost: () => ({ bytes: 2 ** 40 }) };
  expect(() => findEigenpairs(pencil, { count: 1, solver })).toThrow(LimitError);
});

test.each([undefined, denseEigensolver()])("each of many pencils gets its lowest eigenvalues", (solver) => {
  // [k + 2, 1; 1, k + 2] has the eigenvalues k + 1 and k + 3, and the mass halves them.
  const found: number[][] = [];
  const batch = {
    length: 3,
    count: 1,
    estimates: () => undefined,
    write(k, stiffness, mass) {
      stiffness.set([k + 2, 1, 1, k + 2, 100]);
      mass.set([2, 0, 0, 2, 1]);
    },
    take: (k, { values }) => (found[k] = values),
    around: (_, step) => step(),
  };
  findEigenpairsOfEach(patternOf(3, [[0, 1], [2]]), batch, { solver });
  expect(distance(found.flat(), [0.5, 1.5, 1, 2, 1.5, 2.5])).toBeLessThan(1e-14);
});
