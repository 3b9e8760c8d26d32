import { InputError, LimitError } from "@kantor/base";
import { Matrix } from "ml-matrix";
import { SparseMatrix as MlSparseMatrix } from "ml-sparse-matrix";
import { expect, test } from "vitest";
import {
  factorizeSparse,
  fromMlMatrix,
  fromMlSparseMatrix,
  sparseLevels,
  sparseMatrix,
  toMatrixMarket,
  toMlMatrix,
  toMlSparseMatrix,
  type SparseEntry,
} from "../src/public.ts";
import { gridPencil, ringPencil } from "./pencils.ts";
import { denseSum, distance, kinds, largest, randomArray, randomPattern, randomValues } from "./support.ts";

const fromRows = (...rows: number[][]) => fromMlMatrix(new Matrix(rows));

function assembleCliques(pattern, values) {
  const [{ size }, rows] = [pattern, denseSum(pattern, values)];
  const entries = rows
    .slice(0, size)
    .flatMap((row, i) => row.slice(0, size).map((re, j) => [i, j, re, rows[size + i]?.[j] ?? 0]));
  return sparseMatrix(
    size,
    size,
    entries.filter(([, , re, im]) => re || im).map((entry) => entry.slice(0, values.complex ? 4 : 3)),
  );
}

test.each(kinds)("an assembled $symmetry matrix (complex: $complex) equals its cliques and is solved", (kind) => {
  for (let seed = 1; seed <= 10; seed++) {
    const size = 13 * seed;
    const pattern = randomPattern(size, 2 + seed, seed);
    const values = randomValues(pattern, kind, seed);
    const matrix = assembleCliques(pattern, values);
    const dense = new Matrix(denseSum(pattern, values));
    expect(toMlMatrix(matrix, "real").to2DArray()).toEqual(dense.subMatrix(0, size - 1, 0, size - 1).to2DArray());
    const factor = factorizeSparse(matrix);
    const right = randomArray(dense.rows, seed);
    const x = right.slice();
    factor.solve(x, 1, kind.complex ? x.subarray(size) : undefined);
    expect(factor.symmetry).toBe(kind.symmetry);
    expect(distance(dense.mmul(Matrix.columnVector(x)).to1DArray(), right)).toBeLessThan(1e-11 * largest(x));
  }
});

test("levels of assembled real and Hermitian pencils", () => {
  const grid = gridPencil([7, 7, 6]);
  const ring = ringPencil(80, 0.4);
  const { pattern } = grid.pencil.analysis;
  // The levels of (A, A + B) are λ / (λ + 1).
  const [matrix, mass] = [0, -1].map((shift) => assembleCliques(pattern, grid.pencil.shifted(shift)));
  const { values, indices } = sparseLevels(matrix, { mass, count: 8 });
  expect(indices).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(
    distance(
      values.slice(0, 8),
      grid.levels.slice(0, 8).map((level) => level / (level + 1)),
    ),
  ).toBeLessThan(1e-13);
  const below = sparseLevels(assembleCliques(ring.pencil.analysis.pattern, ring.pencil.shifted(0)), { below: 1 });
  expect(
    distance(
      below.values,
      ring.levels.filter((level) => level < 1),
    ),
  ).toBeLessThan(1e-13);
});

test("an arrow matrix, with one full row, is factorised without fill", () => {
  const n = 20_000;
  const entries: SparseEntry[] = [[0, 0, n]];
  for (let i = 1; i < n; i++) entries.push([i, i, 1], [0, i, 1], [i, 0, 1]);
  const x = Float64Array.from({ length: n }, (_, i) => (i === 0 ? 2 * n - 1 : 2));
  factorizeSparse(sparseMatrix(n, n, entries), { memory: 2 ** 24 }).solve(x, 1);
  expect(distance(x, Array(n).fill(1))).toBeLessThan(1e-7);
});

test("conversions keep every entry, however small", () => {
  const [real, imaginary] = [
    [
      [1e-300, 0, -2],
      [0, 0, 0.1],
    ],
    [
      [0, 5, 0],
      [0, 0, 7],
    ],
  ];
  const matrix = fromMlSparseMatrix(new MlSparseMatrix(real, undefined), new MlSparseMatrix(imaginary, undefined));
  expect(fromMlMatrix(new Matrix(real), new Matrix(imaginary))).toEqual(matrix);
  expect(toMlSparseMatrix(matrix, "real").to2DArray()).toEqual(real);
  expect(toMlMatrix(matrix, "imaginary").to2DArray()).toEqual(imaginary);
  expect(() => toMlMatrix(matrix)).toThrow(/choose a part/);
  expect(toMatrixMarket(matrix)).toBe(
    "%%MatrixMarket matrix coordinate complex general\n2 3 4\n1 1 1e-300 0\n1 2 0 5\n1 3 -2 0\n2 3 0.1 7\n",
  );
  expect(
    toMatrixMarket(
      sparseMatrix(2, 2, [
        [1, 0, 1],
        [1, 0, 2],
      ]),
    ),
  ).toBe("%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 3\n");
});

test("bad matrices are refused with the cause", () => {
  const good = fromRows([2, 1], [1, 2]);
  expect(() => sparseMatrix(2, 2, [[2, 0, 1]])).toThrow(/row of an entry .* from 0 to 1/);
  expect(() => sparseMatrix(2, 2, [[0, 1, NaN]])).toThrow(/Entry \(0, 1\)/);
  expect(() => factorizeSparse(fromRows([1, 2]))).toThrow(/square/);
  expect(() => factorizeSparse({ ...good, indices: Int32Array.of(1, 0, 0, 1) })).toThrow(/row 0 must ascend/);
  expect(() => factorizeSparse(new Matrix(2, 2) as never)).toThrow(InputError);
  expect(() => factorizeSparse(good, { memory: 10 })).toThrow(LimitError);
  expect(() => sparseLevels(fromRows([1, 2], [0, 1]), { count: 1 })).toThrow(/entry \(0, 1\) does not mirror/);
  expect(() => sparseLevels(good, { count: 1, mass: fromRows([1, 2], [2, 1]) })).toThrow(/indefinite/);
  expect(() => toMlMatrix(sparseMatrix(1e5, 1e5, []))).toThrow(LimitError);
});
