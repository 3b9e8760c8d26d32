import type { MomentumFunction, MomentumTerms, PairChannel } from "./types.ts";

const cutoff = (outgoing: number, incoming: number): number => {
  const [a, b] = [outgoing * outgoing, incoming * incoming];
  return Math.exp(-(a * a + b * b) / 2.5 ** 4);
};

const constant =
  (strength: number): MomentumFunction =>
  (outgoing, incoming) =>
    strength * cutoff(outgoing, incoming);

/** A model with all six operators, for tests of few-nucleon codes. It binds the deuteron, and is not fitted to scattering. */
export const soft = ({ isospin }: PairChannel): Required<MomentumTerms> => ({
  central: constant(-2.1),
  spinSpin: constant(0.17),
  spinOrbit: constant(0.1),
  normal: constant(0.02),
  sum: constant(0.03),
  transfer(outgoing, incoming, cosine) {
    const transferSquared = outgoing * outgoing + incoming * incoming - 2 * outgoing * incoming * cosine;
    return (-1.5 * (4 * isospin - 3) * cutoff(outgoing, incoming)) / (transferSquared + 0.49);
  },
});
