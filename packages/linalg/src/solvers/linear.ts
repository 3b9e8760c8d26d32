import { Argument } from "@kantor/base";
import { analyse, analyseWithin } from "../factor/analyse.ts";
import { factorize, type Factorization } from "../factor/factorize.ts";
import { gmres, type GmresOptions } from "../krylov/gmres.ts";
import { readKrylovOptions } from "../krylov/options.ts";
import { cliquesOf, vectorLength, type LinearMap, type LinearOperator } from "../operator/operator.ts";

/** What a solver expects to need for one operator. */
export interface Cost {
  /** Peak memory. */
  readonly bytes: number;
  /** Floating-point operations, if they can be foreseen. */
  readonly operations?: number;
}

/**
 * A way to solve A x = b. One that is not `directSolver` need not be accurate, and is not trusted: its residual is
 * measured, and it is called again on that residual until only round-off is left.
 */
export interface LinearSolver {
  /** It is held against the limit on memory before `prepare` is called. */
  cost?(operator: LinearOperator): Cost;
  /**
   * Does the work that all right-hand sides share, within `memory` bytes. It returns a function from b to x, with
   * vectors laid out as for `operator.apply`, or a factorisation.
   */
  prepare(operator: LinearOperator, options: { readonly memory: number }): LinearMap | Factorization;
}

/** The default: multifrontal LDLᵀ, LDLᴴ or LU (Duff and Reid 1983) in a nested-dissection order (George 1973). */
export const directSolver = Object.freeze({
  cost(operator: LinearOperator): Required<Cost> {
    const analysis = analyse(cliquesOf(operator, "The direct solver").pattern);
    const factor = (operator.complex ? 4 : 1) * (operator.symmetry === "general" ? 2 : 1);
    return { bytes: analysis.bytes(operator), operations: factor * analysis.operations };
  },
  prepare(operator: LinearOperator, options?: { readonly memory?: number }): Factorization {
    const { pattern, values } = cliquesOf(operator, "The direct solver");
    return factorize(analyseWithin(pattern, values, options?.memory), values);
  },
}) satisfies LinearSolver;

/** For `gmresSolver`. */
export interface GmresSolverOptions extends Pick<GmresOptions, "tolerance" | "restart" | "steps"> {
  /** Makes an approximate inverse of an operator, which is applied on the right. */
  preconditioner?(operator: LinearOperator): LinearMap;
}

/** Restarted GMRES (Saad and Schultz 1986) as a linear solver. It needs no entries and no symmetry. */
export function gmresSolver(options: GmresSolverOptions = {}): LinearSolver {
  const given = new Argument(options).allow(["tolerance", "restart", "steps", "preconditioner"]);
  const { preconditioner, ...krylov } = options;
  if (preconditioner && typeof preconditioner !== "function") given.at("preconditioner").expected("a function");
  const limits = readKrylovOptions(krylov, []);
  return {
    cost: (operator) => ({ bytes: 8 * vectorLength(operator) * (Math.min(limits.restart, operator.size) + 4) }),
    prepare(operator) {
      const settings = { ...limits, complex: operator.complex, precondition: preconditioner?.(operator) };
      return (right) => gmres((x) => operator.apply(x), right, settings).solution;
    },
  };
}

/** Refuses all but an object with the given method, and perhaps a `cost`. */
export function checkSolver(solver: Argument, method: "prepare" | "solve"): void {
  if (solver.value === undefined) return;
  if (typeof solver.at(method).value !== "function") solver.expected(`an object with a method ${method}`);
  const cost = solver.optional("cost");
  if (cost && typeof cost.value !== "function") cost.expected("a function");
}

/** The bytes of a cost that a user's solver states. */
export const statedBytes = (cost: Cost | undefined): number =>
  cost === undefined ? 0 : new Argument(cost, ["cost"]).at("bytes").number(0, Infinity);
