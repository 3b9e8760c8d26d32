import { complex, coulombWaves, decayingWave, type Complex } from "@kantor/numerics/public";

/** A channel far from the nucleus. */
export interface Motion {
  /** The momentum, or the rate of decay. */
  readonly k: number;
  /** The Sommerfeld parameter. */
  readonly eta: number;
  readonly isOpen: boolean;
}

/**
 * u′/u of the outgoing wave u = G + iF, with 1/u; in a closed channel, of the wave that decays. By the Wronskian, the
 * imaginary part of the ratio is k/|u|², which keeps its digits under the barrier.
 */
export function outgoingWave({ k, eta, isOpen }: Motion, l: number, r: number): { ratio: Complex; inverse?: Complex } {
  if (!isOpen) {
    const { value, slope } = decayingWave(l, eta, k * r);
    return { ratio: [(k * slope) / value, 0] };
  }
  const { regular, irregular, regularSlope, irregularSlope, exponent } = coulombWaves(l, eta, k * r);
  const small = Math.exp(-2 * exponent);
  const norm = irregular ** 2 + (small * regular) ** 2;
  return {
    ratio: [(k * (irregular * irregularSlope + small ** 2 * regular * regularSlope)) / norm, (k * small) / norm],
    inverse: complex.over([Math.exp(-exponent), 0], [irregular, small * regular]),
  };
}
