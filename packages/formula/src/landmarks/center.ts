import { range, remember } from "@kantor/base";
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
  return range(Math.ceil(axis)).map((k) => inner.map((center) => center[k]).find((x) => x !== undefined));
}

/** The point that a formula in several coordinates is arranged round, such as (3, 1) for |x - 3| + (y - 1)^4. */
export const centerOf = (node: Expression): Center => remember(centers, node, () => locate(node));
