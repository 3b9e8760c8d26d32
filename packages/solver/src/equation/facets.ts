import { InputError, suggestName } from "@kantor/base";
import { evaluateField, facetFrame, outerFacets, type CoefficientField } from "@kantor/fem";
import { joinFaces, type Mesh } from "@kantor/mesh";
import type { Operator } from "./operator.ts";
import { plainSide, type Side } from "./sides.ts";

const [HELD, FREE] = [plainSide("default", 1), plainSide("default", 0)];

/** Throws unless every side that has a condition is among `names`. */
export function checkSideNames(operator: Operator, names: readonly string[]): void {
  for (const side of operator.sides) {
    for (const name of side.joins ?? [side.name]) {
      if (name === "default" || names.includes(name)) continue;
      throw new InputError(`The domain has no side "${name}". ${suggestName(name, [...names, "default"])}`, side.path);
    }
    const joined = operator.sides.find((other) => other !== side && other.joins?.includes(side.name));
    if (joined)
      throw new InputError(`The side "${side.name}" is periodic, so it cannot have a condition of its own.`, side.path);
  }
}

/** The mesh with the equation's periodic sides joined. */
export function joinSides(mesh: Mesh, operator: Operator): Mesh {
  checkSideNames(operator, [...mesh.boundaries.keys()]);
  return operator.sides.reduce((joined, { joins, path }) => {
    try {
      return joins ? joinFaces(joined, ...joins) : joined;
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, path) : error;
    }
  }, mesh);
}

/** Whether n·g n tends to zero at a point of the boundary, where `normal` is outward and `depth` a typical length. */
export function stiffnessVanishes(
  stiffness: CoefficientField,
  point: ArrayLike<number>,
  normal: ArrayLike<number>,
  depth: number,
): boolean {
  if (stiffness.source.constant) return false;
  const d = point.length;
  const unit = Array.from(normal);
  const nearest = Math.max(
    1e-20 * depth,
    16 * Number.EPSILON * unit.reduce((sum, n, a) => sum + Math.abs(n * point[a]), 0),
  );
  const points = Float64Array.from([nearest, 1000 * nearest].flatMap((t) => unit.map((n, a) => point[a] - t * n)));
  const g = evaluateField(stiffness, points, 2);
  const [near, far] = [0, 1].map((q) => {
    if (stiffness.size === 1) return g[q];
    const row = (a: number): number =>
      unit.reduce((sum, n, b) => (Math.abs(n) > 1e-12 ? sum + n * g[(q * d + a) * d + b] : sum), 0);
    return unit.reduce((sum, n, a) => (Math.abs(n) > 1e-12 ? sum + n * row(a) : sum), 0);
  });
  return near === 0 || near < 0.8 * far;
}

const isPlain = (side: Side): boolean => side.value.length === 0 && !side.form && !side.load;

/** The condition on each facet that has one, by its code. The sides `cut` stand for infinity, where u is held. */
export function facetConditions(mesh: Mesh, operator: Operator, cut: readonly string[]): Map<number, Side> {
  const conditions = new Map<number, Side>();
  for (const side of operator.sides) {
    if (side.joins || side.name === "default") continue;
    for (const code of mesh.boundaries.get(side.name)!) {
      const other = conditions.get(code);
      if (other && !(isPlain(other) && isPlain(side) && other.fixedOrders === side.fixedOrders)) {
        throw new InputError(
          `The sides "${other.name}" and "${side.name}" overlap and have different conditions.`,
          side.path,
        );
      }
      conditions.set(code, side);
    }
  }
  const fallback = operator.sides.find((side) => side.name === "default");
  for (const name of cut) {
    for (const code of mesh.boundaries.get(name)!) {
      const side = conditions.get(code) ?? fallback;
      conditions.set(code, side?.fixedOrders ? side : HELD);
    }
  }
  outerFacets(mesh).forEach((code) => {
    if (conditions.has(code)) return;
    const [stiffness] = operator.stiffness;
    if (fallback || stiffness.source.constant) return void conditions.set(code, fallback ?? HELD);
    const { point, normal, depth } = facetFrame(mesh, code);
    conditions.set(code, stiffnessVanishes(stiffness, point, normal, depth) ? FREE : HELD);
  });
  return conditions;
}
