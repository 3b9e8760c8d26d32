import { InputError, LimitError, range, type InputPath } from "@kantor/base";
import { isList } from "../arrays.ts";
import { showPoint } from "../mesh.ts";

export type Point = readonly number[];

/** One straight side of the polygon or of a hole, between two of the outline's points. */
export interface Side {
  readonly from: number;
  readonly to: number;
  /** 0 for the outer ring, and from 1 for the holes. */
  readonly ring: number;
  /** Its place in the ring, from 1. */
  readonly number: number;
}

/** Rings that neither cross nor touch. Side i starts at point i. */
export interface Outline {
  readonly points: Point[];
  readonly sides: Side[];
  readonly extent: number;
  readonly area: number;
}

const MOST_POINTS = 20_000;
/** Share of the polygon's extent within which two things touch. */
const TOUCH = 1e-12;

/** Twice the area of the triangle; positive if it runs anticlockwise. */
export const turn = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** (b - a)·(c - a). */
export const dotAt = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);

export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

const ringName = (ring: number): string => (ring === 0 ? "the polygon" : `hole ${ring}`);
const ringPath = (ring: number): InputPath => (ring === 0 ? ["points"] : ["holes", ring - 1]);

function readRing(given: readonly Point[], ring: number): Point[] {
  const fail = (reason: string, ...place: number[]): never => {
    throw new InputError(reason, [...ringPath(ring), ...place]);
  };
  if (!isList(given)) fail(`The corners of ${ringName(ring)} must be a list of points [x, y].`);
  const points = Array.from(given, (point, i) =>
    isList(point) && point.length === 2 && point.every(Number.isFinite)
      ? [point[0], point[1]]
      : fail(`Point ${i + 1} of ${ringName(ring)} is [${String(point)}], but it needs two finite coordinates.`, i),
  );
  const [first, middle, last] = [points[0], points[points.length >> 1], points.at(-1)!];
  if (points.length > 1 && distance(first, last) <= TOUCH * distance(first, middle)) points.pop();
  if (points.length < 3)
    fail(`At least three different points are needed for ${ringName(ring)}, but it has ${points.length}.`);
  return points;
}

function distanceToSide(point: Point, a: Point, b: Point): number {
  if (dotAt(a, b, point) <= 0) return distance(point, a);
  return dotAt(b, a, point) <= 0 ? distance(point, b) : Math.abs(turn(a, b, point)) / distance(a, b);
}

/** Sweeps along x, comparing the sides whose ranges overlap. */
function checkCrossings({ points, sides, extent }: Outline): void {
  const close = TOUCH * extent;
  const describe = ({ number, ring, from, to }: Side): string =>
    `side ${number} of ${ringName(ring)}, from ${showPoint(points[from])} to ${showPoint(points[to])}`;
  const fail = (reason: string, { ring, number }: Side): never => {
    throw new InputError(`The outline cannot be meshed: ${reason}`, [...ringPath(ring), number - 1]);
  };
  const touches = (s: Side, t: Side): boolean =>
    [t.from, t.to].some(
      (end) => end !== s.from && end !== s.to && distanceToSide(points[end], points[s.from], points[s.to]) <= close,
    );
  const separates = (s: Side, t: Side): boolean => {
    const [a, b] = [points[s.from], points[s.to]];
    const [p, q] = [t.from, t.to].map((end) => turn(a, b, points[end]) / distance(a, b));
    return Math.min(p, q) < -close && Math.max(p, q) > close;
  };
  const empty = sides.find(({ from, to }) => distance(points[from], points[to]) <= close);
  if (empty) fail(`${describe(empty)}, has no length. Remove the repeated point.`, empty);
  const spans = sides.map((side) => {
    const [a, b] = [points[side.from], points[side.to]];
    const low = [0, 1].map((i) => Math.min(a[i], b[i]) - close);
    return { side, low, high: [0, 1].map((i) => Math.max(a[i], b[i])) };
  });
  spans.sort((p, q) => p.low[0] - q.low[0]);
  spans.forEach(({ side: s, low, high }, i) => {
    for (let j = i + 1; j < spans.length && spans[j].low[0] <= high[0]; j++) {
      if (spans[j].low[1] > high[1] || spans[j].high[1] < low[1]) continue;
      const t = spans[j].side;
      const crosses = separates(s, t) && separates(t, s);
      if (!crosses && !touches(s, t) && !touches(t, s)) continue;
      const [first, second] = s.from < t.from ? [s, t] : [t, s];
      const mend = "List the corners in order round each outline, and keep holes apart and inside.";
      fail(`${describe(second)}, ${crosses ? "crosses" : "touches"} ${describe(first)}. ${mend}`, second);
    }
  });
}

function encloses(ring: readonly Point[], point: Point): boolean {
  return ring.reduce((inside, a, i) => {
    const b = ring[(i + 1) % ring.length];
    return a[1] > point[1] !== b[1] > point[1] && turn(a, b, point) > 0 === b[1] > a[1] ? !inside : inside;
  }, false);
}

/** Checks the rings, in either orientation and with or without a closing point. */
export function readOutline(outer: readonly Point[], holes: readonly (readonly Point[])[]): Outline {
  if (!isList(holes)) throw new InputError("holes must be a list of holes, each a list of points.", ["holes"]);
  const rings = [outer, ...holes].map(readRing);
  const points = rings.flat();
  if (points.length > MOST_POINTS) {
    throw new LimitError(
      `The outline has ${points.length} points, and the limit is ${MOST_POINTS}. Thin them out, or read a Gmsh mesh.`,
    );
  }
  const sides: Side[] = [];
  rings.forEach(({ length }, ring) => {
    const first = sides.length;
    for (const i of range(length)) sides.push({ from: first + i, to: first + ((i + 1) % length), ring, number: i + 1 });
  });
  const areas = rings.map(
    (ring) => Math.abs(ring.reduce((total, a, i) => total + turn(ring[0], a, ring[(i + 1) % ring.length]), 0)) / 2,
  );
  const extent = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0);
  if (extent > 1e100 || (extent > 0 && extent < 1e-100))
    throw new InputError(`The polygon is ${extent} across. Choose other units.`, ["points"]);
  const outline = { points, sides, extent, area: areas.reduce((left, hole) => left - hole) };
  checkCrossings(outline);
  for (let hole = 1; hole < rings.length; hole++) {
    const misplaced = rings.findIndex(
      (ring, other) => other !== hole && encloses(ring, rings[hole][0]) !== (other === 0),
    );
    if (misplaced < 0) continue;
    const place = misplaced === 0 ? "outside the polygon" : `inside hole ${misplaced}`;
    throw new InputError(`Hole ${hole} lies ${place}. Move it or remove it.`, ringPath(hole));
  }
  return outline;
}
