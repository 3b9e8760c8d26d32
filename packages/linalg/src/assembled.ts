// The solvers for matrices that are given whole.
import { Argument, InputError } from "@kantor/base";
import type { Factorization } from "./factor/factorize.ts";
import { cliqueOperator, matrixOperator } from "./operator/operator.ts";
import { cliquePencil } from "./operator/pencil.ts";
import { findEigenpairs } from "./solvers/eigenpairs.ts";
import type { Eigensolver } from "./solvers/eigensolver.ts";
import { inertia, type MemoryOptions } from "./solvers/invert.ts";
import { checkSolver, directSolver } from "./solvers/linear.ts";
import type { Symmetry } from "./sparse/cliques.ts";
import { coverByCliques } from "./sparse/cover.ts";
import { range } from "./sparse/lists.ts";
import { asymmetry, checkSquare, type SparseMatrix } from "./sparse/matrix.ts";

/** Give `count` for the lowest levels, `below` for all under a value, or `count` and `near` for those nearest to a value. */
export interface SparseLevelOptions extends MemoryOptions {
  count?: number;
  below?: number;
  near?: number;
  /** B in A x = λ B x: real symmetric positive definite; the identity by default. */
  mass?: SparseMatrix;
  /** Relative accuracy of the levels; near round-off by default. */
  tolerance?: number;
  /** `lanczosSolver` by default. */
  solver?: Eigensolver;
}

/** Consecutive eigenpairs in ascending order. */
export interface SparseLevels {
  values: number[];
  /** From the iteration and from round-off together. */
  errors: number[];
  /** Each level's place in the whole spectrum, from 1, confirmed by inertia. */
  indices: number[];
  /** Orthonormal in the mass. */
  vectors: Float64Array[];
  imaginaryVectors?: Float64Array[];
}

/** LDLᵀ or LDLᴴ of a symmetric or Hermitian matrix, and LU of any other square one. */
export function factorizeSparse(
  matrix: SparseMatrix,
  { memory }: MemoryOptions = {},
): Factorization & { readonly symmetry: Symmetry } {
  const operator = matrixOperator(matrix);
  const { symmetry } = operator;
  const factor = directSolver.prepare(operator, { memory });
  return { symmetry, negative: factor.negative, singular: factor.singular, solve: factor.solve.bind(factor) };
}

function identityMatrix(rows: number): SparseMatrix {
  return { rows, columns: rows, starts: range(rows + 1), indices: range(rows), real: new Float64Array(rows).fill(1) };
}

/** Eigenpairs of a real symmetric or Hermitian matrix, with none missed between them. */
export function sparseLevels(matrix: SparseMatrix, options: SparseLevelOptions): SparseLevels {
  const given = new Argument(options).allow(["count", "below", "near", "mass", "tolerance", "memory", "solver"]);
  checkSolver(given.at("solver"), "solve");
  checkSquare(matrix);
  const { rows } = matrix;
  const complex = matrix.imaginary !== undefined;
  const kind = { symmetry: complex ? "hermitian" : "symmetric", complex } as const;
  const mass = options.mass ?? identityMatrix(rows);
  checkSquare(mass);
  if (mass.rows !== rows) throw new InputError(`The matrix has ${rows} rows, but the mass has ${mass.rows}.`, ["mass"]);
  if (mass.imaginary?.some((value) => value !== 0)) throw new InputError("The mass must be real.", ["mass"]);
  for (const [name, one] of Object.entries({ matrix, mass })) {
    const place = asymmetry(one, -1);
    if (!place) continue;
    const fault = `entry (${place[0]}, ${place[1]}) does not mirror entry (${place[1]}, ${place[0]})`;
    throw new InputError(`Levels need a symmetric or Hermitian ${name}, but ${fault}.`, [name]);
  }
  const cover = coverByCliques([matrix, mass]);
  const masses = cover.values({ symmetry: "symmetric", complex: false }, [mass], [1]);
  if (options.mass) {
    // Inertia counts levels only if the mass is definite.
    const { negative, singular } = inertia(cliqueOperator(cover.pattern, masses), { memory: options.memory });
    const fault = negative > 0 ? "indefinite" : singular && "singular";
    if (fault) throw new InputError(`The mass must be positive definite, but it is ${fault}.`, ["mass"]);
  }
  const pencil = cliquePencil(cover.pattern, {
    mass: masses,
    shifted: (shift) => cover.values(kind, [matrix, mass], [1, -shift]),
    applyMass(x, y, width) {
      const { starts, indices, real } = mass;
      for (let i = 0; i < rows; i++) {
        for (let lane = 0; lane < width; lane++) {
          let sum = 0;
          for (let at = starts[i]; at < starts[i + 1]; at++) sum += real[at] * x[indices[at] * width + lane];
          y[i * width + lane] = sum;
        }
      }
    },
  });
  const { values, residuals, first, vectors, imaginaryVectors, wanted } = findEigenpairs(pencil, options);
  return {
    values: values.slice(...wanted),
    errors: residuals.slice(...wanted),
    indices: values.map((_, k) => first + k + 1).slice(...wanted),
    vectors: vectors.slice(...wanted),
    ...(imaginaryVectors && { imaginaryVectors: imaginaryVectors.slice(...wanted) }),
  };
}
