// Arithmetic on expressions. No product takes a complex conjugate.
import { InputError, range, suggestName, wholeNumber } from "@kantor/base";
import { add, divide, functions, isReal, multiply, negate, type ComplexExpression } from "@kantor/formula/tree";
import {
  commonContext,
  commonShape,
  describeShape,
  sizeOf,
  Tensor,
  toTensor,
  type FormExpression,
  type Operand,
} from "./tensor.ts";

/** Added in halves, which keeps the tree shallow. */
export function sumOf(terms: readonly ComplexExpression[]): ComplexExpression {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : add(sumOf(terms.slice(0, half)), sumOf(terms.slice(half)));
}

function toTensors(helper: string, operands: readonly Operand[]): Tensor[] {
  if (operands.length === 0) throw new InputError(`${helper} needs at least one operand.`);
  return operands.map(toTensor);
}

/** The sum of expressions of one shape. */
export function plus(...operands: Operand[]): FormExpression {
  const terms = toTensors("plus", operands);
  const shape = commonShape("A sum", terms);
  const entries = range(sizeOf(shape)).map((k) => sumOf(terms.map((term) => term.entries[k])));
  return new Tensor(shape, entries, commonContext(terms));
}

/** a - b - c - ..., or -a alone. */
export function minus(a: Operand, ...others: Operand[]): FormExpression {
  if (others.length > 0) return plus(a, ...others.map((other) => minus(other)));
  const { shape, entries, context } = toTensor(a);
  return new Tensor(shape, entries.map(negate), context);
}

/** The sum over the last `count` indices of a and the first `count` of b. */
function contract(helper: string, a: Tensor, b: Tensor, count: number): Tensor {
  const kept = a.shape.length - count;
  const summed = b.shape.slice(0, count);
  if (kept < 0 || summed.length < count || String(a.shape.slice(kept)) !== String(summed))
    throw new InputError(`${helper} cannot multiply ${describeShape(a.shape)} by ${describeShape(b.shape)}.`);
  const shape = [...a.shape.slice(0, kept), ...b.shape.slice(count)];
  const length = sizeOf(summed);
  const columns = b.entries.length / length;
  const entries = range(sizeOf(shape)).map((at) => {
    const [i, j] = [Math.floor(at / columns), at % columns];
    return sumOf(range(length).map((k) => multiply(a.entries[i * length + k], b.entries[k * columns + j])));
  });
  return new Tensor(shape, entries, commonContext([a, b]));
}

/** The product, from left to right: of numbers with anything, and of matrices with vectors or matrices. */
export function times(...operands: Operand[]): FormExpression {
  return toTensors("times", operands).reduce((a, b) => {
    if (a.shape.length === 1 && b.shape.length === 1)
      throw new InputError("times cannot multiply two vectors. Use dot for their scalar product.");
    return contract("times", a, b, a.shape.length > 0 && b.shape.length > 0 ? 1 : 0);
  });
}

/** a / b, where b is a number. */
export function over(a: Operand, b: Operand): FormExpression {
  const [top, bottom] = [toTensor(a), toTensor(b)];
  if (bottom.shape.length > 0) throw new InputError(`over cannot divide by ${describeShape(bottom.shape)}.`);
  const entries = top.entries.map((entry) => divide(entry, bottom.entries[0]));
  return new Tensor(top.shape, entries, commonContext([top, bottom]));
}

/** The sum over the last index of a and the first of b; for two numbers, their product. */
export function dot(a: Operand, b: Operand): FormExpression {
  const [left, right] = [toTensor(a), toTensor(b)];
  return contract("dot", left, right, left.shape.length + right.shape.length > 0 ? 1 : 0);
}

/** The sum of the products of all entries: A : B for matrices. */
export function inner(a: Operand, b: Operand): FormExpression {
  const both = [toTensor(a), toTensor(b)];
  return contract("inner", both[0], both[1], commonShape("inner", both).length);
}

/** The transpose of a matrix. */
export function transpose(matrix: Operand): FormExpression {
  const { shape, entries, context } = toTensor(matrix);
  if (shape.length !== 2) throw new InputError(`transpose needs a matrix, but has ${describeShape(shape)}.`);
  const [rows, columns] = shape;
  const turned = entries.map((_, k) => entries[(k % rows) * columns + Math.floor(k / rows)]);
  return new Tensor([columns, rows], turned, context);
}

/** An entry of a vector, or a row or entry of a matrix. Indices count from 0. */
export function component(operand: Operand, ...indices: number[]): FormExpression {
  return indices.reduce(({ shape, entries, context }, index) => {
    if (shape.length === 0) throw new InputError("component has more indices than its operand, or a number for it.");
    const size = entries.length / shape[0];
    const first = wholeNumber(index, "The index of a component", 0, shape[0] - 1) * size;
    return new Tensor(shape.slice(1), entries.slice(first, first + size), context);
  }, toTensor(operand));
}

/** Any function that formulas know, by its name: `call("tanh", u)`, `call("pow", u, 3)`, `call("conj", u)`. */
export function call(name: string, ...operands: Operand[]): FormExpression {
  const known = functions.get(name);
  if (!known) throw new InputError(`There is no function "${name}". ${suggestName(String(name), functions.keys())}`);
  const { least, most } = known;
  wholeNumber(operands.length, `The number of operands of ${name}`, least, most);
  const tensors = operands.map(toTensor);
  const wide = tensors.find(({ shape }) => shape.length > 0);
  if (wide) throw new InputError(`${name} takes numbers, but has ${describeShape(wide.shape)}.`);
  const values = tensors.map(({ entries }) => entries[0]);
  return new Tensor([], [known.build(values, !values.every(isReal))], commonContext(tensors));
}
