import { LimitError, limits } from "@kantor/base";
import type { Spline } from "@kantor/numerics";
import { operations, type OperationName } from "./operations.ts";

/** Variables are numbered: the coordinates, then the channel numbers i and j. A set of them is a bit mask. */
export const ROW = limits.dimensions;
export const COLUMN = ROW + 1;
export const COORDINATES = (1 << ROW) - 1;
export const INDICES = (1 << ROW) | (1 << COLUMN);
/** The bit of whatever holds a leaf. */
const LEAVES = 1 << (COLUMN + 1);

/** A real formula. Equal parts without leaves are one object, and parts without variables are folded to constants. */
export interface Expression {
  readonly kind: OperationName | "constant" | "variable" | "table" | "leaf";
  readonly operands: readonly Expression[];
  /** A constant's value, or a variable's number. */
  readonly value: number;
  readonly spline?: Spline;
  /** What a leaf stands for. Only its maker knows how to read it. */
  readonly data?: unknown;
  /** The set of variables it depends on. */
  readonly variables: number;
  readonly depth: number;
  readonly key: string;
  /** The expressions made from this one, so that none is made twice. */
  parents?: Map<string, Expression>;
}

/** The most operations that may feed one another, through names too. */
const MAX_DEPTH = 1000;

let made = 0;

function make(kind: Expression["kind"], operands: readonly Expression[], spline?: Spline): Expression {
  const variables = operands.reduce((set, operand) => set | operand.variables, 0);
  const depth = 1 + Math.max(...operands.map((operand) => operand.depth));
  if (depth > MAX_DEPTH) {
    throw new LimitError(
      `It chains more than ${MAX_DEPTH} operations, which is the limit. Group its terms with parentheses.`,
    );
  }
  return { kind, operands, value: NaN, spline, variables, depth, key: `#${made++}` };
}

export function constant(value: number): Expression {
  return { kind: "constant", operands: [], value: value + 0, variables: 0, depth: 0, key: String(value) };
}

export function variable(index: number): Expression {
  return { kind: "variable", operands: [], value: index, variables: 1 << index, depth: 0, key: `#${made++}` };
}

/** A quantity that the caller supplies at each point, such as a JavaScript function or a derivative of a field. */
export function leaf(data: unknown): Expression {
  return { kind: "leaf", operands: [], value: NaN, data, variables: LEAVES, depth: 0, key: `#${made++}` };
}

export function interpolation(spline: Spline, argument: Expression): Expression {
  return argument.kind === "constant" ? constant(spline.at(argument.value)) : make("table", [argument], spline);
}

export const isConstant = (node: Expression, value?: number): boolean =>
  node.kind === "constant" && (value === undefined || node.value === value);

function shortcut(kind: OperationName, [a, b, c]: Expression[]): Expression | undefined {
  if (kind === "choose" && isConstant(a)) return a.value ? b : c;
  if (kind === "choose" && isConstant(b, 0) && isConstant(c, 0)) return b;
  if (kind === "add") return isConstant(a, 0) ? b : isConstant(b, 0) ? a : undefined;
  if (kind === "subtract") return isConstant(b, 0) ? a : isConstant(a, 0) ? apply("negate", b) : undefined;
  if (kind === "multiply")
    return isConstant(a, 0) || isConstant(b, 1) ? a : isConstant(b, 0) || isConstant(a, 1) ? b : undefined;
  if (kind === "divide") return isConstant(a, 0) || isConstant(b, 1) ? a : undefined;
  if (kind === "power") return isConstant(b, 1) ? a : isConstant(b, 0) ? constant(1) : undefined;
  if (kind === "real" && isConstant(b, 0)) return a;
}

/** An operation outside its domain is left unfolded: it is an error only if a conditional lets it be reached. */
export function apply(kind: OperationName, ...terms: (Expression | number)[]): Expression {
  const operands = terms.map((term) => (typeof term === "number" ? constant(term) : term));
  const anchor = operands.find((operand) => !isConstant(operand));
  if (!anchor) {
    const values = operands.map((operand) => operand.value);
    return operations[kind].outside?.test(...values)
      ? make(kind, operands)
      : constant(operations[kind].apply(...values));
  }
  // A leaf may hold a large vector, which a record among the parents of a longer-lived part would keep alive.
  if (operands.some((operand) => operand.variables & LEAVES)) return shortcut(kind, operands) ?? make(kind, operands);
  const key = `${kind} ${operands.map((operand) => operand.key).join()}`;
  const node = shortcut(kind, operands) ?? anchor.parents?.get(key) ?? make(kind, operands);
  (anchor.parents ??= new Map()).set(key, node);
  return node;
}

/** Every part of the roots once, each after its operands. Parts that `isLeaf` accepts are not entered. */
export function parts(roots: readonly Expression[], isLeaf?: (node: Expression) => boolean): Expression[] {
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (seen.has(node)) return;
    if (!isLeaf?.(node)) node.operands.forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

/** Gives numbers to some variables: `values[v]` for variable v, where it is defined. */
export function substitute(root: Expression, values: readonly (number | undefined)[]): Expression {
  const given = values.reduce<number>((set, value, v) => (value === undefined ? set : set | (1 << v)), 0);
  const results = new Map<Expression, Expression>();
  for (const node of parts([root], (part) => !(part.variables & given))) {
    const operands = node.operands.map((operand) => results.get(operand)!);
    if (!(node.variables & given)) results.set(node, node);
    else if (node.kind === "variable") results.set(node, constant(values[node.value]!));
    else if (node.kind === "table") results.set(node, interpolation(node.spline!, operands[0]));
    else results.set(node, apply(node.kind as OperationName, ...operands));
  }
  return results.get(root)!;
}

/** The argument of `substitute` for one entry of a list or matrix; channels count from 1. */
export function channelNumbers(row?: number, column?: number): (number | undefined)[] {
  return [...Array<undefined>(ROW), row, column];
}

/** Why an expression without variables did not fold to a number. */
export function domainFault(root: Expression): string | undefined {
  if (isConstant(root)) return undefined;
  const unfolded = root.operands.find((operand) => !isConstant(operand));
  if (unfolded) return domainFault(unfolded);
  return operations[root.kind as OperationName].outside!.cause;
}
