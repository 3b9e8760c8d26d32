// Derivatives of expressions, taken on their trees.
import { InputError, range } from "@kantor/base";
import { constant, differentiate, type ComplexExpression, type Expression } from "@kantor/formula/tree";
import { sumOf } from "./algebra.ts";
import { dataNode, leafOf, toNode, type Leaf } from "./leaves.ts";
import { describeShape, Tensor, toTensor, type FormExpression, type Operand } from "./tensor.ts";
import { differentiateJet } from "./terms.ts";

/** The derivatives of a tensor's entries, given that of each coordinate and leaf. */
export function varyEntries(
  { entries }: Tensor,
  ofInput: (given: Leaf | undefined, node: Expression) => Expression | undefined,
): ComplexExpression[] {
  const varied = differentiate(entries.flat(), (node) => ofInput(leafOf(node), node));
  return entries.map((_, k) => [varied[2 * k], varied[2 * k + 1]]);
}

/** For each axis, the partial derivative of each entry. */
function partials(helper: string, tensor: Tensor): ComplexExpression[][] {
  const { dimension } = tensor.context;
  if (dimension === undefined) {
    throw new InputError(
      `${helper} needs an operand that lives on a mesh: a test, trial or discrete function, or an expression in coordinates(mesh).`,
    );
  }
  return range(dimension).map((axis) =>
    varyEntries(tensor, (given, node) => {
      if (!given) return constant(Number(node.value === axis));
      if (given.kind === "test" || given.kind === "trial")
        return toNode({ ...given, jet: differentiateJet(dimension, given.jet, axis) });
      return given.kind === "data" ? dataNode(given.data.derivative(axis), given.entry) : undefined;
    }),
  );
}

/** The gradient, which adds a last index: for a vector u, entry (i, j) is ∂uᵢ/∂xⱼ. On a line it is a vector of one. */
export function grad(operand: Operand): FormExpression {
  const tensor = toTensor(operand);
  const along = partials("grad", tensor);
  const entries = tensor.entries.flatMap((_, k) => along.map((partial) => partial[k]));
  return new Tensor([...tensor.shape, along.length], entries, tensor.context);
}

/** The divergence, which sums over the last index. It is taken within each cell, not by parts. */
export function div(operand: Operand): FormExpression {
  const tensor = toTensor(operand);
  const along = partials("div", tensor);
  const d = along.length;
  if (tensor.shape.at(-1) !== d)
    throw new InputError(`div needs a vector of ${d}, or rows of ${d}, but has ${describeShape(tensor.shape)}.`);
  const entries = range(tensor.entries.length / d).map((row) => sumOf(along.map((partial, a) => partial[row * d + a])));
  return new Tensor(tensor.shape.slice(0, -1), entries, tensor.context);
}
