import type { StoredMatrix } from "@kantor/fem";

export interface Matrix extends StoredMatrix {
  /** Equal to its transpose. */
  readonly symmetric: boolean;
}

/** A linear combination of matrices, by their factors, none of which is 0. */
export type Sum = ReadonlyMap<Matrix, number>;

export const single = (matrix: Matrix | undefined): Sum => new Map(matrix ? [[matrix, 1]] : []);

export function combine(...terms: (readonly [number, Sum])[]): Sum {
  const total = new Map<Matrix, number>();
  for (const [scale, sum] of terms)
    for (const [matrix, factor] of sum) total.set(matrix, (total.get(matrix) ?? 0) + scale * factor);
  for (const [matrix, factor] of total) if (factor === 0) total.delete(matrix);
  return total;
}

export const sameSum = (a: Sum, b: Sum): boolean =>
  a.size === b.size && [...a].every(([matrix, factor]) => b.get(matrix) === factor);
