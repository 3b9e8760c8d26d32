import { COLUMN, INDICES, isConstant, parts, ROW, type Expression } from "./expression.ts";
import { operations, type OperationName } from "./operations.ts";

/** Evaluates at `count` points. Returns the first point at which a function was outside its domain, or -1. */
export type Kernel = (points: Float64Array, count: number, target: Float64Array) => number;

export interface Layout {
  /** Numbers for each point: its coordinates, then the values of any leaves. */
  readonly dimension: number;
  /** The place of each leaf among those numbers. */
  readonly leaves?: ReadonlyMap<Expression, number>;
  /** One root is evaluated for each i and j; several roots are written one after another. */
  readonly rows?: number;
  readonly columns?: number;
  /** A point's values start at `offset + stride * point`. */
  readonly stride?: number;
  readonly offset?: number;
  /** Whether to look for functions outside their domains. */
  readonly checked?: boolean;
}

const [I, J] = [1 << ROW, 1 << COLUMN];

/**
 * Generates a function. Its text is made of the operations' templates, numbers and numbered names, never of a user's text.
 * Each part is computed in the outermost loop that it can be, and parts in i and j alone are tabulated beforehand.
 * Both branches of a conditional are computed, but only the faults of the one taken count.
 */
export function compile(roots: readonly Expression[], layout: Layout): Kernel {
  const { dimension, rows = 1, columns = 1, offset = 0, checked = false } = layout;
  const { stride = roots.length * rows * columns } = layout;
  const captured: unknown[] = [];
  const capture = (value: unknown): string =>
    `c${captured.includes(value) ? captured.indexOf(value) : captured.push(value) - 1}`;
  const loops = new Map([0, I, J, INDICES].map((indices) => [indices, [] as string[]]));
  const values = new Map<Expression, string>();
  const faults = new Map<Expression, string>();
  let names = 0;

  function define(node: Expression, code: string): string {
    const indices = node.variables & INDICES;
    const name = indices === J ? `${capture(new Float64Array(columns))}[j]` : `v${names++}`;
    loops.get(indices)!.push(`${indices === J ? "" : "const "}${name} = ${code};`);
    return name;
  }

  // A part that has a fault for some i and j gets no table: whether the fault counts may depend on the point.
  const tables = new Map<Expression, string | undefined>();
  function isTabulated(node: Expression): boolean {
    if (dimension === 0 || node.variables === 0 || node.variables & ~INDICES) return false;
    if (!tables.has(node)) {
      const [m, n] = [node.variables & I ? rows : 1, node.variables & J ? columns : 1];
      const table = new Float64Array(m * n);
      const isSound = compile([node], { dimension: 0, rows: m, columns: n, checked })(table, 1, table) < 0;
      tables.set(node, isSound ? `${capture(table)}[${m > 1 ? `i * ${n}` : 0} + ${n > 1 ? "j" : 0}]` : undefined);
    }
    return tables.get(node) !== undefined;
  }

  function valueCode(node: Expression): string {
    if (isTabulated(node)) return tables.get(node)!;
    if (node.kind === "leaf") return `points[p * ${dimension} + ${layout.leaves!.get(node)}]`;
    if (node.kind === "variable") {
      return node.value === ROW
        ? "i + 1"
        : node.value === COLUMN
          ? "j + 1"
          : `points[p * ${dimension} + ${node.value}]`;
    }
    const operands = node.operands.map((operand) => values.get(operand)!);
    if (node.spline) return `${capture(node.spline.at)}(${operands[0]})`;
    const exponent = node.kind === "power" && isConstant(node.operands[1]) ? node.operands[1].value : NaN;
    if (Number.isInteger(exponent) && exponent > 0 && exponent <= 4)
      return Array(exponent).fill(operands[0]).join(" * ");
    const { code, apply } = operations[node.kind as OperationName];
    return code?.replace(/\$(\d)/g, (_, k) => operands[k]) ?? `${capture(apply)}(${operands.join(", ")})`;
  }

  function faultCode(node: Expression): string {
    const [first, ...others] = node.operands.map((operand) => faults.get(operand));
    const operands = node.operands.map((operand) => values.get(operand));
    const taken = others.some(Boolean) && `(${operands[0]} ? ${others[0] ?? 0} : ${others[1] ?? 0})`;
    const own =
      mayFault(node) && `+${capture(operations[node.kind as OperationName].outside!.test)}(${operands.join(", ")})`;
    return [first, ...(node.kind === "choose" ? [taken] : others), own].filter(Boolean).join(" | ");
  }

  for (const node of parts(roots, isTabulated)) {
    values.set(node, isConstant(node) ? `(${node.value})` : define(node, valueCode(node)));
    const fault = checked && !isTabulated(node) && faultCode(node);
    if (fault) faults.set(node, define(node, fault));
  }
  const checks = roots.flatMap((root) => (faults.has(root) ? [`if (${faults.get(root)}) return p;`] : []));
  const body = `return (points, count, target) => {
    for (let p = 0; p < count; p++) {
      let k = ${offset} + p * ${stride};
      ${loops.get(0)!.join("\n")}
      for (let j = 0; j < ${columns}; j++) { ${loops.get(J)!.join("\n")} }
      for (let i = 0; i < ${rows}; i++) {
        ${loops.get(I)!.join("\n")}
        for (let j = 0; j < ${columns}; j++) {
          ${[...loops.get(INDICES)!, ...checks, ...roots.map((root) => `target[k++] = ${values.get(root)};`)].join("\n")}
        }
      }
    }
    return -1;
  };`;
  const header = captured.map((_, k) => `const c${k} = captured[${k}];`).join("\n");
  return new Function("captured", `"use strict";\n${header}\n${body}`)(captured);
}

function mayFault({ kind, operands }: Expression): boolean {
  if (kind === "power" && isConstant(operands[1]) && Number.isInteger(operands[1].value)) return false;
  return operations[kind as OperationName]?.outside !== undefined;
}

/** A function of one coordinate, with NaN outside its domain. */
export function alongAxis(root: Expression, axis: number): (x: number) => number {
  const kernel = compile([root], { dimension: axis + 1 });
  const [point, value] = [new Float64Array(axis + 1), new Float64Array(1)];
  return (x) => {
    point[axis] = x;
    kernel(point, 1, value);
    return value[0];
  };
}
