import type { CliquePattern, CliqueValues } from "../sparse/cliques.ts";
import { checkVector } from "../sparse/product.ts";
import { cliqueOperator, type LinearOperator } from "./operator.ts";

/** The eigenproblem A x = λ B x. */
export interface Pencil {
  /** A: real symmetric, or Hermitian. */
  readonly stiffness: LinearOperator;
  /** B: real symmetric and positive definite. It is real even if A is complex. */
  readonly mass: LinearOperator;
  /** A − shift·B, with its entries. */
  shifted(shift: number): LinearOperator;
  /** Overwrites y with B x for `width` real vectors, both stored as [row · width + vector]. */
  applyMass(x: Float64Array, y: Float64Array, width: number): void;
}

/** What `cliquePencil` makes a pencil from. */
export interface PencilParts extends Pick<Pencil, "applyMass"> {
  /** The blocks of A − shift·B. */
  shifted(shift: number): CliqueValues;
  /** The real blocks of B. Without them a user's eigensolver can apply B, but not read its entries. */
  readonly mass?: CliqueValues;
}

/** A pencil whose matrices are sums of dense blocks on one pattern. */
export function cliquePencil(pattern: CliquePattern, { shifted, applyMass, mass }: PencilParts): Pencil {
  const { size } = pattern;
  const apply = (x: Float64Array): Float64Array => {
    checkVector(x, size, false, "The vector");
    const y = new Float64Array(size);
    applyMass(x, y, 1);
    return y;
  };
  return {
    stiffness: cliqueOperator(pattern, shifted(0)),
    mass: { size, symmetry: "symmetric", complex: false, apply, cliques: mass && { pattern, values: mass } },
    shifted: (shift) => cliqueOperator(pattern, shifted(shift)),
    applyMass,
  };
}
