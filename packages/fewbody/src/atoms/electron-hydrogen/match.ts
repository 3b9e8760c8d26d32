import { range, sum } from "@kantor/base/public";
import { symmetricEigen } from "@kantor/linalg/public";
import { orthonormalise, product } from "../../dense.ts";
import type { Atom } from "./outer/atom.ts";
import { decayingSolutions, propagateToInfinity, type Solutions } from "./outer/propagate.ts";
import { separateShell, type Shell } from "./outer/series.ts";
import { openShells, squaredWaveNumber } from "./plan.ts";

/** A closed shell that has fallen by so many e-foldings at the matching radius needs no condition of its own there. */
const GONE = 30;

/** The solutions outside, at the matching radius. */
export interface Outside {
  /** The number of solutions. */
  readonly width: number;
  readonly open: readonly Shell[];
  /** The channels of the open shells, and those of the first closed one if it counts. */
  readonly matched: readonly number[];
  /** u and u′ - u/b, as [channel][solution]: one solution for each entry of an open shell's y, then those that die away. */
  readonly values: Float64Array;
  readonly fluxes: Float64Array;
}

export function outsideAt(atom: Atom, radius: number, momentum: number): Outside {
  const count = openShells(momentum);
  const shellOf = (n: number): Shell => separateShell(atom, n, squaredWaveNumber(momentum, n), radius);
  const open = range(count).map((n) => shellOf(n + 1));
  const units = (size: number): Solutions => range(size).map((i) => new Float64Array(size).fill(1, i, i + 1));
  const parts = open.map((shell) => ({ shell, solutions: units(2 * shell.n) }));
  // Far below its threshold the next shell does not fit into the atom's box, and is not needed either.
  const depth = -squaredWaveNumber(momentum, count + 1);
  const fits = atom.shell(count + 1).every((c) => Math.abs(atom.energies[c] + 1 / (count + 1) ** 2) < 0.1 * depth);
  const isNear = depth < 0.25 * (1 / count ** 2 - 1 / (count + 1) ** 2);
  if (Math.sqrt(depth) * radius < GONE && (fits || isNear)) {
    const shell = shellOf(count + 1);
    parts.push({ shell, solutions: decayingSolutions(shell) });
  }
  const width = sum(parts.map(({ solutions }) => solutions.length));
  const [values, fluxes] = range(2).map(() => new Float64Array(atom.size * width));
  parts
    .flatMap(({ shell, solutions }) => solutions.map((y) => ({ shell, y })))
    .forEach(({ shell, y }, column) => {
      for (let channel = 0; channel < atom.size; channel++) {
        const at = channel * width + column;
        for (let i = 0, from = channel * y.length; i < y.length; i++, from++) {
          values[at] += shell.values[from] * y[i];
          fluxes[at] += (shell.slopes[from] - shell.values[from] / radius) * y[i];
        }
      }
    });
  return { width, open, matched: parts.flatMap(({ shell }) => atom.shell(shell.n)), values, fluxes };
}

/** An orthonormal basis of the vectors that are orthogonal to the given ones. */
function complement(rows: Solutions): Solutions {
  const size = rows[0].length;
  const basis = Float64Array.from(orthonormalise(rows).flatMap((row) => [...row]));
  const { vectors } = symmetricEigen(size, product(size, size, rows.length, basis, basis, { transposeA: true }));
  return range(size - rows.length).map((k) => vectors.slice(k * size, (k + 1) * size));
}

/** The amplitudes of the sines and the cosines, as [solution][open channel]. Together, the rows are orthonormal. */
export interface StandingWaves {
  readonly sines: number[][];
  readonly cosines: number[][];
}

/** Joins the two regions, and follows the solutions to infinity. `inside` holds the values that the inner region gives to the fluxes. */
export function match({ open, matched, values, width }: Outside, inside: Float64Array): StandingWaves {
  const misfits = matched.map((c) =>
    inside.slice(c * width, (c + 1) * width).map((value, column) => value - values[c * width + column]),
  );
  // Shell n starts at n (n - 1).
  const solutions = orthonormalise(complement(misfits).map((y) => y.slice(0, open.length * (open.length + 1))));
  for (const shell of open) propagateToInfinity(shell, solutions, shell.n * (shell.n - 1));
  const [sines, cosines] = [0, 1].map((part) =>
    solutions.map((y) => open.flatMap(({ n }) => [...y.subarray(n * (n - 1 + part), n * (n + part))])),
  );
  return { sines, cosines };
}
