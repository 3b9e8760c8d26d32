// The checks that an equation has the form that a reduction needs.
import { brief, InputError, seededRandom, type InputPath } from "@kantor/base";
import { evaluateField, type CoefficientField } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Operator } from "../equation/operator.ts";
import type { Side } from "../equation/sides.ts";
import type { Slice } from "../plan/slice.ts";
import type { Range } from "../problem/domain.ts";

export const DIRECTLY = 'Remove "reduce" to solve the problem directly.';

export function checkKind({ weak, complex, channels, sides }: Operator, along: string): void {
  const refuse = (what: string, path: InputPath): never => {
    throw new InputError(`A reduction cannot take ${what}. ${DIRECTLY}`, path);
  };
  if (weak) refuse("a weak form", ["equation", "form"]);
  if (complex) refuse("complex coefficients", ["equation"]);
  if (channels > 1) refuse("an equation that has several channels already", ["equation"]);
  const joined = sides.find((side) => side.joins?.some((name) => sideNames(along).includes(name)));
  if (joined) refuse(`a periodic slow coordinate, as ${along} is`, joined.path);
}

/** Points all over the domain; toward an infinite end, at distances of many sizes. */
function scatteredPoints(ranges: readonly Range[]): number[][] {
  const random = seededRandom(3);
  return Array.from({ length: 200 }, () =>
    ranges.map(([from, to]) => {
      if (Number.isFinite(to - from)) return from + (0.001 + 0.998 * random()) * (to - from);
      const distance = 10 ** (random() < 0.7 ? 3 * random() - 1.5 : 24 * random() - 16);
      if (Number.isFinite(from)) return from + distance;
      return Number.isFinite(to) ? to - distance : random() < 0.5 ? distance : -distance;
    }),
  );
}

export const entryAt = (field: CoefficientField, point: readonly number[], row = 0, column = row): number =>
  evaluateField(field, Float64Array.from(point), 1)[field.size === 1 ? 0 : row * point.length + column];

export function checkForm(
  { operator, axis, base, range }: Slice,
  ranges: readonly Range[],
  ends: (Side | undefined)[],
): void {
  const [[weight], [stiffness], { axes }] = [operator.weight, operator.stiffness, operator];
  const z = axes[axis];
  for (const point of scatteredPoints(ranges)) {
    const refuse = (field: CoefficientField, need: string): never => {
      const place = axes.map((name, a) => `${name} = ${brief(point[a])}`).join(", ");
      const mend = `Reduce along another coordinate, or change the coordinates. Or: ${DIRECTLY}`;
      throw new InputError(`To reduce along ${z}, ${need}, but at ${place} it is not. ${mend}`, field.path);
    };
    const [onLine, across] = [base.with(axis, point[axis]), point.with(axis, base[axis])];
    const profile = entryAt(weight, across) / entryAt(weight, base);
    const follows = (field: CoefficientField, at: readonly number[], entry: number): boolean => {
      const [value, product] = [entryAt(field, at, entry), entryAt(field, base.with(axis, at[axis]), entry) * profile];
      const usable = Math.min(profile, entryAt(weight, onLine), Math.abs(value) + Math.abs(product)) > 1e-200;
      return !usable || !(Math.abs(value - product) > 1e-9 * Math.abs(value));
    };
    if (!follows(weight, point, 0)) refuse(weight, `the weight must be a function of ${z} times one of the others`);
    const likeWeight = `the weight times a function of ${z} alone`;
    if (!follows(stiffness, point, axis)) refuse(stiffness, `the stiffness along ${z} must be ${likeWeight}`);
    for (let a = 0; a < axes.length && stiffness.size > 1; a++) {
      const scale = Math.sqrt(entryAt(stiffness, point, a) * entryAt(stiffness, point, axis));
      if (a !== axis && Math.abs(entryAt(stiffness, point, a, axis)) > 1e-14 * scale)
        refuse(stiffness, `the entry of the stiffness that mixes ${z} and ${axes[a]} must be 0`);
    }
    ends.forEach((side, end) => {
      for (const robin of Number.isFinite(range[end]) ? (side?.robin ?? []) : [])
        if (!follows(robin, point.with(axis, range[end]), 0)) refuse(robin, `the ${robin.name} must be ${likeWeight}`);
    });
  }
}
