import { ConvergenceError } from "@kantor/base";
import { cellCoefficients, scatterRows, zeroVector, type DofMap, type Vector } from "@kantor/fem";
import {
  complexMatrix,
  complexProduct as product,
  complexTranspose,
  difference,
  entryOf,
  factorize,
  solveDense as solve,
  type ComplexMatrix,
  type Factorization,
} from "@kantor/linalg";
import { shiftedAction, type Cells } from "./cells.ts";
import type { End } from "./end.ts";
import type { Exterior } from "./exterior.ts";

/** An end of the mesh at which the flux is Λ (u - incoming) + the flux of the incoming wave. */
export interface OpenBoundary {
  readonly side: 0 | 1;
  readonly end: End;
  readonly exterior: Exterior;
  /** Its open channels are those of the problem from this one on. */
  readonly first: number;
}

/** The solutions that enter by each open channel. */
export interface Response {
  readonly vectors: Vector[];
  /** Those of the transposed equation, which for a symmetric one are the same. */
  readonly duals: Vector[];
  /** For each boundary, the amplitudes of its outgoing and decaying waves (rows) in each solution (columns). */
  readonly amplitudes: ComplexMatrix[];
  /** How much the last correction changed them. */
  readonly changes: ComplexMatrix[];
}

/** The cell at an end, and how the value there follows from the unknowns of its clique. */
function traceAt(
  space: DofMap,
  side: number,
): { cell: number; shares: { place: number; unknown: number; share: number }[] } {
  const cell = side * (space.mesh.cellCount - 1);
  const all = new Float64Array(space.size);
  const basis = space.elements[cell]
    .tabulate(Float64Array.of(side))
    .map((value) => (Math.abs(value - Math.round(value)) < 1e-11 ? Math.round(value) : value));
  scatterRows(space, cell, all, 1, basis, 0, 1);
  const clique = space.cliques.subarray(space.cliqueStarts[cell], space.cliqueStarts[cell + 1]);
  return {
    cell,
    shares: Array.from(clique, (unknown, place) => ({ place, unknown, share: all[unknown] })).filter(
      ({ share }) => share !== 0,
    ),
  };
}

type DirichletToNeumann = ReturnType<typeof traceAt> & {
  robin: ComplexMatrix;
  outgoing: ComplexMatrix;
  incoming: ComplexMatrix;
  load: ComplexMatrix;
};

function dirichletToNeumann(space: DofMap, { side, exterior, first }: OpenBoundary, count: number): DirichletToNeumann {
  const [out, inward] = [exterior.at(exterior.radius, 1), exterior.at(exterior.radius, -1)];
  const entering = (matrix: ComplexMatrix): ComplexMatrix =>
    complexMatrix(space.channels, count, (i, b) =>
      b >= first && b < first + exterior.open ? entryOf(matrix, i, b - first) : [0, 0],
    );
  const robin = complexTranspose(solve(complexTranspose(out.value), complexTranspose(out.flux)));
  const incoming = entering(inward.value);
  return {
    ...traceAt(space, side),
    robin,
    outgoing: out.value,
    incoming,
    load: difference(entering(inward.flux), product(robin, incoming)),
  };
}

/** Factors A - E B - Λ, or its transpose. */
function factorsOf(
  cells: Cells,
  energy: number,
  ends: readonly DirichletToNeumann[],
  transposed: boolean,
): Factorization {
  const n = cells.discrete.space.channels;
  return factorize(cells.analysis, {
    symmetry: cells.symmetric ? "symmetric" : "general",
    complex: true,
    fill(cell, real, imaginary) {
      const own = cells.matrices(cell);
      const count = Math.round(Math.sqrt(own.mass.length));
      const width = count * n;
      real.set(own.real);
      if (own.imaginary) imaginary!.set(own.imaginary);
      else imaginary!.fill(0, 0, width * width);
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < count; j++) {
          const shift = energy * own.mass[i * count + j];
          for (let c = 0, at = (i * width + j) * n; c < n; c++, at += width + 1) real[at] -= shift;
        }
      }
      for (const { shares, robin } of ends.filter((end) => end.cell === cell)) {
        for (const [row, column] of shares.flatMap((row) => shares.map((column) => [row, column]))) {
          for (let k = 0; k < n * n; k++) {
            const at = (row.place * n + Math.floor(k / n)) * width + column.place * n + (k % n);
            real[at] -= row.share * column.share * robin.re[k];
            imaginary![at] -= row.share * column.share * robin.im[k];
          }
        }
      }
      for (const part of transposed ? [real, imaginary!] : []) {
        const copy = part.slice(0, width * width);
        copy.forEach((value, k) => (part[(k % width) * width + Math.floor(k / width)] = value));
      }
    },
  });
}

