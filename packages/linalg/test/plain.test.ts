import { expect, test, vi } from "vitest";
import { sliceSpectrum } from "../src/eigen/solve.ts";
import { analyse } from "../src/factor/analyse.ts";
import { factorize } from "../src/factor/factorize.ts";
import { solveDense } from "../src/index.ts";
import { gridPencil, ringPencil } from "./pencils.ts";
import { denseSum, distance, kinds, largest, randomArray, randomPattern, randomValues } from "./support.ts";

// The kernels are compiled on first use, which in this file comes after this line.
vi.stubGlobal("WebAssembly", undefined);

test("without WebAssembly the levels are found by the JavaScript kernels", () => {
  for (const { pencil, levels } of [gridPencil([12, 11]), ringPencil(90, 0.2)]) {
    expect(distance(sliceSpectrum(pencil, { count: 6 }).values, levels.slice(0, 6))).toBeLessThan(1e-13);
  }
});

test.each(kinds)("without WebAssembly the sparse and dense solvers agree: $symmetry, complex: $complex", (kind) => {
  const pattern = randomPattern(120, 50, 1);
  const values = randomValues(pattern, kind, 2);
  const rows = denseSum(pattern, values);
  const x = randomArray(rows.length, 3);
  const expected = solveDense(rows.length, Float64Array.from(rows.flat()), x, 1);
  factorize(analyse(pattern), values).solve(x, 1, kind.complex ? x.subarray(120) : undefined);
  expect(distance(x, expected)).toBeLessThan(1e-10 * largest(expected));
});
