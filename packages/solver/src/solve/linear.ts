import { InputError, largest } from "@kantor/base";
import {
  cellAction,
  cellCoefficients,
  cellLoad,
  scatterRows,
  systemMatrices,
  zeroVector,
  type Vector,
} from "@kantor/fem";
import { cliqueOperator, invert } from "@kantor/linalg";
import type { Discrete } from "../equation/discretise.ts";
import { patternWithin, solverWithin, type Resources } from "./size.ts";

/** A solution, and the last correction to it, which measures its algebraic error. */
export interface Corrected {
  readonly vector: Vector;
  readonly correction: Vector;
}

export interface LinearSystem {
  /** The solution for the equation's own source and boundary data. */
  primal(): Corrected;
  /** Solutions for the given loads with zero boundary data. Throws if the matrix is singular to working accuracy. */
  respond(loads: readonly Vector[]): Vector[];
}

const sizeOf = ({ parts }: Vector): number => Math.max(...parts.map(largest));

function singular(): InputError {
  return new InputError(
    "The equation has no unique solution: zero is one of its levels, as when every side is Neumann and there is no " +
      "potential. Fix the value on a side, or change the potential.",
    ["equation"],
  );
}

export function linearSystem(discrete: Discrete, resources: Resources): LinearSystem {
  const { space } = discrete;
  const { channels } = space;
  const matrix = cliqueOperator(patternWithin(discrete), systemMatrices(discrete, 1, 0));
  const inverse = space.size > 0 ? invert(matrix, solverWithin(matrix, 20, resources)) : undefined;
  if (inverse?.singular) throw singular();

  // The residual comes from values at the quadrature points, so a correction removes the round-off of the matrix too.
  const correct = (vector: Vector, load?: Vector): Vector => {
    const parts = (load ?? zeroVector(space)).parts.map((x) => x.slice());
    for (let cell = 0; cell < space.mesh.cellCount; cell++) {
      const residual = cellAction(discrete, cell, cellCoefficients(space, cell, [vector]));
      const own = load ? undefined : cellLoad(discrete, cell);
      for (let k = 0; k < residual.length; k++) residual[k] = (own ? own[k] : 0) - residual[k];
      parts.forEach((x, part) =>
        scatterRows(space, cell, x, channels, residual, part * channels, space.parts * channels),
      );
    }
    inverse?.solve(parts[0], 1, parts[1]);
    parts.forEach((x, part) => x.forEach((value, i) => (vector.parts[part][i] += value)));
    return { parts };
  };

  return {
    primal() {
      const vector = zeroVector(space, true);
      let correction = correct(vector);
      for (let step = 0; step < 6 && (step === 0 || sizeOf(correction) > 1e-13 * sizeOf(vector)); step++)
        correction = correct(vector);
      if (!Number.isFinite(sizeOf(vector))) throw singular();
      return { vector, correction };
    },
    respond(loads) {
      const vectors = loads.map((load) => ({ parts: load.parts.map((x) => x.slice()) }));
      for (const { parts } of vectors) inverse?.solve(parts[0], 1, parts[1]);
      const size = sizeOf(vectors[0]);
      if (!(sizeOf(correct(vectors[0], loads[0])) <= 0.1 * size)) throw singular();
      return vectors;
    },
  };
}
