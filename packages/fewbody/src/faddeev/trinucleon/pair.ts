import type { PairForce } from "../../nuclei/forces/types.ts";
import { kernelOf, SPINLESS, type KernelBlock, type Multiplet } from "../jacobi/kernel.ts";
import type { ForceTerms, Moments } from "../jacobi/moments.ts";
import { COMPONENTS } from "./spin.ts";

export const TRIPLET: Multiplet = {
  rotation(angle) {
    const [c, s] = [Math.cos(angle), Math.sin(angle) / Math.SQRT2];
    return [(1 + c) / 2, -s, (1 - c) / 2, s, c, -s, (1 - c) / 2, s, (1 + c) / 2];
  },
  // Parity ties each entry to the one with both projections reversed.
  entries: [
    [0, 0],
    [1, 1],
    [0, 1],
    [1, 0],
    [0, 2],
  ].map(([a, b]) =>
    a * b === 1
      ? [[a, b, 1]]
      : [
          [a, b, 1],
          [2 - a, 2 - b, (-1) ** (a - b)],
        ],
  ),
};

/** The singlet term of a force, and then those of `TRIPLET`. */
export function pairInteraction(force: PairForce): ForceTerms {
  const v = new Float64Array(6);
  return {
    terms: 6,
    width: 0.7 / force.range,
    at(outgoing, incoming, cosine, target) {
      force.coefficients(outgoing, incoming, cosine, v);
      // With k′ along z, k is (x, 0, z), and k′ × k is along y.
      const squared = (1 - cosine) * (1 + cosine);
      const [xx, z] = [incoming * incoming * squared, incoming * cosine];
      const normal = v[3] * outgoing * outgoing * xx;
      const across = (v[4] + v[5]) * xx;
      const along = v[4] * (outgoing + z) ** 2 + v[5] * (outgoing - z) ** 2;
      const mixed = Math.SQRT2 * incoming * squared * (v[4] * (outgoing + z) - v[5] * (outgoing - z));
      const orbit = Math.SQRT2 * incoming * squared * v[2] * outgoing;
      target[0] = v[0] - 3 * v[1] - normal - across - along;
      target[1] = v[0] + v[1] + along;
      target[2] = v[0] + v[1] + normal + across - along;
      target[3] = mixed + orbit;
      target[4] = mixed - orbit;
      target[5] = (across - normal) * squared;
    },
  };
}

/** With a force that does not depend on spin. */
export const withCentral = (moments: Moments, central: Moments): Moments => ({
  ...moments,
  terms: moments.terms.map((term, t) => (t < 3 ? term.map((entry, at) => entry + central.terms[0][at]) : term)),
});

/** The force in one isospin state. It keeps the spin of nucleon 1 along q, and the spin of the pair. */
export function pairBlocks(moments: Moments, isospinState: number, cosines: number): KernelBlock[] {
  return [0, 1, 4, 5].map((offset) => {
    const first = 8 * isospinState + offset;
    const singlet = offset % 4 === 0;
    const count = singlet ? 1 : 3;
    const own = { ...moments, terms: singlet ? moments.terms.slice(0, 1) : moments.terms.slice(1) };
    return {
      first,
      count,
      kernel: kernelOf(own, singlet ? SPINLESS : TRIPLET, COMPONENTS.slice(first, first + count), cosines),
    };
  });
}
