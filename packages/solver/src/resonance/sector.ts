import { argument, distance, minus, modulus, plus, polar, scaled, times, type Complex } from "@kantor/numerics";

export interface Disc {
  readonly centre: Complex;
  readonly radius: number;
}

/**
 * The energies at which scaling shows resonances. From each threshold the continuum is turned down by twice the angle;
 * between the real axis and that line the channel is open, and left of the threshold it is closed.
 */
export class Sector {
  /** The angle kept clear on both sides of a turned continuum. */
  readonly margin: number;

  constructor(
    readonly thresholds: readonly number[],
    readonly angle: number,
    /** The distance kept clear of a threshold, where waves grow endlessly long. */
    readonly gap: number,
    /** States decay even where every threshold is closed: the potential absorbs, or falls without bound. */
    private readonly leaks: boolean,
  ) {
    this.margin = Math.min(0.3, angle / 2);
  }

  withAngle(angle: number): Sector {
    return new Sector(this.thresholds, angle, this.gap, this.leaks);
  }

  /** With a `share` below 1, only that much of the margins is kept clear. */
  contains(energy: Complex, share = 1): boolean {
    let open = this.leaks;
    for (const threshold of this.thresholds) {
      const offset = minus(energy, [threshold, 0]);
      const depth = Math.abs(argument([offset[0], Math.min(0, offset[1])]));
      if (modulus(offset) < share * this.gap) return false;
      if (depth < 2 * this.angle - share * this.margin) open = true;
      else if (depth < Math.max(Math.PI / 2, 2 * this.angle + share * this.margin)) return false;
    }
    return open;
  }

  /** The nearest threshold, if there is one. */
  thresholdNear(energy: Complex): number | undefined {
    return this.thresholds.reduce<number | undefined>(
      (best, threshold) => (Math.abs(energy[0] - best!) < Math.abs(energy[0] - threshold) ? best : threshold),
      undefined,
    );
  }

  fromThreshold(energy: Complex): number {
    return distance(energy, [this.thresholdNear(energy) ?? Infinity, 0]);
  }

  fromContinuum(energy: Complex): number {
    return this.thresholds.reduce((least, threshold) => {
      const [along, across] = times(minus(energy, [threshold, 0]), polar(1, 2 * this.angle));
      return Math.min(least, Math.hypot(Math.min(0, along), across));
    }, Infinity);
  }

  /** The centre of a disc, and points round the part of it that lies in the sector. */
  outline({ centre, radius }: Disc): Complex[] {
    const rim = Array.from({ length: 10 }, (_, k) => {
      let offset = polar(radius, (Math.PI * k) / 5);
      offset = [offset[0], Math.min(offset[1], -centre[1])];
      for (let step = 0; step < 60 && !this.contains(plus(centre, offset), 0.8); step++) offset = scaled(offset, 0.92);
      return plus(centre, offset);
    });
    return [centre, ...rim];
  }
}
