import { CHARGE_SQUARED } from "../../nuclei/constants.ts";
import type { PairForce } from "../../nuclei/forces/types.ts";
import { kernelOf, SPINLESS, type KernelBlock, type Multiplet } from "../jacobi/kernel.ts";
import { centralInteraction, type ForceTerms, type Moments } from "../jacobi/moments.ts";
import { COMPONENTS } from "./spin.ts";

/** Parity ties each entry to the one with both projections reversed. */
const tied = (a: number, b: number): Multiplet["entries"][number] => [
  [a, b, 1],
  [2 - a, 2 - b, (-1) ** (a - b)],
];

export const TRIPLET: Multiplet = {
  rotation(angle) {
    const [c, s] = [Math.cos(angle), Math.sin(angle) / Math.SQRT2];
    return [(1 + c) / 2, -s, (1 - c) / 2, s, c, -s, (1 - c) / 2, s, (1 + c) / 2];
  },
  entries: [tied(0, 0), [[1, 1, 1]], tied(0, 1), tied(1, 0), tied(0, 2)],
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

/**
 * The transform of e²/r up to R, times (1 + sin(π r / 2R))/2 up to 3R, and 0 beyond. With t = ρ R and a = π/2 it is
 * (e² / 2π²ρ²) (1 - a² cos t cos 2t / (a² - t²)), whose poles at t = 0 and t = a cancel.
 */
function screenedCoulomb(rho: number, radius: number): number {
  const [t, a] = [rho * radius, Math.PI / 2];
  const scale = (CHARGE_SQUARED * radius * radius) / (2 * Math.PI ** 2);
  const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);
  if (t < 1) return (scale * ((a * a * (9 * sinc(1.5 * t) ** 2 + sinc(t / 2) ** 2)) / 4 - 1)) / (a * a - t * t);
  return (scale * (1 - (a * a * sinc(a - t) * Math.cos(2 * t)) / (a + t))) / (t * t);
}

export const coulombInteraction = (radius: number): ForceTerms =>
  centralInteraction((rho) => screenedCoulomb(rho, radius), 1 / radius);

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
    const kernel = kernelOf(own, singlet ? SPINLESS : TRIPLET, COMPONENTS.slice(first, first + count), cosines);
    return { first, count, kernel };
  });
}
