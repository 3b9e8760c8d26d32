import { InputError, range } from "@kantor/base";
import { add, constant, fromReal, multiply, type ComplexExpression, type Expression } from "@kantor/formula/tree";
import { sampleField, toFields, type CoefficientField } from "../coefficient/field.ts";
import type { BatchCoefficient, Point } from "../coefficient/types.ts";
import { dataNode, toNode, type PointData } from "./leaves.ts";

/** A number, vector or matrix at each point, built by helpers such as `dot` and `grad`. A form is one that is a number. */
export interface FormExpression {
  /** `[]` for a number, `[n]` for a vector, `[m, n]` for a matrix. */
  readonly shape: readonly number[];
}

/** What the helpers take. A function must give a number, and a list of operands is a vector or a matrix. */
export type Operand =
  | FormExpression
  | number
  | ((point: Point) => number)
  | BatchCoefficient
  | { readonly real: Operand; readonly imaginary: Operand }
  | readonly Operand[];

/** What an expression inherits from its operands, even from those that a factor 0 has removed. */
export interface Context {
  readonly dimension?: number;
  /** The spaces of the test and the trial function. */
  readonly test?: object;
  readonly trial?: object;
}

/** An expression as one scalar tree for each entry, row by row. */
export class Tensor implements FormExpression {
  readonly shape: readonly number[];
  readonly entries: readonly ComplexExpression[];
  readonly context: Context;

  constructor(shape: readonly number[], entries: readonly ComplexExpression[], context: Context = {}) {
    this.shape = shape;
    this.entries = entries;
    this.context = context;
  }
}

export const sizeOf = (shape: readonly number[]): number => shape.reduce((a, b) => a * b, 1);

export const describeShape = (shape: readonly number[]): string =>
  ["a number", `a vector of ${shape[0]}`, `a ${shape.join("-by-")} matrix`][shape.length] ??
  `a ${shape.join("-by-")} array`;

export function commonContext(tensors: readonly Pick<Tensor, "context">[]): Context {
  const one = <K extends keyof Context>(key: K, fault: string): Context[K] => {
    const found = new Set(tensors.map(({ context }) => context[key]).filter((value) => value !== undefined));
    if (found.size > 1) throw new InputError(fault);
    return [...found][0];
  };
  const mend = "A form has one; for several unknowns, make one space with several fields.";
  return {
    dimension: one("dimension", "The operands live on meshes of different dimensions."),
    test: one("test", `The operands hold the test functions of different spaces. ${mend}`),
    trial: one("trial", `The operands hold the trial functions of different spaces. ${mend}`),
  };
}

/** The shape that all operands of `helper` must have. */
export function commonShape(helper: string, tensors: readonly Tensor[]): readonly number[] {
  const { shape } = tensors[0];
  const other = tensors.find((tensor) => String(tensor.shape) !== String(shape));
  if (!other) return shape;
  throw new InputError(`${helper} needs one shape, but has ${describeShape(shape)} and ${describeShape(other.shape)}.`);
}

function noDerivative(): never {
  throw new InputError(
    "A JavaScript function has no known derivative. Give the derivative as a function of its own, build the coefficient from coordinates(mesh), or interpolate it.",
  );
}

/** A coefficient whose real and imaginary parts have been read. Constants become numbers of the tree. */
export function fromFields(fields: readonly CoefficientField[], dimension: number): Tensor {
  const nodesOf = (field: CoefficientField | undefined): Expression[] => {
    if (!field) return [];
    if (field.source.constant) return Array.from(sampleField(field, new Float64Array(dimension), 1), constant);
    const sample: PointData["sample"] = ({ points, count }, bind) => sampleField(bind?.(field) ?? field, points, count);
    const data = { size: field.size, sample, derivative: noDerivative };
    return range(field.size).map((entry) => dataNode(data, entry));
  };
  const [real, imaginary] = [false, true].map((wanted) => nodesOf(fields.find((field) => field.imaginary === wanted)));
  const shape = fields.find((field) => field.size > 1)?.shape ?? fields[0]?.shape ?? [];
  // A number beside a matrix stands for a multiple of the identity, and beside a list for each of its entries.
  const pick = (nodes: Expression[], k: number): Expression =>
    nodes[nodes.length === 1 && (shape.length < 2 || k % (shape[0] + 1) === 0) ? 0 : k] ?? constant(0);
  const entries = range(sizeOf(shape)).map((k): ComplexExpression => [pick(real, k), pick(imaginary, k)]);
  return new Tensor(shape, entries, { dimension });
}

/** A coefficient that is read when it is first sampled, as only then are the axes known. */
function fromFunction(given: ((point: Point) => number) | BatchCoefficient): Tensor {
  const shape = typeof given === "function" ? [] : given.shape;
  let field: CoefficientField | undefined;
  const sample: PointData["sample"] = ({ mesh: { axes }, points, count }) => {
    if (field?.axes !== axes)
      [field] = toFields(given, "coefficient", [], { axes, inside: [...points.subarray(0, axes.length)] });
    if (String(field.shape) === String(shape)) return sampleField(field, points, count);
    throw new InputError(`A function gives ${describeShape(field.shape)}. Wrap it in coefficient(mesh, ...).`);
  };
  const data = { size: sizeOf(shape), sample, derivative: noDerivative };
  return new Tensor(
    shape,
    range(data.size).map((entry) => fromReal(dataNode(data, entry))),
  );
}

export function toTensor(operand: Operand): Tensor {
  if (operand instanceof Tensor) return operand;
  if (typeof operand === "number" && Number.isFinite(operand)) return new Tensor([], [fromReal(operand)]);
  if (typeof operand === "function") return fromFunction(operand);
  if (Array.isArray(operand) && operand.length > 0) {
    const rows = Array.from(operand, toTensor);
    const shape = [rows.length, ...commonShape("A list", rows)];
    return new Tensor(
      shape,
      rows.flatMap(({ entries }) => entries),
      commonContext(rows),
    );
  }
  if (typeof operand === "object" && operand !== null) {
    if ("evaluate" in operand) return fromFunction(operand as BatchCoefficient);
    if ("real" in operand && !ArrayBuffer.isView(operand.real)) {
      const both = [operand.real, operand.imaginary].map(toTensor);
      const shape = commonShape("A complex operand", both);
      const [a, b] = both.map(({ entries }) => entries);
      const entries = a.map((z, k) => add(z, multiply([constant(0), constant(1)], b[k])));
      return new Tensor(shape, entries, commonContext(both));
    }
  }
  const found = ArrayBuffer.isView(operand) ? "a typed array; make it a function of its space" : String(operand);
  throw new InputError(`An operand must be an expression, a finite number, a function or a list, but it is ${found}.`);
}

/** Some scalar components of the test or the trial function. */
export function basisFunction(
  kind: "test" | "trial",
  shape: readonly number[],
  firstComponent: number,
  context: Context,
): Tensor {
  const entries = range(sizeOf(shape)).map((k) => fromReal(toNode({ kind, component: firstComponent + k, jet: 0 })));
  return new Tensor(shape, entries, context);
}

/** A coefficient over channels as a factor of an integrand: a number acts on each channel alike. */
export function overChannels(fields: readonly CoefficientField[], dimension: number): Tensor {
  const [real, imaginary] = [false, true].map((wanted) => {
    const field = fields.find((part) => part.imaginary === wanted);
    if (field && field.size > 1) return toNode({ kind: "channels", field });
    return fromFields(field ? [field] : [], dimension).entries[0][Number(wanted)];
  });
  return new Tensor([], [[real, imaginary]], { dimension });
}
