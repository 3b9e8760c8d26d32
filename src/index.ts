// The everyday calls. Everything else is under the sub-paths that package.json lists.
export {
  ConvergenceError,
  InputError,
  LimitError,
  limits,
  withProgress,
  type InputPath,
  type Progress,
} from "@kantor/base";
export { hermite, lagrange } from "@kantor/element";
export { box } from "@kantor/mesh";
export { functionSpace, solveEigen, solveSource } from "@kantor/solver";
