import { apply, constant, isConstant, type Expression } from "./expression.ts";

/** A factor in the time alone, and one without it. */
export type Product = readonly [time: Expression, rest: Expression];

const MOST_TERMS = 24;
const ONE = constant(1);

const times = (left: readonly Product[], right: readonly Product[]): Product[] =>
  left.flatMap(([f, u]) => right.map(([g, v]): Product => [apply("multiply", f, g), apply("multiply", u, v)]));

/** Adds up the products that have one factor in time. */
function gathered(products: readonly Product[]): Product[] {
  const byTime = new Map<string, Product>();
  for (const [time, rest] of products) {
    const known = byTime.get(time.key);
    byTime.set(time.key, [time, known ? apply("add", known[1], rest) : rest]);
  }
  return [...byTime.values()];
}

/** A formula as a short sum of products, if its structure shows that it is one. `time` is the number of that variable. */
export function separate(root: Expression, time: number): Product[] | undefined {
  const mask = 1 << time;
  const known = new Map<Expression, Product[] | undefined>();

  function expand(node: Expression): Product[] | undefined {
    const [a, b, c] = node.operands;
    const [left, right] = node.kind === "choose" ? [split(b), split(c)] : node.operands.map(split);
    if (!left || (b && !right)) return undefined;
    const negated = (products: Product[]): Product[] => products.map(([f, u]) => [f, apply("negate", u)]);
    switch (node.kind) {
      case "add":
        return [...left, ...right!];
      case "subtract":
        return [...left, ...negated(right!)];
      case "negate":
        return negated(left);
      case "multiply":
        return times(left, right!);
      case "divide":
        return right!.length > 1
          ? undefined
          : left.map(([f, u]) => [apply("divide", f, right![0][0]), apply("divide", u, right![0][1])]);
      case "power":
        return isConstant(b, 2) ? times(left, left) : undefined;
      case "choose": {
        const side = a.variables === mask ? 0 : a.variables & mask ? -1 : 1;
        const guard = (factor: Expression, taken: boolean): Expression =>
          taken ? apply("choose", a, factor, 0) : apply("choose", a, 0, factor);
        // The condition goes to the factor that has its variables.
        const guarded = (products: Product[], taken: boolean): Product[] =>
          products.map(([f, u]) => (side === 0 ? [guard(f, taken), u] : [f, guard(u, taken)]));
        return side < 0 ? undefined : [...guarded(left, true), ...guarded(right!, false)];
      }
    }
  }

  function split(node: Expression): Product[] | undefined {
    if (!(node.variables & mask)) return [[ONE, node]];
    if (node.variables === mask) return [[node, ONE]];
    if (!known.has(node)) {
      const products = expand(node);
      const few = products && gathered(products);
      known.set(node, few && few.length <= MOST_TERMS ? few : undefined);
    }
    return known.get(node);
  }

  return split(root)?.filter(([, rest]) => !isConstant(rest, 0));
}
