import type { CurveTable, ParametricResult } from "../types.ts";

/** A row for each parameter: the curves, H on and above its diagonal, Q above it, and the largest error of each kind. */
export function curveTable({ points }: ParametricResult, parameter = "parameter"): CurveTable {
  const indices = points[0].values.map((_, j) => j);
  const pairs = (offset: number): number[][] => indices.flatMap((i) => indices.slice(i + offset).map((j) => [i, j]));
  const named = (name: string, offset: number): string[] => pairs(offset).map(([i, j]) => `${name}${i + 1}_${j + 1}`);
  return {
    headings: [
      parameter,
      ...indices.map((j) => `curve${j + 1}`),
      ...named("H", 0),
      ...named("Q", 1),
      "curveError",
      "HError",
      "QError",
    ],
    rows: points.map(({ parameter: z, values, H, Q, errors }) => [
      z,
      ...values,
      ...pairs(0).map(([i, j]) => H[i][j]),
      ...pairs(1).map(([i, j]) => Q[i][j]),
      Math.max(...errors.values),
      errors.H,
      errors.Q,
    ]),
  };
}
