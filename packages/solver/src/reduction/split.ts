import { Argument, brief, InputError, suggestName } from "@kantor/base";
import { evaluateField, type BatchCoefficient, type CoefficientField } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Side } from "../equation/sides.ts";
import { pointsAlong } from "../plan/profile.ts";
import type { Slice } from "../plan/slice.ts";
import type { Range } from "../problem/domain.ts";
import { readTask } from "../problem/task.ts";
import type { BoundaryCondition, Equation, Ranges } from "../types.ts";
import { checkForm, checkKind, DIRECTLY, entryAt } from "./separable.ts";

/** An equation with w = w_s(z) w_f(y) and g_zz = g_s(z) w_f(y), taken apart. w_f is 1 at the base point. */
export interface Split {
  readonly along: string;
  /** All coordinates, in the user's order. */
  readonly axes: readonly string[];
  readonly ranges: readonly Range[];
  /** The whole equation on the slow line through the base point. */
  readonly slice: Slice;
  /** The fast coordinates. */
  readonly domain: Ranges;
  /** The fast problem at z. Its levels are the curves. */
  at(z: number): Equation;
  /** w_s and g_s */
  readonly weight: BatchCoefficient;
  readonly stiffness: BatchCoefficient;
  /** The conditions that the user gave for the two slow ends. */
  readonly ends: readonly (BoundaryCondition | undefined)[];
}

/** Some entries of a field, times `scale`, as a function of the coordinates `kept`; the others are those of `base`. */
function restrict(
  { source, size }: CoefficientField,
  base: readonly number[],
  kept: readonly number[],
  block: readonly number[],
  scale: number,
): BatchCoefficient {
  const d = base.length;
  const entries = size === 1 ? [0] : block.flatMap((row) => block.map((column) => row * d + column));
  return {
    shape: entries.length === 1 ? [] : [block.length, block.length],
    constant: source.constant,
    evaluate(points, count, target) {
      const [whole, values] = [new Float64Array(count * d), new Float64Array(count * size)];
      for (let q = 0; q < count; q++) {
        for (let a = 0; a < d; a++) whole[q * d + a] = base[a];
        for (let a = 0; a < kept.length; a++) whole[q * d + kept[a]] = points[q * kept.length + a];
      }
      source.evaluate(whole, count, values);
      for (let q = 0, at = 0; q < count; q++)
        for (let k = 0; k < entries.length; k++) target[at++] = scale * values[q * size + entries[k]];
    },
    landmarks: source.landmarks && ((axis, from, to) => source.landmarks!(kept[axis], from, to)),
    knots: source.knots && ((axis) => source.knots!(kept[axis])),
  };
}

/** Takes an equation apart into its slow line and its fast problems. Throws if it has not the form for that. */
export function splitEquation(domain: Ranges, equation: Equation, along: string): Split {
  const { operator, axes, ranges, inside: base, mesh } = readTask("eigen", domain, equation, {}, []);
  if (mesh || !ranges)
    throw new InputError(`A reduction needs a range for each coordinate, not a mesh. ${DIRECTLY}`, ["domain"]);
  const axis = axes.indexOf(along);
  const given = new Argument(along, ["along"]);
  if (axis < 0) given.fail(`There is no coordinate "${along}". ${suggestName(String(along), axes)}`);
  if (axes.length === 1)
    given.fail(`A reduction needs two coordinates or more, but there is only ${along}. ${DIRECTLY}`);
  checkKind(operator, along);
  const slice = { operator, axis, base, range: ranges[axis] };
  const names = sideNames(along);
  const sideNamed = (name: string): Side | undefined => operator.sides.find((side) => side.name === name);
  const ends = names.map((name) => sideNamed(name) ?? sideNamed("default"));
  checkForm(slice, ranges, ends);

  const fast = axes.map((_, a) => a).filter((a) => a !== axis);
  const [[weight], [stiffness], [potential]] = [operator.weight, operator.stiffness, operator.potential];
  const profile = restrict(weight, base, fast, [], 1 / entryAt(weight, base));
  const condition = (side: Side, robin: (field: CoefficientField) => BatchCoefficient): BoundaryCondition =>
    side.robin.length > 0 ? { robin: robin(side.robin[0]) } : equation.boundary![side.name];
  return {
    along,
    axes,
    ranges,
    slice,
    domain: Object.fromEntries(fast.map((a) => [axes[a], ranges[a]])),
    at(z) {
      const point = base.with(axis, z);
      const scale = 1 / entryAt(weight, point);
      if (!(scale > 0 && scale < Infinity))
        throw new InputError(
          `The weight is ${brief(1 / scale)} at ${along} = ${brief(z)}. It must be positive.`,
          weight.path,
        );
      const scaled = (field: CoefficientField): BatchCoefficient => restrict(field, point, fast, fast, scale);
      const sides = operator.sides.filter(({ name }) => !names.includes(name));
      return {
        weight: profile,
        stiffness: scaled(stiffness),
        potential: potential && restrict(potential, point, fast, [], 1),
        boundary: Object.fromEntries(sides.map((side) => [side.name, condition(side, scaled)])),
      };
    },
    weight: restrict(weight, base, [axis], [], 1),
    stiffness: restrict(stiffness, base, [axis], [axis], 1),
    ends: ends.map((side) => side && condition(side, (field) => restrict(field, base, [axis], [], 1))),
  };
}

/** A coefficient of the slow line at some places. */
export function onLine(coefficient: BatchCoefficient, places: ArrayLike<number>): Float64Array {
  const values = new Float64Array(places.length);
  coefficient.evaluate(Float64Array.from(places), places.length, values);
  return values;
}

/** g_s / w_s at some places: the factor of the slow kinetic energy, 1/2m in quantum mechanics. */
export function kineticFactor({ weight, stiffness }: Split, places: ArrayLike<number>): Float64Array {
  const weights = onLine(weight, places);
  return onLine(stiffness, places).map((g, q) => g / weights[q]);
}

export const kineticAt = (split: Split, z: number): number => kineticFactor(split, [z])[0];

/** The size of the fast operator's coefficients at some places on the slow line. */
export function fastSizes({ slice: { operator, base, axis } }: Split, places: readonly number[]): number[][] {
  const points = pointsAlong(base, axis, places);
  const weights = evaluateField(operator.weight[0], points, places.length);
  const perWeight = [...operator.stiffness, ...operator.sides.flatMap((side) => side.robin)];
  return [...perWeight, ...operator.potential].map((field) => {
    const values = evaluateField(field, points, places.length);
    return places.map((_, q) => {
      const size = values.subarray(q * field.size, (q + 1) * field.size).reduce((sum, x) => sum + Math.abs(x), 0);
      return perWeight.includes(field) ? size / weights[q] : size;
    });
  });
}
