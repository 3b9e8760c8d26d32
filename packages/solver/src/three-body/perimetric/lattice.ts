import { cliqueOperator, directSolver, type CliquePattern, type Cost } from "@kantor/linalg";

/** Steps from a function's degrees to those it is coupled with. */
export const OFFSETS = Array.from({ length: 125 }, (_, k) =>
  [25, 5, 1].map((unit) => (Math.floor(k / unit) % 5) - 2),
).filter(([a, b, c]) => Math.abs(a) + Math.abs(b) + Math.abs(c) <= 3);

/**
 * The products of Laguerre functions whose degrees have Σ nᵢ/Nᵢ ≤ 1. With exchange symmetry, (l, m, n) stands for
 * that product plus the parity times (m, l, n), and only l ≥ m is kept. Couplings are stored at row · 57 + offset.
 */
export interface DegreeLattice {
  readonly members: readonly (readonly number[])[];
  /** The unknown that a coupling leads to, its sign (0 if it leaves the lattice), and the clique that holds it. */
  readonly columns: Int32Array;
  readonly signs: Int8Array;
  readonly owners: Int32Array;
  readonly pattern: CliquePattern;
  /** Of one factorisation, which the inertia counts need with any eigensolver. */
  readonly cost: Required<Cost>;
}

export function lattice(degrees: readonly number[], parity: number): DegreeLattice {
  const [, across, deep] = degrees.map((degree) => Math.floor(degree) + 4);
  const key = (l: number, m: number, n: number): number => (l * across + m) * deep + n;
  const members: number[][] = [];
  const unknownAt = new Map<number, number>();
  // Blocks of 2×2×2 degrees couple only to adjacent blocks, so eight that meet at a corner form a clique.
  const cliqueAt = new Map<number, number>();
  const corners: number[][] = [];
  for (let l = 0; l <= degrees[0]; l++) {
    for (let m = 0; m <= degrees[1] && (parity === 0 || m < l + Number(parity > 0)); m++) {
      for (let n = 0; l / degrees[0] + m / degrees[1] + n / degrees[2] <= 1 + 1e-12; n++) {
        unknownAt.set(key(l, m, n), members.push([l, m, n]) - 1);
        const block = key(l >> 1, m >> 1, n >> 1);
        if (!cliqueAt.has(block)) cliqueAt.set(block, corners.push([l & ~1, m & ~1, n & ~1]) - 1);
      }
    }
  }

  const starts = [0];
  const indices: number[] = [];
  for (const [l, m, n] of corners) {
    for (let k = 0; k < 64; k++) {
      const unknown = unknownAt.get(key(l + (k >> 4), m + ((k >> 2) & 3), n + (k & 3)));
      if (unknown !== undefined) indices.push(unknown);
    }
    starts.push(indices.length);
  }

  const length = members.length * OFFSETS.length;
  const [columns, signs, owners] = [new Int32Array(length), new Int8Array(length), new Int32Array(length).fill(-1)];
  members.forEach(([l, m, n], row) => {
    for (let k = 0, at = row * OFFSETS.length; k < OFFSETS.length; k++, at++) {
      const a = l + OFFSETS[k][0];
      const b = m + OFFSETS[k][1];
      const c = n + OFFSETS[k][2];
      const mirrored = parity !== 0 && a < b;
      const first = mirrored ? b : a;
      const second = mirrored ? a : b;
      const column = a < 0 || b < 0 || c < 0 ? undefined : unknownAt.get(key(first, second, c));
      if (column === undefined) continue;
      columns[at] = column;
      signs[at] = mirrored ? parity : a === b ? 1 + parity : 1;
      owners[at] = cliqueAt.get(key(Math.min(l, first) >> 1, Math.min(m, second) >> 1, Math.min(n, c) >> 1))!;
    }
  });

  const pattern = {
    size: members.length,
    starts: Int32Array.from(starts),
    indices: Int32Array.from(indices),
    centres: Float64Array.from(corners.flat()),
  };
  const cost = directSolver.cost(cliqueOperator(pattern, { symmetry: "symmetric", complex: false, fill() {} }));
  return { members, columns, signs, owners, pattern, cost };
}
