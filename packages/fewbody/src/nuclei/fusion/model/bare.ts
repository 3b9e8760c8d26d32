import type { Barrier, FusionSystem } from "../types.ts";

// CCFULL's constants, in MeV and fm. Better ones would move cross sections below the barrier by per cent.
const HBAR_C = 197.329;
const NUCLEON_MASS = 938;
export const CHARGE_SQUARED = HBAR_C / 137;

/** The point where a condition that holds at `from` stops holding, on the way to `to`. */
function boundary(holds: (r: number) => boolean, from: number, to: number): number {
  for (;;) {
    const middle = (from + to) / 2;
    if (middle === from || middle === to) return middle;
    if (holds(middle)) from = middle;
    else to = middle;
  }
}

/** The potential between the ground states: Woods-Saxon, Coulomb of two points, and centrifugal. */
export class BarePotential {
  /** 2 mu / hbar^2 */
  readonly scale: number;
  /** ZP ZT e^2 */
  readonly coulomb: number;
  readonly radius: number;
  /** The diffuseness times the power. */
  private readonly width: number;
  private readonly depth: number;
  private readonly power: number;

  constructor({ projectile, target, potential }: FusionSystem) {
    this.scale = (2 * NUCLEON_MASS * projectile.mass * target.mass) / (projectile.mass + target.mass) / HBAR_C ** 2;
    this.coulomb = projectile.charge * target.charge * CHARGE_SQUARED;
    this.radius = potential.radiusParameter * (Math.cbrt(projectile.mass) + Math.cbrt(target.mass));
    this.power = potential.power ?? 1;
    this.width = potential.diffuseness * this.power;
    this.depth = potential.depth;
  }

  nuclear(r: number): number {
    const x = (r - this.radius) / this.width;
    return -this.depth * Math.exp(-this.power * (Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)))));
  }

  nuclearSlope(r: number): number {
    return (-this.nuclear(r) * this.power * this.outside(r)) / this.width;
  }

  at(r: number, l: number): number {
    return this.nuclear(r) + (this.coulomb + (l * (l + 1)) / (this.scale * r)) / r;
  }

  /**
   * The radii of the minimum and of the maximum beyond it, if there are any. The logarithm of the ratio of the nuclear
   * force to the repulsive ones is concave in r, so its peak lies between the two, however close they are.
   */
  extrema(l: number): { pocket: number; top: number } | undefined {
    const spin = (2 * l * (l + 1)) / this.scale;
    const attracts = (r: number): boolean => r ** 3 * this.nuclearSlope(r) > this.coulomb * r + spin;
    const far = this.radius + 1000 * Math.max(this.width, this.width / this.power);
    const peak = boundary((r) => 3 / r - this.coulomb / (this.coulomb * r + spin) + this.bend(r) > 0, 0, far);
    return attracts(peak) ? { pocket: boundary(attracts, peak, 0), top: boundary(attracts, peak, far) } : undefined;
  }

  barrier(): Barrier | undefined {
    const extrema = this.extrema(0);
    if (!extrema) return undefined;
    const { top: radius, pocket: pocketRadius } = extrema;
    const second = this.nuclearSlope(radius) * this.bend(radius) + (2 * this.coulomb) / radius ** 3;
    const curvature = Math.sqrt((2 * Math.abs(second)) / this.scale);
    return { radius, height: this.at(radius, 0), curvature, pocketRadius };
  }

  /** Rises from 0 to 1 across the surface. */
  private outside(r: number): number {
    return 1 / (1 + Math.exp((this.radius - r) / this.width));
  }

  /** The second derivative of the nuclear potential over the first. */
  private bend(r: number): number {
    return (1 - (1 + this.power) * this.outside(r)) / this.width;
  }
}
