import type { CliquePattern } from "@kantor/linalg/public";
import type { StripDiscretisation } from "../plan.ts";
import { shapesOf, type Shape } from "./shapes.ts";

export interface Cell {
  readonly i: number;
  readonly j: number;
  readonly shapes: readonly Shape[];
  /** For each shape function, the unknown of its first mode; the other modes follow. */
  readonly firsts: readonly number[];
}

export interface InnerSpace {
  readonly cells: readonly Cell[];
  readonly pattern: CliquePattern;
}

/** Numbers the unknowns: shape functions in (r₁, r₂) times Legendre polynomials in r₁₂. */
export function numberUnknowns(plan: StripDiscretisation, isTriplet: boolean): InnerSpace {
  const known = new Map<string, number>();
  const cells: Cell[] = [];
  const indices: number[] = [];
  const starts = [0];
  let size = 0;
  for (let j = 0; j < plan.nodes.length - 1; j++) {
    for (let i = 0; i <= Math.min(j, plan.strips - 1); i++) {
      const shapes = shapesOf(plan, i, j, isTriplet);
      const firsts = shapes.map(({ key, modes }) => {
        const first = known.get(key) ?? size;
        if (first === size) size += modes;
        known.set(key, first);
        for (let m = 0; m < modes; m++) indices.push(first + m);
        return first;
      });
      cells.push({ i, j, shapes, firsts });
      starts.push(indices.length);
    }
  }
  const centres = Float64Array.from(cells.flatMap(({ i, j }) => [i, j]));
  return { cells, pattern: { size, starts: Int32Array.from(starts), indices: Int32Array.from(indices), centres } };
}
