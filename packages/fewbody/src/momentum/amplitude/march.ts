/*
 * i dψ/dt = H ψ + D with linear elements in time. A step multiplies a wave of energy E by exp(-iθ), θ = 2 arctan(E h/2),
 * so the march is the exact motion under a rising function of H. That has the same scattering matrix as H itself
 * (the invariance principle of wave operators): the size h of the step puts no error into the amplitudes.
 */
import { factorizeDense, type ComplexMatrix } from "@kantor/linalg/public";

/** exp(-width² (p - momentum)²/2), with the time step that suits it. Energies are p², counted from the packet's own. */
export class Packet {
  readonly momentum: number;
  readonly width: number;
  /** Half the range of momenta that is kept. */
  readonly spread: number;
  readonly step: number;

  /** The packet is cut where it has fallen by exp(-depth), or else near p = 0. */
  constructor(momentum: number, width: number, depth: number) {
    [this.momentum, this.width] = [momentum, width];
    this.spread = Math.min(Math.sqrt(2 * depth) / width, 0.85 * momentum);
    this.step = 0.6 / (momentum * this.spread);
  }

  /** Of the panels below and across its momenta. */
  get edges(): number[] {
    return [0, this.momentum - this.spread, this.momentum + this.spread];
  }

  amplitude(p: number): number {
    return Math.exp(-((this.width * (p - this.momentum)) ** 2) / 2);
  }

  /** θ */
  turn(p: number): number {
    return 2 * Math.atan((this.step * (p * p - this.momentum ** 2)) / 2);
  }

  /** dθ/dp, the distance covered in a step. */
  speed(p: number): number {
    return 2 * this.step * p * Math.cos(this.turn(p) / 2) ** 2;
  }

  /** The momenta of the packet, each with the distance at which its own share has fallen to the cut. */
  private tails(): [p: number, distance: number][] {
    return Array.from({ length: 21 }, (_, j) => j / 10 - 1).map((t) => [
      this.momentum + t * this.spread,
      this.width ** 2 * this.spread * Math.sqrt(1 - t * t),
    ]);
  }

  /** The steps after which all of it is further than `reach` from the centre. */
  stepsToLeave(reach: number): number {
    return Math.ceil(Math.max(...this.tails().map(([p, tail]) => (reach + tail) / this.speed(p))));
  }

  /** How far its front has come after so many steps. */
  front(steps: number): number {
    return Math.max(...this.tails().map(([p, tail]) => steps * this.speed(p) + tail));
  }
}

/** Advances `state` by one step, in place, and gives its value at the middle of the step. A column is one state. */
export type Stepper = (state: ComplexMatrix, driving?: ComplexMatrix) => ComplexMatrix;

/** One LU serves all steps. H is overwritten. */
export function stepper({ rows: n, re, im }: ComplexMatrix, step: number): Stepper {
  // 1 + i h H/2, whose real part comes from the imaginary part of H.
  for (let at = 0; at < n * n; at++) {
    im[at] = Number(at % (n + 1) === 0) - (step / 2) * im[at];
    re[at] *= step / 2;
  }
  const factors = factorizeDense(n, im, re);
  return (state, driving) => {
    const middle = {
      ...state,
      re: state.re.map((value, i) => value + (step / 2) * (driving?.im[i] ?? 0)),
      im: state.im.map((value, i) => value - (step / 2) * (driving?.re[i] ?? 0)),
    };
    factors.solve(middle.re, state.columns, middle.im);
    for (let i = 0; i < state.re.length; i++) {
      state.re[i] = 2 * middle.re[i] - state.re[i];
      state.im[i] = 2 * middle.im[i] - state.im[i];
    }
    return middle;
  };
}
