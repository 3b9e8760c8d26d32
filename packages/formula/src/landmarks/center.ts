import type { Expression } from "../expression.ts";
import { quadraticForm, stationaryPoint } from "./quadratic.ts";
import { Search } from "./search.ts";

/** Coordinates of a point, some of which may be unknown. */
type Center = readonly (number | undefined)[];

const centers = new WeakMap<Expression, Center>();

function locate(node: Expression): Center {
  if (node.variables === 0) return [];
  const axis = Math.log2(node.variables);
  if (Number.isInteger(axis)) {
    const [turn] = new Search(axis, -Infinity, Infinity).extrema(node);
    return Object.assign([], { [axis]: turn });
  }
  const form = quadraticForm(node);
  if (form) return stationaryPoint(form, node.variables) ?? [];
  const inner = node.operands.map(centerOf);
  return Array.from({ length: Math.ceil(axis) }, (_, k) =>
    inner.map((center) => center[k]).find((x) => x !== undefined),
  );
}

/** The point that a formula in several coordinates is arranged round, such as (3, 1) for |x - 3| + (y - 1)^4. */
export function centerOf(node: Expression): Center {
  if (!centers.has(node)) centers.set(node, locate(node));
  return centers.get(node)!;
}
