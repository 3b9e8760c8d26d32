import { LimitError, range } from "@kantor/base";
import { distance, dotAt, turn, type Point, type Side } from "./outline.ts";
import { circumcentre, FRAME, next, Triangulation, type Segment } from "./triangulation.ts";

const DEGREE = Math.PI / 180;
/** Triangles are refined until no angle is below this, except where a corner of the outline forces one. */
const LEAST_ANGLE = 25 * DEGREE;
/** Next to corners sharper than this, sides are split on concentric circles, so that they stop splitting each other. */
const ACUTE = 70 * DEGREE;

/** Delaunay refinement (Ruppert 1995). It runs in rounds, each inserting the points that do not disturb one another. */
export class QualityMesher {
  /** The frame, the outline's points, then the added ones. */
  readonly points: Point[];
  readonly segments: Segment[] = [];
  private readonly sides: readonly Side[];
  private readonly size: number;
  /** The angle between the two sides at each of the outline's points. */
  private readonly angles = new Map<number, number>();
  /** The ends of the sides through each point on the outline. */
  private readonly cornersSeen = new Map<number, number[]>();

  /** The outline must lie within about 1 of its first point. */
  constructor(outline: readonly Point[], sides: readonly Side[], size: number) {
    const frame = range(FRAME).map((i) => [outline[0][0] + (i & 1 ? 5 : -4), outline[0][1] + (i & 2 ? 4.5 : -5.5)]);
    [this.points, this.sides, this.size] = [[...frame, ...outline], sides, size];
    sides.forEach(({ from, to }, side) => {
      const [a, b, c] = [outline[from], outline[to], outline[sides[to].to]];
      this.angles.set(FRAME + to, Math.atan2(Math.abs(turn(b, a, c)), dotAt(b, a, c)));
      this.cornersSeen.set(FRAME + to, [FRAME + from, FRAME + sides[to].to]);
      const count = Math.max(1, Math.ceil(distance(a, b) / size - 1e-9));
      const between = range(count - 1).map((i) => this.addOnSide(side, a, b, (i + 1) / count));
      const chain = [FRAME + from, ...between, FRAME + to];
      for (const i of range(count)) this.segments.push({ from: chain[i], to: chain[i + 1], side });
    });
  }

  run(mostPoints: number): Triangulation {
    for (let round = 0; round < 500 && this.points.length <= mostPoints; round++) {
      const triangulation = new Triangulation(this.points, this.segments);
      if (!this.improve(triangulation)) return triangulation;
    }
    throw new LimitError(
      `The polygon is so thin in places that well-shaped triangles would need over ${this.points.length} vertices. ` +
        "Widen or remove its narrowest parts, or stretch a thicker mesh with transformMesh.",
    );
  }

  private addOnSide(side: number, a: Point, b: Point, fraction: number): number {
    this.cornersSeen.set(this.points.length, [FRAME + this.sides[side].from, FRAME + this.sides[side].to]);
    return this.points.push(a.map((x, i) => x + fraction * (b[i] - x))) - 1;
  }

  private split(index: number): Point {
    const { from, to, side } = this.segments[index];
    const [acuteFrom, acuteTo] = [from, to].map((end) => (this.angles.get(end) ?? Math.PI) < ACUTE);
    const [a, b] = (acuteTo ? [to, from] : [from, to]).map((end) => this.points[end]);
    const length = distance(a, b);
    const fraction = acuteFrom || acuteTo ? 2 ** Math.ceil(Math.log2(length / 3)) / length : 0.5;
    const middle = this.addOnSide(side, a, b, fraction);
    this.segments[index] = { from, to: middle, side };
    this.segments.push({ from: middle, to, side });
    return this.points[middle];
  }

  /**
   * The least angle wanted opposite the edge pq. If that spans a corner of angle t, between points on one circle round
   * it, a triangle that reaches to the circle twice as large has tan(angle) = sin t / (2 - cos t), and splitting only repeats it.
   */
  private wantedAngle(p: number, q: number): number {
    return (this.cornersSeen.get(p) ?? []).reduce((wanted, corner) => {
      const [u, v] = [p, q].map((end) => distance(this.points[corner], this.points[end]));
      const t = this.angles.get(corner)!;
      const spans = t < ACUTE && this.cornersSeen.get(q)?.includes(corner) && Math.abs(u - v) < 1e-6 * u;
      return spans ? Math.min(wanted, 0.999 * Math.atan2(Math.sin(t), 2 - Math.cos(t))) : wanted;
    }, LEAST_ANGLE);
  }

  /** The circumradius of a triangle that is too large or too thin, and otherwise 0. */
  private fault(mesh: Triangulation, triangle: number): number {
    const lengths = range(3).map((i) => distance(...mesh.ends(3 * triangle + i)));
    const radius = (lengths[0] * lengths[1] * lengths[2]) / Math.abs(2 * turn(...mesh.corners(triangle)));
    if (Math.max(...lengths) > this.size * (1 + 1e-8)) return radius;
    const shortest = 3 * triangle + lengths.indexOf(Math.min(...lengths));
    const wanted = this.wantedAngle(mesh.starts[shortest], mesh.starts[next(shortest)]);
    return Math.min(...lengths) < 2 * radius * Math.sin(wanted) ? radius : 0;
  }

  /** Adds the circumcentres of faulty triangles, or splits the segments that they hide behind or come too near. */
  private improve(mesh: Triangulation): boolean {
    const faulty = mesh.inside
      .map((triangle) => ({ triangle, radius: this.fault(mesh, triangle) }))
      .filter(({ radius }) => radius > 0);
    const destroyed = new Set<number>();
    const divided = new Set<number>();
    for (const { triangle } of faulty.sort((p, q) => q.radius - p.radius)) {
      if (destroyed.has(triangle)) continue;
      const centre = circumcentre(...mesh.corners(triangle));
      const obstacle = mesh.obstacle(triangle, centre);
      const cavity = obstacle === undefined ? mesh.cavity(triangle, centre) : undefined;
      const blocking = cavity ? cavity.walls.filter((edge) => dotAt(centre, ...mesh.ends(edge)) <= 0) : [obstacle!];
      if (cavity && blocking.length === 0) {
        this.points.push(centre);
        for (const member of cavity.triangles) destroyed.add(member);
      }
      for (const edge of blocking.filter((edge) => !divided.has(edge))) {
        divided.add(edge);
        for (const member of mesh.cavity(Math.floor(edge / 3), this.split(mesh.segmentAt[edge])).triangles)
          destroyed.add(member);
      }
    }
    return faulty.length > 0;
  }
}
