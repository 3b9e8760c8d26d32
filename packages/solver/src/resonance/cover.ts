import { distance, minus, plus, polar, scaled, times, type Complex } from "@kantor/numerics";
import type { Disc, Sector } from "./sector.ts";

/** A square in the plane of energies. */
interface Box {
  readonly centre: Complex;
  readonly half: number;
  /** Its least distance from the energy that was asked for. */
  readonly away: number;
}

const CORNERS = [-1, 1].flatMap((x) => [-1, 1].map((y): Complex => [x, y]));

const cornersOf = (centre: Complex, half: number): Complex[] => CORNERS.map((to) => plus(centre, scaled(to, half)));

/**
 * Covers the sector with discs that keep off the continuum, from `near` outward. A quadtree holds what is not yet
 * covered, so that no gap is left between the discs.
 */
export class Cover {
  readonly discs: Disc[] = [];
  /** In descending order of distance. */
  private readonly boxes: Box[] = [];

  /** `scale` is the size of the first discs where there is no threshold to set one. */
  constructor(
    private readonly sector: Sector,
    private readonly near: Complex,
    private readonly scale: number,
  ) {
    const half = 1e4 * (scale + Math.abs(near[1]) + Math.min(sector.fromThreshold(near), 1e9 * scale));
    this.push([near[0], -half], half);
  }

  /** The next disc to search, or nothing if all of the sector within `reach` of `near` is covered. */
  next(reach: number): Disc | undefined {
    const { boxes, discs, sector } = this;
    while (boxes.length > 0 && boxes.at(-1)!.away < reach) {
      const box = boxes.pop()!;
      const { centre, half } = box;
      const size = Math.SQRT2 * half;
      const touching = discs.filter((disc) => distance(disc.centre, centre) < disc.radius + size);
      if (touching.some((disc) => distance(disc.centre, centre) + size < disc.radius)) continue;
      const inside = cornersOf(centre, half).find((corner) => sector.contains(corner));
      if (!inside && size < 0.15 * Math.max(sector.gap, sector.fromThreshold(centre))) continue;
      const smallest = Math.min(...touching.map(({ radius }) => radius));
      if (inside && size < 0.1 * Math.min(this.room(inside), smallest)) {
        boxes.push(box);
        const atNear = discs.length === 0 && box.away === 0 && sector.contains(this.near);
        const disc = this.discOver(atNear ? this.near : inside, smallest);
        return { ...disc, radius: Math.min(disc.radius, reach + distance(disc.centre, this.near) + 4 * size) };
      }
      for (const quarter of cornersOf(centre, half / 2)) this.push(quarter, half / 2);
    }
    return undefined;
  }

  private push(centre: Complex, half: number): void {
    const [x, y] = minus(this.near, centre).map((offset) => Math.max(0, Math.abs(offset) - half));
    const away = Math.hypot(x, y);
    this.boxes.splice(this.boxes.findLastIndex((box) => box.away >= away) + 1, 0, { centre, half, away });
  }

  /** The radius of the largest disc round a point in which the Krylov method is not slowed by the continuum. */
  private room(point: Complex): number {
    return this.sector.thresholds.length > 0
      ? 0.85 * this.sector.fromContinuum(point)
      : this.scale + distance(point, this.near) / 2;
  }

  /** Of some discs that hold a point, the one that lies furthest from all earlier ones. */
  private discOver(point: Complex, neighbour: number): Disc {
    const { sector, discs } = this;
    const threshold: Complex = [sector.thresholdNear(point) ?? NaN, 0];
    // A small neighbour shows that resonances crowd here, and then a disc will shrink to round its centre.
    const free = discs.length > 0 && neighbour > 0.3 * this.room(point) && sector.thresholds.length > 0;
    const moved = [0.6, 0.75, 1, 1.5, 2.2].flatMap((factor) =>
      [-0.6, -0.3, 0, 0.3, 0.6].map((turn) => plus(threshold, times(minus(point, threshold), polar(factor, turn)))),
    );
    const novelty = (centre: Complex): number =>
      (Math.min(...discs.map((disc) => distance(disc.centre, centre) / disc.radius)) * this.room(centre)) /
      sector.fromThreshold(centre);
    const centre = (free ? moved : [])
      .filter((other) => other[1] <= 0 && sector.contains(other) && distance(other, point) < 0.8 * this.room(other))
      .reduce((best, other) => (novelty(other) > novelty(best) ? other : best), point);
    return { centre, radius: this.room(centre) };
  }
}
