import { remember } from "@kantor/base";
import { parts, type Expression } from "@kantor/formula/tree";
import { leafOf, type DataLeaf } from "./leaves.ts";
import type { Monomial } from "./monomials.ts";

/** Numbers some expressions so that those with the same tree, up to the order of sums and products, have one number. */
function numberTrees(roots: readonly Expression[]): Map<Expression, number> {
  const known = new Map<unknown, number>();
  const numberOf = (key: unknown): number => remember(known, key, () => known.size);
  const numbers = new Map<Expression, number>();
  for (const node of parts(roots)) {
    const inner = node.operands.map((operand) => numbers.get(operand)!);
    if (node.kind === "add" || node.kind === "multiply") inner.sort();
    const given = leafOf(node) as DataLeaf | undefined;
    numbers.set(
      node,
      numberOf([node.kind, node.value, numberOf(given?.data ?? node.spline), given?.entry, ...inner].join()),
    );
  }
  return numbers;
}

/** Whether exchanging the test and the trial function visibly leaves a bilinear form as it is. A no is not certain. */
export function isSymmetric(monomials: readonly Monomial[]): boolean {
  const numbers = numberTrees(monomials.map(({ coefficient }) => coefficient));
  const keyOf = ({ test, trial, part, imaginary, coefficient }: Monomial): string =>
    JSON.stringify([
      test!.component,
      test!.jet,
      trial!.component,
      trial!.jet,
      part,
      imaginary,
      numbers.get(coefficient),
    ]);
  const keys = new Set(monomials.map(keyOf));
  return monomials.every((own) => keys.has(keyOf({ ...own, test: own.trial, trial: own.test })));
}
