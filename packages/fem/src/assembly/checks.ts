import { Argument, InputError } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import type { Monomial } from "../form/monomials.ts";
import type { Tensor } from "../form/tensor.ts";

/** How to integrate. By default the rule is exact for polynomial integrands, and some degrees higher for others. */
export interface QuadratureOptions {
  /** The degree to which the rule is exact, on cells and on sides. */
  readonly quadratureDegree?: number;
  /** The rule on each reference cell, such as a Lobatto rule for a diagonal mass matrix. Sides keep theirs. */
  readonly rule?: Rule;
}

const HIGHEST_DEGREE = 400;

function describeFunctions(hasTest: boolean, hasTrial: boolean): string {
  if (hasTest) return hasTrial ? "a test and a trial function" : "a test function and no trial function";
  return hasTrial ? "a trial function and no test function" : "neither a test nor a trial function";
}

/** Each term must hold the functions that the rank asks for. A form without terms must at least know their spaces. */
export function checkRank(caller: string, { context }: Tensor, monomials: readonly Monomial[], rank: number): void {
  const wanted = describeFunctions(rank > 0, rank > 1);
  for (const { test, trial } of monomials.length > 0 ? monomials : [context]) {
    const found = describeFunctions(test !== undefined, trial !== undefined);
    if (found !== wanted)
      throw new InputError(`${caller} needs a form whose terms each have ${wanted}, but one has ${found}.`);
  }
}

export function checkOptions(options: QuadratureOptions, { dimension }: Mesh): QuadratureOptions {
  const given = new Argument(options).allow(["quadratureDegree", "rule"]);
  given.optional("quadratureDegree")?.whole(0, HIGHEST_DEGREE);
  const { rule } = options;
  const fits =
    rule?.dimension === dimension &&
    rule.weights?.length > 0 &&
    rule.points?.length === dimension * rule.weights.length;
  if (rule !== undefined && !fits)
    given.at("rule").fail(`The rule must have points of ${dimension} coordinates, and a weight for each.`);
  return options;
}

/** An overflow, or a value that was written into a function's coefficients, can spoil what has passed all checks. */
export function checkFinite(values: Float64Array, what: string): Float64Array {
  for (let i = 0; i < values.length; i++)
    if (!Number.isFinite(values[i]))
      throw new InputError(`${what} holds ${values[i]}. Check the coefficients of the form, and its functions.`);
  return values;
}
