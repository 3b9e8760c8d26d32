import { range } from "@kantor/base/public";
import { multiply, solveDense, symmetricEigen } from "@kantor/linalg/public";
import { outgoingWave } from "../../outgoing.ts";
import type { FusionModel } from "../model/model.ts";

/** The local channels at the inner radius: the eigenvalues of W with the centrifugal term, and a vector in each row. */
export interface InnerChannels {
  readonly values: Float64Array;
  readonly vectors: Float64Array;
}

export function innerChannels(n: number, matrix: Float64Array, centrifugal: number, isCoupled: boolean): InnerChannels {
  const kept = isCoupled ? matrix : matrix.map((entry, at) => (at % (n + 1) ? 0 : entry));
  const { values, vectors } = symmetricEigen(n, kept);
  return { values: values.map((value) => value + centrifugal), vectors };
}

/** u'/u = real + i imaginary in each channel. */
export interface Impedance {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Nearer to its threshold than this Sommerfeld parameter, a channel is taken as just closed: no wave can tell. */
const LARGEST_ETA = 1e5;

/**
 * The waves beyond the matching radius, by l. There only the diagonal of the coupling is kept, at its value at that radius.
 * `energy` is scale E, and `edge` the model's matrix there.
 */
export function outgoingWaves(model: FusionModel, edge: Float64Array, energy: number): (l: number) => Impedance {
  const { bare, channels, matchingRadius: radius } = model;
  // In each channel, u'' = (l (l + 1) / r^2 + 2 charge / r - squared) u.
  const charge = (bare.scale * bare.coulomb) / 2;
  const least = (charge / LARGEST_ETA) ** 2;
  const squares = range(channels)
    .map((i) => energy - edge[i * channels + i] + bare.scale * bare.at(radius, 0))
    .map((squared) => (Math.abs(squared) < least ? -least : squared));
  const lowest = squares.map((squared) => {
    const k = Math.sqrt(Math.abs(squared));
    return outgoingWave({ k, eta: charge / k, isOpen: squared > 0 }, 0, radius).ratio;
  });
  // The recurrence in l is stable upward, and keeps the relative accuracy of the imaginary part.
  return (l) => {
    const [real, imaginary] = [new Float64Array(channels), new Float64Array(channels)];
    lowest.forEach(([re, im], i) => {
      for (let order = 1; order <= l; order++) {
        const ladder = order / radius + charge / order;
        const gap = ladder - re;
        const factor = (squares[i] + (charge / order) ** 2) / (gap * gap + im * im);
        re = factor * gap - ladder;
        im *= factor;
      }
      real[i] = re;
      imaginary[i] = im;
    });
    return { real, imaginary };
  };
}

/**
 * A basis of the n solutions that obey the inner condition, on its way out. A solution is a row, and the imaginary
 * parts of all rows follow the real parts.
 */
export class Waves {
  /** Values, then slopes. */
  private state: Float64Array;
  private spare: Float64Array;
  /** The amplitudes of unit flux with which each solution leaves through the open inner channels. */
  private readonly absorbed: Float64Array;
  private open = 0;
  private readonly matrix: Float64Array;
  private readonly right: Float64Array;

  constructor(private readonly n: number) {
    [this.state, this.spare, this.matrix, this.right] = [0, 1, 2, 3].map(() => new Float64Array(4 * n * n));
    this.absorbed = new Float64Array(2 * n * n);
  }

  /** Each solution is one local channel, with u' = -i K u. */
  start({ values, vectors }: InnerChannels, energy: number): void {
    const { n, state, absorbed } = this;
    const open = (this.open = values.filter((value) => value < energy).length);
    state.fill(0);
    absorbed.fill(0);
    for (let m = 0; m < n; m++) {
      const momentum = Math.sqrt(Math.abs(energy - values[m]));
      const [row, slope] = m < open ? [n + m, -momentum] : [m, momentum];
      for (let i = 0; i < n; i++) {
        state[2 * n * m + i] = vectors[m * n + i];
        state[2 * n * row + n + i] = slope * vectors[m * n + i];
      }
      if (m < open) absorbed[m * open + m] = Math.sqrt(momentum);
    }
  }

  cross(transfer: Float64Array): void {
    multiply(2 * this.n, 2 * this.n, 2 * this.n, this.state, transfer, this.spare);
    [this.state, this.spare] = [this.spare, this.state];
  }

  /** Changes to the basis with u' - z u = 1. As all flux runs inward, there is one whenever Im z > 0. */
  normalise(z: Impedance): void {
    const { n, state, absorbed, open } = this;
    const solved = this.divide(z, n);
    const width = n + open;
    for (let row = 0; row < 2 * n; row++) {
      const [other, sign] = row < n ? [row + n, -1] : [row - n, 1];
      for (let i = 0; i < n; i++) {
        const value = (state[2 * n * row + i] = solved[row * width + i]);
        state[2 * n * row + n + i] = z.real[i] * value + sign * z.imaginary[i] * solved[other * width + i];
      }
      if (row < n) state[2 * n * row + n + row] += 1;
      for (let m = 0; m < open; m++) absorbed[row * open + m] = solved[row * width + n + m];
    }
  }

  /**
   * The flux absorbed for a unit flux in the entrance, where z is that of the outgoing waves. By the Wronskian the
   * incoming wave makes |u' - z u|^2 = 4 Im z. Nothing is subtracted, so the smallest probabilities keep their digits.
   */
  penetrability(z: Impedance): number {
    const { n, open } = this;
    const solved = this.divide(z, 0);
    let flux = 0;
    for (let m = 0; m < open; m++) flux += solved[m] ** 2 + solved[n * open + m] ** 2;
    return 4 * z.imaginary[0] * flux;
  }

  /** The inverse of u' - z u times the first `kept` columns of the state and the absorbed amplitudes. */
  private divide({ real, imaginary }: Impedance, kept: number): Float64Array {
    const { n, state, absorbed, open, matrix, right } = this;
    for (let m = 0; m < n; m++) {
      for (let i = 0, re = 2 * n * m, im = 2 * n * (n + m); i < n; i++, re++, im++) {
        matrix[re] = matrix[im + n] = state[re + n] - real[i] * state[re] + imaginary[i] * state[im];
        matrix[im] = state[im + n] - real[i] * state[im] - imaginary[i] * state[re];
        matrix[re + n] = -matrix[im];
      }
    }
    for (let row = 0, at = 0; row < 2 * n; row++) {
      for (let i = 0; i < kept; i++) right[at++] = state[2 * n * row + i];
      for (let m = 0; m < open; m++) right[at++] = absorbed[row * open + m];
    }
    return solveDense(2 * n, matrix, right, kept + open);
  }
}
