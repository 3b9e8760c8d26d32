import type { Operator } from "../equation/operator.ts";

/** The grid along one axis of a box. */
export interface AxisPlan {
  nodes: number[];
  /** The range that the user gave. */
  readonly range: readonly [number, number];
  /** Whether each end of the grid stops short of the range. */
  readonly cut: [boolean, boolean];
  /** How far a cut may move: to the end of the range, or to where the coefficients overflow. */
  readonly limits: readonly [number, number];
  /** The place from which a cut is measured. */
  readonly centre: number;
  /** Places at which the solution may be singular. */
  readonly anchors: Set<number>;
  /** Anchors toward which the integrands grow as distance^-power, with that power. */
  readonly powers: Map<number, number>;
  /** The width of further cells, where the coefficients go on oscillating to infinity. */
  readonly stride?: number;
}

/** Below this width, double precision cannot tell the quadrature points of a cell at x apart. */
export const smallestCell = (x: number): number => Math.max(1e-140, 8192 * Number.EPSILON * Math.abs(x));

export const ascending = (places: Iterable<number>): number[] => [...new Set(places)].sort((a, b) => a - b);

/** Sorted places strictly inside a range, without those that round-off does not tell from another or from an end. */
export function distinctWithin(places: Iterable<number>, [from, to]: readonly [number, number]): number[] {
  const kept: number[] = [];
  for (const x of ascending(places)) {
    if (x - (kept.at(-1) ?? from) > smallestCell(x) && to - x > smallestCell(x)) kept.push(x + 0);
  }
  return kept;
}

/** Places along an axis that the coefficients, the boundary data or the user point out. */
export function knownLandmarks(
  operator: Operator,
  axis: number,
  range: readonly [number, number],
  given: readonly number[] = [],
): number[] {
  const data =
    operator.axes.length > 1 ? operator.sides.flatMap((side) => [...side.value, ...side.robin, ...side.flux]) : [];
  const found = [...operator.coefficients, ...data].flatMap(({ source }) => source.landmarks?.(axis, ...range) ?? []);
  return distinctWithin([...given, ...found], range);
}

/** Adds nodes until no cell is more than `ratio` times as wide as a neighbour. */
export function gradeNodes(nodes: readonly number[], ratio: number): number[] {
  const sweep = (from: readonly number[]): number[] => {
    const graded = from.slice(0, 2);
    for (const next of from.slice(2)) {
      const start = graded.at(-1)!;
      const [first, length] = [Math.abs(start - graded.at(-2)!), Math.abs(next - start)];
      const count = length > 1.5 * ratio * first ? Math.ceil(Math.log(1 + length / first) / Math.log(ratio)) : 1;
      for (let k = 1; k < count; k++)
        graded.push(start + Math.sign(next - start) * first * ((1 + length / first) ** (k / count) - 1));
      graded.push(next);
    }
    return graded;
  };
  return sweep(sweep(nodes).reverse()).reverse();
}

/** A place inside a range. */
export function placeInside([from, to]: readonly [number, number]): number {
  if (Number.isFinite(to - from)) return from + 0.4142 * (to - from);
  const [anchor, sign] = Number.isFinite(from) ? [from, 1] : Number.isFinite(to) ? [to, -1] : [0, 1];
  return anchor + sign * 0.4142 * Math.max(1, 1e-6 * Math.abs(anchor));
}
