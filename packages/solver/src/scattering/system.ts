import { ConvergenceError, range } from "@kantor/base";
import {
  addEndLoads,
  cellCoefficients,
  endMatrix,
  endTrace,
  endValues,
  scatterRows,
  shiftedAction,
  zeroVector,
  type DofMap,
  type EndTrace,
  type Vector,
} from "@kantor/fem";
import {
  complexMatrix,
  complexProduct,
  complexTranspose,
  difference,
  entryOf,
  invert,
  linearCombination,
  solveDense,
  transposedOperator,
  type ComplexMatrix,
  type Inverse,
  type ScaledMatrix,
} from "@kantor/linalg";
import { solverWithin } from "../solve/size.ts";
import type { End } from "./end.ts";
import type { Exterior } from "./exterior.ts";
import type { Line } from "./line.ts";
import type { LineMatrices } from "./matrices.ts";

/** An end of the mesh at which waves enter and leave, with the asymptotic region beyond it. */
export interface OpenBoundary {
  readonly end: End;
  readonly exterior: Exterior;
  /** Its open channels are those of the problem from this one on. */
  readonly first: number;
}

/** A line at one energy. */
export interface Incidence {
  readonly line: Line;
  readonly energy: number;
  readonly boundaries: readonly OpenBoundary[];
}

/** The solutions that enter by each open channel. */
export interface Response extends Incidence {
  readonly vectors: Vector[];
  /** Those of the transposed equation, which for a symmetric one are the same. */
  readonly duals: Vector[];
  /** For each boundary, the amplitudes of its outgoing and decaying waves (rows) in each solution (columns). */
  readonly amplitudes: ComplexMatrix[];
  /** How much the last correction changed them. */
  readonly changes: ComplexMatrix[];
}

/** The exact condition at an open boundary: the outward flux is Λ u + load. Matrices have a row for each channel. */
interface DirichletToNeumann {
  readonly trace: EndTrace;
  /** Λ, which takes the value of any outgoing or decaying wave to its flux. */
  readonly map: ComplexMatrix;
  /** The values of those waves. */
  readonly outgoing: ComplexMatrix;
  /** For each solution, the value of its incoming wave, and the part of that wave's flux which Λ does not give. */
  readonly incoming: ComplexMatrix;
  readonly load: ComplexMatrix;
}

function dirichletToNeumann(space: DofMap, { end, exterior, first }: OpenBoundary, count: number): DirichletToNeumann {
  const [out, inward] = [exterior.at(exterior.radius, 1), exterior.at(exterior.radius, -1)];
  const entering = (matrix: ComplexMatrix): ComplexMatrix =>
    complexMatrix(space.channels, count, (i, b) =>
      b >= first && b < first + exterior.open ? entryOf(matrix, i, b - first) : [0, 0],
    );
  const map = complexTranspose(solveDense(complexTranspose(out.value), complexTranspose(out.flux)));
  const incoming = entering(inward.value);
  const load = difference(entering(inward.flux), complexProduct(map, incoming));
  return { trace: endTrace(space, end.side), map, outgoing: out.value, incoming, load };
}

/** -(A - E B) u with a column for each u. It comes from values at points, so it is free of the matrix's round-off. */
function interiorResiduals({ discrete, forms }: LineMatrices, energy: number, vectors: Vector[]): ComplexMatrix {
  const { space } = discrete;
  const [n, count] = [space.channels, vectors.length];
  const actions = vectors.map(() => zeroVector(space));
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const action = shiftedAction(space, forms(cell), energy, cellCoefficients(space, cell, vectors));
    actions.forEach(({ parts }, b) =>
      parts.forEach((x, part) => scatterRows(space, cell, x, n, action, (2 * b + part) * n, 2 * count * n)),
    );
  }
  const residuals = complexMatrix(space.size * n, count);
  actions.forEach(({ parts: [re, im] }, b) => {
    for (let k = 0; k < re.length; k++) {
      residuals.re[k * count + b] = -re[k];
      residuals.im[k * count + b] = -im[k];
    }
  });
  return residuals;
}

/** Iterative refinement that has not settled after this many steps only stirs the round-off. */
const MOST_CORRECTIONS = 6;

/** Solves (A - E B - Λ) u = load for all incoming waves at once, and corrects until the amplitudes are `settled`. */
export function respond(at: Incidence, matrices: LineMatrices, settled: (response: Response) => boolean): Response {
  const { line, energy, boundaries } = at;
  const { discrete, pattern, stiffness, mass } = matrices;
  const { space } = discrete;
  const count = boundaries.reduce((sum, { exterior }) => sum + exterior.open, 0);
  const ends = boundaries.map((boundary) => dirichletToNeumann(space, boundary, count));
  const radiation = ends.map(({ trace, map }): ScaledMatrix => [[-1, 0], endMatrix(trace, map)]);
  const terms: ScaledMatrix[] = [[[1, 0], stiffness], [[-energy, 0], mass], ...radiation];
  const operator = linearCombination(pattern, terms, line.symmetric ? "symmetric" : "general");
  const options = solverWithin(operator, 4 * space.channels, line.task);

  /** Adds the fluxes at the ends to the interior's `residuals`, and the solution for those to the vectors. */
  const correct = (inverse: Inverse, vectors: Vector[], residuals: ComplexMatrix): Vector[] => {
    for (const { trace, map, load } of ends) {
      const fluxes = complexProduct(map, endValues(space, trace, vectors));
      for (const part of ["re", "im"] as const) load[part].forEach((x, k) => (fluxes[part][k] += x));
      addEndLoads(trace, fluxes, residuals);
    }
    inverse.solve(residuals.re, count, residuals.im);
    vectors.forEach(({ parts: [re, im] }, b) => {
      for (let k = 0; k < re.length; k++) {
        re[k] += residuals.re[k * count + b];
        im[k] += residuals.im[k * count + b];
      }
    });
    if (!vectors.every(({ parts }) => parts[0].every(Number.isFinite)))
      throw new ConvergenceError(`The solution at the energy ${energy} is not finite.`);
    return vectors;
  };
  const solve = (inverse: Inverse): Vector[] => {
    const zeros = range(count).map(() => zeroVector(space));
    return correct(inverse, zeros, complexMatrix(pattern.size, count));
  };
  const amplitudesOf = (vectors: Vector[]): ComplexMatrix[] =>
    ends.map(({ trace, outgoing, incoming }) =>
      solveDense(outgoing, difference(endValues(space, trace, vectors), incoming)),
    );

  const inverse = invert(operator, options);
  const vectors = solve(inverse);
  const duals = line.symmetric ? vectors : solve(invert(transposedOperator(operator), options));
  for (let step = 1, before = amplitudesOf(vectors); ; step++) {
    const amplitudes = amplitudesOf(correct(inverse, vectors, interiorResiduals(matrices, energy, vectors)));
    const changes = amplitudes.map((matrix, k) => difference(matrix, before[k]));
    const response = { ...at, vectors, duals, amplitudes, changes };
    if (step === MOST_CORRECTIONS || settled(response)) return response;
    before = amplitudes;
  }
}