const MOST_CORRECTIONS = 6;

/** Solves for all incoming waves with one factorisation, and corrects until the amplitudes are `settled`. */
export function respond(
  cells: Cells,
  energy: number,
  boundaries: readonly OpenBoundary[],
  settled: (response: Response) => boolean,
): Response {
  const { space } = cells.discrete;
  const { channels: n, size } = space;
  const count = boundaries.reduce((sum, { exterior }) => sum + exterior.open, 0);
  const ends = boundaries.map((boundary) => dirichletToNeumann(space, boundary, count));
  const valuesAt = ({ shares }: DirichletToNeumann, vectors: Vector[]): ComplexMatrix =>
    complexMatrix(n, count, (c, b) => {
      const sum = (part: Float64Array): number =>
        shares.reduce((total, { unknown, share }) => total + share * part[unknown * n + c], 0);
      return [sum(vectors[b].parts[0]), sum(vectors[b].parts[1])];
    });
  const zeros = (): Vector[] => Array.from({ length: count }, () => zeroVector(space));
  /** Adds the solution for the residual, which is the load alone for `fresh` vectors. */
  const correct = (factors: Factorization, vectors: Vector[], fresh: boolean): Vector[] => {
    const residuals = zeros();
    for (let cell = 0; !fresh && cell < space.mesh.cellCount; cell++) {
      const action = shiftedAction(cells, cell, energy, cellCoefficients(space, cell, vectors));
      residuals.forEach(({ parts }, b) =>
        parts.forEach((x, part) => scatterRows(space, cell, x, n, action, (2 * b + part) * n, 2 * count * n)),
      );
    }
    const block = complexMatrix(size * n, count);
    residuals.forEach(({ parts: [re, im] }, b) => {
      for (let k = 0; k < re.length; k++) {
        block.re[k * count + b] = -re[k];
        block.im[k * count + b] = -im[k];
      }
    });
    for (const end of ends) {
      const flux = product(end.robin, valuesAt(end, vectors));
      for (const { unknown, share } of end.shares) {
        for (const part of ["re", "im"] as const)
          flux[part].forEach(
            (value, k) => (block[part][unknown * n * count + k] += share * (value + end.load[part][k])),
          );
      }
    }
    factors.solve(block.re, count, block.im);
    vectors.forEach(({ parts: [re, im] }, b) => {
      for (let k = 0; k < re.length; k++) {
        re[k] += block.re[k * count + b];
        im[k] += block.im[k * count + b];
      }
    });
    if (!vectors.every(({ parts }) => parts[0].every(Number.isFinite)))
      throw new ConvergenceError(`The solution at the energy ${energy} is not finite.`);
    return vectors;
  };
  const amplitudesOf = (vectors: Vector[]): ComplexMatrix[] =>
    ends.map((end) => solve(end.outgoing, difference(valuesAt(end, vectors), end.incoming)));

  const factors = factorsOf(cells, energy, ends, false);
  const vectors = correct(factors, zeros(), true);
  const duals = cells.symmetric ? vectors : correct(factorsOf(cells, energy, ends, true), zeros(), true);
  for (let step = 1, before = amplitudesOf(vectors); ; step++) {
    const amplitudes = amplitudesOf(correct(factors, vectors, false));
    const response = {
      vectors,
      duals,
      amplitudes,
      changes: amplitudes.map((matrix, k) => difference(matrix, before[k])),
    };
    if (step === MOST_CORRECTIONS || settled(response)) return response;
    before = amplitudes;
  }
}
