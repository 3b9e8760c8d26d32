// The entry points through which every sparse symmetric eigensolve goes.
import { DEFAULT_MEMORY } from "@kantor/base";
import { sliceSpectra, type Batch } from "../eigen/batch.ts";
import { sliceSpectrum } from "../eigen/solve.ts";
import { storedPencil } from "../eigen/stored.ts";
import type { EigenpairOptions, IndexedEigenpairs } from "../eigen/types.ts";
import { analyseWithin } from "../factor/analyse.ts";
import { cliquePencil, type Pencil } from "../operator/pencil.ts";
import { cliqueOffsets, type CliquePattern } from "../sparse/cliques.ts";
import { confirmedEigenpairs } from "./confirm.ts";
import { analysePencil, lanczosSolver, type Eigensolver } from "./eigensolver.ts";
import type { MemoryOptions } from "./invert.ts";

/** How an eigenproblem is solved. */
export interface EigenSolveOptions extends MemoryOptions {
  /** `lanczosSolver` by default. */
  readonly solver?: Eigensolver;
}

/** Consecutive eigenpairs with error bounds and indices, whichever solver finds them. It throws if it cannot confirm them. */
export function findEigenpairs(pencil: Pencil, options: EigenpairOptions & EigenSolveOptions): IndexedEigenpairs {
  const { solver = lanczosSolver, memory = DEFAULT_MEMORY, ...request } = options;
  if (solver === lanczosSolver) return sliceSpectrum(analysePencil(pencil, memory), request);
  return confirmedEigenpairs(pencil, solver, request, memory);
}

/** The lowest eigenpairs of many real pencils on one pattern. The default solver gives each pencil to one thread. */
export function findEigenpairsOfEach(pattern: CliquePattern, batch: Batch, options: EigenSolveOptions = {}): void {
  const { solver = lanczosSolver, memory } = options;
  const kind = { symmetry: "symmetric", complex: false } as const;
  const analysis = analyseWithin(pattern, kind, memory);
  if (solver === lanczosSolver) return sliceSpectra(analysis, batch);
  const { count } = batch;
  const offsets = cliqueOffsets(pattern.starts);
  const entries = offsets.at(-1)!;
  const cliques = new Float64Array(2 * entries);
  const masses = cliques.subarray(entries);
  const fill = (c: number, real: Float64Array): void => real.set(masses.subarray(offsets[c], offsets[c + 1]));
  for (let k = 0; k < batch.length; k++) {
    batch.around(k, () => {
      batch.write(k, cliques.subarray(0, entries), masses);
      const pencil = cliquePencil(pattern, { ...storedPencil(analysis, cliques), mass: { ...kind, fill } });
      const found = findEigenpairs(pencil, { count, guards: 1, estimates: batch.estimates(k), solver, memory });
      batch.take(k, {
        values: found.values.slice(0, count + 1),
        iterationErrors: found.iterationErrors.slice(0, count + 1),
        vectors: found.vectors.slice(0, count),
      });
    });
  }
}
