// From a tree to the terms c · Dv · Du. Linearity is read from the tree, never guessed from values.
import { InputError } from "@kantor/base";
import { apply, constant, isConstant, parts, type Expression } from "@kantor/formula/tree";
import { leafOf, type BasisLeaf, type ChannelLeaf, type PartLeaf } from "./leaves.ts";
import { describeShape, type Tensor } from "./tensor.ts";

/** The leaves in which a form is linear. */
interface Factors {
  readonly test?: BasisLeaf;
  readonly trial?: BasisLeaf;
  readonly channels?: ChannelLeaf;
  readonly part?: PartLeaf;
}

interface Product extends Factors {
  /** It holds none of the factors. */
  readonly coefficient: Expression;
}

export interface Monomial extends Product {
  /** The term is multiplied by i. */
  readonly imaginary: boolean;
}

const KINDS = ["test", "trial", "channels", "part"] as const;

function notLinear(kind: keyof Factors): InputError {
  if (kind === "part")
    return new InputError("inRegion and onSide must each enclose a whole term, and cannot be nested.");
  const mend = kind === "trial" ? " For Newton's method, write it in a discrete function and take its derivative." : "";
  return new InputError(`The form is not linear in the ${kind} function.${mend}`);
}

export const samePart = (a?: PartLeaf, b?: PartLeaf): boolean => a?.of === b?.of && a?.name === b?.name;

function collect(products: Product[]): Product[] {
  if (products.length < 2) return products;
  const groups = new Map<string, Product[]>();
  for (const product of products) {
    const { test, trial } = product;
    const key = `${test?.component} ${test?.jet} ${trial?.component} ${trial?.jet}`;
    const group = groups.get(key) ?? [];
    const at = group.findIndex(({ channels, part }) => channels === product.channels && samePart(part, product.part));
    if (at < 0) group.push(product);
    else group[at] = { ...product, coefficient: apply("add", group[at].coefficient, product.coefficient) };
    groups.set(key, group);
  }
  return [...groups.values()].flat();
}

function multiply(a: Product, b: Product): Product {
  const twice = KINDS.find((kind) => a[kind] && b[kind]);
  if (twice) throw notLinear(twice);
  return {
    test: a.test ?? b.test,
    trial: a.trial ?? b.trial,
    channels: a.channels ?? b.channels,
    part: a.part ?? b.part,
    coefficient: apply("multiply", a.coefficient, b.coefficient),
  };
}

const firstFactor = (products: readonly Product[]): keyof Factors | undefined =>
  KINDS.find((kind) => products.some((product) => product[kind]));

/** A node as a sum of products, given those of its operands, of which some hold factors. */
function expandNode({ kind, operands }: Expression, [a, b, c]: readonly Product[][]): Product[] {
  const each = (products: Product[], change: (coefficient: Expression) => Expression): Product[] =>
    products.map((product) => ({ ...product, coefficient: change(product.coefficient) }));
  const negated = (products: Product[]): Product[] => each(products, (x) => apply("negate", x));
  if (kind === "negate") return negated(a);
  if (kind === "add") return collect([...a, ...b]);
  if (kind === "subtract") return collect([...a, ...negated(b)]);
  if (kind === "multiply") return collect(a.flatMap((left) => b.map((right) => multiply(left, right))));
  if (kind === "divide" && !firstFactor(b)) return each(a, (x) => apply("divide", x, operands[1]));
  if (kind === "choose" && !firstFactor(a)) {
    const [condition] = operands;
    const taken = each(b, (x) => apply("choose", condition, x, 0));
    return collect([...taken, ...each(c, (x) => apply("choose", condition, 0, x))]);
  }
  throw notLinear(firstFactor(kind === "divide" ? b : [a, b ?? [], c ?? []].flat())!);
}

function expand(root: Expression): Product[] {
  if (isConstant(root, 0)) return [];
  const expanded = new Map<Expression, Product[]>();
  const productsOf = (node: Expression): Product[] => expanded.get(node) ?? [{ coefficient: node }];
  for (const node of parts([root])) {
    const given = leafOf(node);
    if (given && given.kind !== "data") expanded.set(node, [{ [given.kind]: given, coefficient: constant(1) }]);
    else if (node.operands.some((operand) => expanded.has(operand)))
      expanded.set(node, expandNode(node, node.operands.map(productsOf)));
  }
  return productsOf(root).filter(({ coefficient }) => !isConstant(coefficient, 0));
}

/** The terms of a form, the real ones first. */
export function monomialsOf({ shape, entries }: Tensor): Monomial[] {
  if (shape.length > 0)
    throw new InputError(`An integrand must be a number, but this is ${describeShape(shape)}. Use dot or inner.`);
  return entries[0].flatMap((root, part) => expand(root).map((product) => ({ ...product, imaginary: part === 1 })));
}
