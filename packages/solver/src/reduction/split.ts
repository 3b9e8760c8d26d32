import { brief, InputError, seededRandom, suggestName } from "@kantor/base";
import { evaluateField, type BatchCoefficient, type CoefficientField } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Operator } from "../equation/operator.ts";
import type { Side } from "../equation/sides.ts";
import { pointsAlong } from "../plan/profile.ts";
import type { Slice } from "../plan/slice.ts";
import type { Range } from "../problem/domain.ts";
import { readTask } from "../problem/task.ts";
import type { BoundaryCondition, Equation, Ranges } from "../types.ts";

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

const DIRECTLY = 'Remove "reduce" to solve the problem directly.';

function checkKind({ weak, complex, channels, sides }: Operator, along: string): void {
  const refuse = (what: string, path: readonly (string | number)[]): never => {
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

const entryAt = (field: CoefficientField, point: readonly number[], row = 0, column = row): number =>
  evaluateField(field, Float64Array.from(point), 1)[field.size === 1 ? 0 : row * point.length + column];

function checkForm({ operator, axis, base, range }: Slice, ranges: readonly Range[], ends: (Side | undefined)[]): void {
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
  if (axis < 0)
    throw new InputError(`There is no coordinate "${along}". ${suggestName(String(along), axes)}`, ["along"]);
  if (axes.length === 1)
    throw new InputError(`A reduction needs two coordinates or more, but there is only ${along}. ${DIRECTLY}`, [
      "along",
    ]);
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
        throw new InputError(`The weight is ${brief(1 / scale)} at ${along} = ${brief(z)}. It must be positive.`, [
          ...weight.path,
        ]);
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

/** g_s / w_s at some places. */
export function kineticFactor({ weight, stiffness }: Split, places: ArrayLike<number>): Float64Array {
  const weights = onLine(weight, places);
  return onLine(stiffness, places).map((g, q) => g / weights[q]);
}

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
