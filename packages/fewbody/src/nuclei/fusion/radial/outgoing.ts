import { coulombWaves, decayingWave } from "@kantor/numerics/public";
import type { FusionModel } from "../model/model.ts";
import type { Impedance } from "./waves.ts";

/** Nearer to its threshold than this Sommerfeld parameter, a channel is taken as just closed: no wave can tell. */
const LARGEST_ETA = 1e5;

/** u'/u of the outgoing or decaying wave with l = 0, where u'' = (2 charge / r - squared) u. */
function lowestWave(squared: number, charge: number, r: number): [real: number, imaginary: number] {
  const k = Math.sqrt(Math.abs(squared));
  if (squared < 0) {
    const { value, slope } = decayingWave(0, charge / k, k * r);
    return [(k * slope) / value, 0];
  }
  const { regular, irregular, regularSlope, irregularSlope, exponent } = coulombWaves(0, charge / k, k * r);
  const small = Math.exp(-2 * exponent);
  const norm = irregular ** 2 + (small * regular) ** 2;
  return [(k * (irregular * irregularSlope + small ** 2 * regular * regularSlope)) / norm, (k * small) / norm];
}

/** The waves beyond the matching radius, where only the diagonal of the coupling is kept, at its value there. */
export class Outgoing {
  private readonly radius: number;
  private readonly charge: number;
  private readonly squares: number[];
  private readonly lowest: [number, number][];

  /** `energy` is scale E, and `edge` the model's matrix at the matching radius. */
  constructor({ bare, channels, matchingRadius }: FusionModel, edge: Float64Array, energy: number) {
    this.radius = matchingRadius;
    this.charge = (bare.scale * bare.coulomb) / 2;
    const least = (this.charge / LARGEST_ETA) ** 2;
    this.squares = Array.from({ length: channels }, (_, i) => {
      const squared = energy - edge[i * channels + i] + bare.scale * bare.at(matchingRadius, 0);
      return Math.abs(squared) < least ? -least : squared;
    });
    this.lowest = this.squares.map((squared) => lowestWave(squared, this.charge, matchingRadius));
  }

  /** By the recurrence in l, which is stable upward and keeps the relative accuracy of the imaginary part. */
  impedance(l: number): Impedance {
    const [real, imaginary] = [new Float64Array(this.squares.length), new Float64Array(this.squares.length)];
    this.lowest.forEach(([re, im], i) => {
      for (let order = 1; order <= l; order++) {
        const ladder = order / this.radius + this.charge / order;
        const gap = ladder - re;
        const factor = (this.squares[i] + (this.charge / order) ** 2) / (gap * gap + im * im);
        re = factor * gap - ladder;
        im *= factor;
      }
      real[i] = re;
      imaginary[i] = im;
    });
    return { real, imaginary };
  }
}
