/*
 * A local force in momentum space (Veerasamy 2011, chapter 3). With ρ = k′ − k, n = k′ × k and
 * J_a = ∫ v j_a(ρr) (r/ρ)^a r² dr / 2π²:
 *   1 → J₀,   L·S → −i S·n J₁,   L² → 2 k′·k J₁ − n² J₂,   (L·S)² → (k′·k S² − (k·S)(k′·S)) J₁ − (S·n)² J₂,
 *   S₁₂ → (ρ² σ₁·σ₂ − 3 σ₁·ρ σ₂·ρ) J₂ of v/r².
 * J₁ is J₀ of ∫ v s ds from r to ∞, and J₂ is J₀ of ∫ v s (s² − r²)/2 ds, so one transform serves all.
 */
import { Argument, lazy } from "@kantor/base/public";
import { gaussLegendre } from "@kantor/numerics/public";
import { checkLocalPotential } from "../../momentum/potential/check.ts";
import { localPotential } from "../../momentum/potential/local.ts";
import type { LocalPotential } from "../../momentum/potential/types.ts";
import { LOCAL_TERMS, type PairForce } from "./types.ts";

type Transform = (rho: number) => number;

/** ∫ v s^power ds from r to ∞, as a function of r. */
function outerIntegral({ at, edges }: LocalPotential, power: number): (r: number) => number {
  const { points, weights } = gaussLegendre(12);
  const integrand = (s: number): number => at(s) * s ** power;
  const between = (from: number, to: number): number =>
    (to - from) * weights.reduce((total, weight, j) => total + weight * integrand(from + (to - from) * points[j]), 0);
  // Pieces shrink toward 0, where the integrand may be singular.
  const cuts = [...Array.from({ length: 120 }, (_, j) => edges[1] * 1.5 ** (j - 120)), ...edges.slice(1)];
  const beyond = cuts.map(() => 0);
  for (let j = cuts.length - 2; j >= 0; j--) beyond[j] = beyond[j + 1] + between(cuts[j], cuts[j + 1]);
  return (r) => {
    const next = cuts.findIndex((cut) => cut > r);
    return next < 0 ? 0 : next === 0 ? beyond[0] : beyond[next] + between(r, cuts[next]);
  };
}

/** J₁, or J₂, of v r^power. It is made when it is first needed. */
function higherTransform(potential: LocalPotential | undefined, order: 1 | 2, power = 0): Transform {
  if (!potential) return () => 0;
  const transform = lazy(() => {
    const first = outerIntegral(potential, power + 1);
    const third = order === 2 ? outerIntegral(potential, power + 3) : undefined;
    const at = third ? (r: number): number => (third(r) - r * r * first(r)) / 2 : first;
    return localPotential({ at, landmarks: potential.edges.slice(1, -1) }, new Argument(at, ["force"])).fourier;
  });
  return (rho) => transform()(rho);
}

/** Checks `LocalTerms`. */
export function localForce(terms: Argument): PairForce {
  terms.allow(LOCAL_TERMS);
  const potentials = LOCAL_TERMS.map((term) => terms.optional(term) && checkLocalPotential(terms.at(term)));
  const [central, spinSpin, tensor, spinOrbit, ...quadratic] = potentials;
  const [tensor2, ls1] = [higherTransform(tensor, 2, -2), higherTransform(spinOrbit, 1)];
  const [ll1, llSpin1, lsls1] = quadratic.map((potential) => higherTransform(potential, 1));
  const [ll2, llSpin2, lsls2] = quadratic.map((potential) => higherTransform(potential, 2));
  const given = potentials.filter((potential) => potential !== undefined);
  return {
    range: Math.max(0, ...given.map(({ range }) => range)),
    momentum: Math.max(0, ...given.map(({ momentum }) => momentum)),
    coefficients(outgoing, incoming, cosine, target) {
      const product = outgoing * incoming;
      const rho = Math.sqrt((outgoing - incoming) ** 2 + 2 * product * Math.max(0, 1 - cosine));
      const along = product * cosine;
      const normal = product * product * (1 - cosine) * (1 + cosine);
      const [t, first, second] = [tensor2(rho), lsls1(rho), lsls2(rho)];
      target[0] = (central?.fourier(rho) ?? 0) + along * (2 * ll1(rho) + first) - normal * (ll2(rho) + second / 2);
      target[1] =
        (spinSpin?.fourier(rho) ?? 0) + rho * rho * t + along * (2 * llSpin1(rho) + first / 2) - normal * llSpin2(rho);
      target[2] = first / 4 - ls1(rho) / 2;
      target[3] = -second / 2;
      target[4] = -first / 8;
      target[5] = first / 8 - 3 * t;
    },
  };
}
