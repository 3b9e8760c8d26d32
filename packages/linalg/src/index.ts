export * from "./public.ts";
export { difference, embedComplex, tabulate } from "./dense/complex.ts";
export type { LowestEigenpairs } from "./eigen/batch.ts";
export type { EigenpairOptions, IndexedEigenpairs, Starts } from "./eigen/types.ts";
export { levelsInDisc, type DiscLevels } from "./krylov/disc.ts";
export { cliquePencil } from "./operator/pencil.ts";
export { findEigenpairs, findEigenpairsOfEach, type EigenSolveOptions } from "./solvers/eigenpairs.ts";
export { inverseBytes } from "./solvers/invert.ts";
export { checkSolver } from "./solvers/linear.ts";
export { assembleCliques } from "./sparse/assemble.ts";
export { applyCopies, type Copies } from "./sparse/copies.ts";
export { serveThread } from "./workers/serve.ts";
export { complexArray, copyComplex, scaleComplex, splitComplex, type ComplexArray } from "./dense/complex-array.ts";
export {
  linearCombination,
  quadraticForm,
  transposedOperator,
  type Block,
  type BlockMatrix,
  type ScaledMatrix,
} from "./operator/combination.ts";
