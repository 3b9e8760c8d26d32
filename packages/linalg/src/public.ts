export { factorizeSparse, sparseLevels, type SparseLevelOptions, type SparseLevels } from "./assembled.ts";
export type { Factorization } from "./factor/factorize.ts";
export { matrixMarketPieces, toMatrixMarket } from "./interchange/matrix-market.ts";
export { fromMlMatrix, fromMlSparseMatrix, toMlMatrix, toMlSparseMatrix, type Part } from "./interchange/ml.ts";
export {
  cliqueOperator,
  diagonalOf,
  matrixOperator,
  toSparseMatrix,
  type LinearMap,
  type LinearOperator,
} from "./operator/operator.ts";
export type { Pencil } from "./operator/pencil.ts";
export { lanczosSolver, type Eigenpairs, type EigenRequest, type Eigensolver } from "./solvers/eigensolver.ts";
export {
  inertia,
  invert,
  solveLinear,
  type Inverse,
  type LinearSolveOptions,
  type MemoryOptions,
} from "./solvers/invert.ts";
export { directSolver, gmresSolver, type Cost, type GmresSolverOptions, type LinearSolver } from "./solvers/linear.ts";
export { sparseProduct } from "./sparse/product.ts";
export type { CliquePattern, CliqueValues, MatrixKind, Symmetry } from "./sparse/cliques.ts";
export { sparseMatrix, type SparseEntry, type SparseMatrix } from "./sparse/matrix.ts";
export { withThreads, type Executor } from "./threads/executor.ts";
export { serveWebThread, webThreads, type WebPort } from "./workers/web.ts";
export { complexMatrix, complexProduct, complexTranspose, entryOf, type ComplexMatrix } from "./dense/complex.ts";
export { multiply, type MultiplyOptions } from "./dense/multiply.ts";
export { symmetricEigen, type DenseEigen } from "./dense/symmetric-eigen.ts";
export { gmres, type GmresOptions, type GmresResult } from "./krylov/gmres.ts";
export type { KrylovOptions } from "./krylov/options.ts";
export { rightmostEigen, type Rightmost } from "./krylov/rightmost.ts";
export { denseBytes, factorizeDense, solveDense } from "./solvers/dense.ts";
