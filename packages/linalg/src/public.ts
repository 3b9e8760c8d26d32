export {
  factorizeSparse,
  sparseLevels,
  type MemoryOptions,
  type SparseLevelOptions,
  type SparseLevels,
} from "./assembled.ts";
export type { Factorization } from "./factor/factorize.ts";
export { matrixMarketPieces, toMatrixMarket } from "./interchange/matrix-market.ts";
export { fromMlMatrix, fromMlSparseMatrix, toMlMatrix, toMlSparseMatrix, type Part } from "./interchange/ml.ts";
export type { Symmetry } from "./sparse/cliques.ts";
export { sparseMatrix, type SparseEntry, type SparseMatrix } from "./sparse/matrix.ts";
export { withThreads, type Executor } from "./threads/executor.ts";
export { serveWebThread, webThreads, type WebPort } from "./threads/web.ts";
