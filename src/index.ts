// The everyday calls. Everything else is under kantor/linalg, /mesh, /element, /solver and /problem.
export { ConvergenceError, InputError, LimitError, limits, withProgress, type Progress } from "@kantor/base";
export { hermite, lagrange } from "@kantor/element";
export { box } from "@kantor/mesh";
export { functionSpace, solveEigen, solveSource } from "@kantor/solver";
