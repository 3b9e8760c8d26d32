import Delaunator from "delaunator";
import { VertexSets } from "../topology/table.ts";
import { Constrainautor } from "./constrainautor.js";
import { dotAt, turn, type Point } from "./outline.ts";

/** A part of a side of the outline. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly side: number;
}

/** The first points are the corners of a frame round the outline, which keeps nearly collinear points off the hull. */
export const FRAME = 4;

/** The next half-edge of a triangle. Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, which run clockwise. */
export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** A constrained Delaunay triangulation (Chew 1989), with the searches that refinement needs. */
export class Triangulation {
  /** The point at which each half-edge starts. */
  readonly starts: ArrayLike<number>;
  /** The triangles within the outline. */
  readonly inside: number[] = [];
  /** The segment under each half-edge, or -1. */
  readonly segmentAt: Int32Array;
  private readonly twins: ArrayLike<number>;
  private readonly points: readonly Point[];

  constructor(points: readonly Point[], segments: readonly Segment[]) {
    const delaunay = Delaunator.from(points as Point[]);
    const constrained = new Constrainautor(delaunay);
    const lookup = new VertexSets(2);
    for (const { from, to } of segments) {
      constrained.constrainOne(from, to);
      lookup.add([from, to]);
    }
    const { triangles, halfedges } = delaunay;
    [this.points, this.starts, this.twins] = [points, triangles, halfedges];
    this.segmentAt = new Int32Array(triangles.length).map((_, edge) =>
      lookup.find([triangles[edge], triangles[next(edge)]]),
    );

    // Flood from the frame; each segment crossed leads in or out.
    const within = new Int8Array(triangles.length / 3).fill(-1);
    const queue = [Math.floor(triangles.indexOf(0) / 3)];
    within[queue[0]] = 0;
    for (const triangle of queue) {
      if (within[triangle]) this.inside.push(triangle);
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const other = Math.floor(halfedges[edge] / 3);
        if (other < 0 || within[other] >= 0) continue;
        within[other] = within[triangle] ^ Number(this.segmentAt[edge] >= 0);
        queue.push(other);
      }
    }
  }

  ends(edge: number): [Point, Point] {
    return [this.points[this.starts[edge]], this.points[this.starts[next(edge)]]];
  }

  corners(triangle: number): [Point, Point, Point] {
    return [...this.ends(3 * triangle), this.points[this.starts[3 * triangle + 2]]];
  }

  /** The half-edge of the segment that hides `target` from the middle of a triangle, if there is one. */
  obstacle(start: number, target: Point): number | undefined {
    const [p, q, r] = this.corners(start);
    const origin = [0, 1].map((i) => p[i] + (q[i] - p[i] + (r[i] - p[i])) / 3);
    const leadsOut = (edge: number): boolean => {
      const [a, b] = this.ends(edge);
      return turn(a, b, target) > 0 && turn(origin, target, a) >= 0 && turn(origin, target, b) < 0;
    };
    for (let triangle = start; ;) {
      const exit = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2].find(leadsOut);
      if (exit === undefined || this.segmentAt[exit] >= 0) return exit;
      triangle = Math.floor(this.twins[exit] / 3);
    }
  }

  /** The triangles, from `start` on, that inserting `point` would destroy, and the segments round them as half-edges. */
  cavity(start: number, point: Point): { triangles: Set<number>; walls: number[] } {
    const triangles = new Set([start]);
    const walls: number[] = [];
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const other = Math.floor(this.twins[edge] / 3);
        if (this.segmentAt[edge] >= 0) walls.push(edge);
        else if (!triangles.has(other) && inCircle(...this.corners(other), point)) triangles.add(other);
      }
    }
    return { triangles, walls };
  }
}

/** Whether p lies within the circle through the clockwise triangle abc. */
const inCircle = (a: Point, b: Point, c: Point, p: Point): boolean =>
  dotAt(p, a, a) * turn(p, b, c) + dotAt(p, b, b) * turn(p, c, a) + dotAt(p, c, c) * turn(p, a, b) < 0;

export function circumcentre(a: Point, b: Point, c: Point): Point {
  const [ab, ac, area] = [dotAt(a, b, b), dotAt(a, c, c), 2 * turn(a, b, c)];
  return [
    a[0] + (ab * (c[1] - a[1]) - ac * (b[1] - a[1])) / area,
    a[1] + (ac * (b[0] - a[0]) - ab * (c[0] - a[0])) / area,
  ];
}
