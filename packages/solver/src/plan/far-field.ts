import { brief } from "@kantor/base";
import type { Operator } from "../equation/operator.ts";
import type { Window } from "../solve/eigen.ts";
import { limitOf, unboundedBelow } from "./asymptote.ts";
import { productPoints } from "./product-points.ts";
import { isUsable, sampleProfile } from "./profile.ts";
import { endlessLevels } from "./window.ts";

/** What the potential at infinity says about the continuum. */
export interface FarField {
  /** No continuum begins below this. NaN on a line whose potential does not settle. */
  readonly farPotential: number;
  /** Where it does begin, if that is known. */
  readonly threshold?: number;
}

/** Points on each ray, each four times as far as the last: they span 14 decades. */
const RAY_POINTS = 24;

/** Follows the potential of a box along rays to infinity. With a `window` of levels, refuses one that has no answer. */
export function farField(
  operator: Operator,
  ranges: readonly (readonly [number, number])[],
  centre: readonly number[],
  scales: readonly number[],
  window: Window | undefined,
): FarField {
  const signs = ranges.map(([from, to]) => [
    0,
    ...(from === -Infinity ? [-1, -0.41] : []),
    ...(to === Infinity ? [1, 0.41] : []),
  ]);
  const plain = operator.weight[0].source.constant && operator.stiffness[0].source.constant;
  const rays = productPoints(signs, 200)
    .filter((ray) => ray.some((sign) => sign !== 0))
    .map((ray) => {
      const points = Array.from({ length: RAY_POINTS }, (_, k) =>
        ray.map((sign, a) => centre[a] + (sign * 4 ** k + 1e-3) * scales[a]),
      );
      const all = sampleProfile(operator, Float64Array.from(points.flat()), 0);
      const end = all.findIndex((sample) => !isUsable(sample));
      const values = all.slice(0, end < 0 ? undefined : end).map(({ potential }) => potential);
      const limit = values.length < 3 ? Infinity : limitOf(values);
      if (limit === -Infinity && plain && window)
        throw unboundedBelow(`in the direction (${ray.map(brief).join(", ")})`);
      // A tail that is far stronger than 1/r² binds infinitely many levels.
      const strength = (limit - values[12]) * all[12].ratio * (4 ** 12 * scales[0]) ** 2;
      return {
        least: Number.isNaN(limit) ? Math.min(...values) : limit,
        settled: Number.isFinite(limit) && end < 0,
        strength,
      };
    });
  const farPotential = Math.min(...rays.map(({ least }) => least)) + 0;
  // In a guide or a valley the motion across it adds an energy that is not known here.
  const open = signs.every((list) => list.length > 1) && operator.sides.every((side) => side.robin.length === 0);
  if (
    !open ||
    !rays.every(({ least, settled }) => settled && Math.abs(least - farPotential) <= 1e-13 * Math.abs(least))
  )
    return { farPotential };
  if (
    window &&
    (window.below ?? window.near ?? -Infinity) >= farPotential &&
    rays.every(({ strength }) => strength > 1e3)
  ) {
    throw endlessLevels(farPotential, window);
  }
  return { farPotential, threshold: farPotential };
}
