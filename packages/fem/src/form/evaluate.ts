import { InputError } from "@kantor/base";
import { compile, isConstant, parts, type Expression } from "@kantor/formula/tree";
import { describePlace } from "../coefficient/field.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";
import { scratch } from "../quadrature/scratch.ts";
import { leafOf, type Binding, type DataLeaf, type PointData } from "./leaves.ts";

/** For each of some expressions, its values at the points of a rule, or its one value if that is the same at all. */
export type Evaluator = (mapped: MappedRule, bind?: Binding) => Float64Array[];

const dataOf = (node: Expression): DataLeaf | undefined => leafOf(node) as DataLeaf | undefined;
const [inputBuffer, outputBuffer] = [scratch(), scratch()];

/** One compiled function for all of `roots`, given the samples of `sources`. It reads the coordinates, then the leaves. */
function compiled(
  roots: readonly Expression[],
  sources: readonly PointData[],
  d: number,
): (mapped: MappedRule, samples: readonly Float64Array[]) => Float64Array[] {
  const nodes = parts(roots).filter(dataOf);
  const leaves = nodes
    .map((node) => dataOf(node)!)
    .map(({ data, entry }) => ({ size: data.size, entry, source: sources.indexOf(data) }));
  const width = d + leaves.length;
  const kernel = compile(roots, {
    dimension: width,
    leaves: new Map(nodes.map((node, k) => [node, d + k])),
    checked: true,
  });
  return (mapped, samples) => {
    const { points, count, allocate } = mapped;
    const inputs = inputBuffer(count * width);
    const outputs = outputBuffer(count * roots.length);
    for (let q = 0; q < count; q++) for (let a = 0; a < d; a++) inputs[q * width + a] = points[q * d + a];
    for (let k = 0; k < leaves.length; k++) {
      const { size, entry, source } = leaves[k];
      const values = samples[source];
      const step = values.length > size ? size : 0;
      for (let q = 0; q < count; q++) inputs[q * width + d + k] = values[q * step + entry];
    }
    const outside = kernel(inputs, count, outputs);
    if (outside >= 0)
      refuse("takes a function outside its domain, such as the root of a negative number,", mapped, outside);
    return roots.map((_, r) => {
      const values = allocate(count);
      for (let q = 0; q < count; q++) {
        values[q] = outputs[q * roots.length + r];
        if (!Number.isFinite(values[q])) refuse(`is ${values[q]}`, mapped, q);
      }
      return values;
    });
  };
}

function refuse(fault: string, { mesh, points }: MappedRule, q: number): never {
  throw new InputError(`The expression ${fault} at ${describePlace(mesh.axes, points, q)}.`);
}

/** `roots` hold no leaves but data. A number and a bare leaf are handed on as they are, and the rest is compiled. */
export function evaluatorOf(roots: readonly Expression[], dimension: number): Evaluator {
  const sources = [...new Set(parts(roots).flatMap((node) => dataOf(node)?.data ?? []))];
  const numbers = roots.map((root) =>
    Number.isFinite(root.value) && isConstant(root) ? Float64Array.of(root.value) : undefined,
  );
  const bare = roots.map((root) => sources.findIndex((data) => data === dataOf(root)?.data && data.size === 1));
  const rest = [...new Set(roots.filter((_, r) => !numbers[r] && bare[r] < 0))];
  const places = roots.map((root) => rest.indexOf(root));
  const evaluateRest = rest.length > 0 ? compiled(rest, sources, dimension) : undefined;
  return (mapped, bind) => {
    const samples = sources.map((data) => data.sample(mapped, bind));
    const computed = evaluateRest?.(mapped, samples);
    return numbers.map((number, r) => number ?? (places[r] < 0 ? samples[bare[r]] : computed![places[r]]));
  };
}

/**
 * The degree of an expression as a polynomial on a straight cell. Whatever is no polynomial counts as `extra` degrees
 * above its operands.
 */
export function estimateDegree(root: Expression, extra: number): number {
  const degrees = new Map<Expression, number>();
  const degreeOf = (node: Expression): number => {
    const inner = node.operands.map((operand) => degrees.get(operand)!);
    if (node.kind === "leaf") return dataOf(node)!.data.degree ?? extra;
    if (node.kind === "variable") return 1;
    if (inner.every((degree) => degree === 0)) return 0;
    if (node.kind === "add" || node.kind === "subtract" || node.kind === "negate") return Math.max(...inner);
    if (node.kind === "multiply" || (node.kind === "divide" && inner[1] === 0)) return inner[0] + inner[1];
    const exponent = node.kind === "power" && isConstant(node.operands[1]) ? node.operands[1].value : -1;
    return Number.isInteger(exponent) && exponent > 0 ? inner[0] * exponent : Math.max(...inner) + extra;
  };
  for (const node of parts([root])) degrees.set(node, degreeOf(node));
  return degrees.get(root)!;
}
