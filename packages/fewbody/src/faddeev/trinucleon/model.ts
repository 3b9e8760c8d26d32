// ψ = G₀ (V + V₃/3) (1 + P) ψ, for 24 functions of (p, q, x).
import type { PairForce } from "../../nuclei/forces/types.ts";
import type { JacobiGrid } from "../jacobi/grid.ts";
import { blockForce } from "../jacobi/kernel.ts";
import { momentCount, momentsOf, type ForceTerms, type Moments } from "../jacobi/moments.ts";
import { reachOf, type FaddeevModel, type Forces } from "../jacobi/plan.ts";
import type { State } from "../jacobi/search.ts";
import { coulombInteraction, pairBlocks, pairInteraction, withCentral } from "./pair.ts";
import { COMPONENTS, decayOperators, recoupling } from "./spin.ts";
import { threeBodyForce, TURNED_COSINES } from "./three-body.ts";
import type { ThreeNucleonTerm, Trinucleon } from "./types.ts";

/** A system that has passed its checks. */
export interface Setting {
  readonly nuclei: readonly Trinucleon[];
  /** Between a neutron and a proton, for isospin 0 and 1. */
  readonly unlike: readonly PairForce[];
  /** Between the two like nucleons of each nucleus. */
  readonly like: readonly PairForce[];
  readonly kinetic: number;
  /** 0 for no Coulomb force. */
  readonly screening: number;
  readonly threeBody: readonly ThreeNucleonTerm[];
}

/** ⟨Ψ′|O(1)|Ψ⟩ is ⟨ψ′|Σ O|Ψ⟩, which needs no second permutation. */
function betaDecay({ cosines: n, width, size }: JacobiGrid, [triton, helion]: readonly State[]): number[] {
  const count = COMPONENTS.length;
  return decayOperators().map((matrix) => {
    let sum = 0;
    matrix.forEach((entry, at) => {
      if (Math.abs(entry) < 1e-12) return;
      const [row, column] = [Math.floor(at / count) * n, (at % count) * n];
      for (let place = 0; place < size; place += width) {
        for (let j = place; j < place + n; j++) {
          sum += entry * helion.component[row + j] * triton.whole[column + j];
          sum += entry * helion.whole[row + j] * triton.component[column + j];
        }
      }
    });
    // The mean of two forms, for states with ⟨Ψ|Ψ⟩ = 3.
    return Math.abs(sum) / 6;
  });
}

export function nucleonModel({ nuclei, unlike, like, kinetic, screening, threeBody }: Setting): FaddeevModel {
  const [unlikeTerms, likeTerms] = [unlike, like].map((forces) => forces.map(pairInteraction));
  const momentum = Math.max(...[...unlike, ...like].map((force) => force.momentum));
  const ofPairs = reachOf([...unlikeTerms, ...likeTerms], momentum);
  const shortest = Math.min(...threeBody.map(({ range }) => range));
  return {
    names: nuclei.map((nucleus) => `the ${nucleus}`),
    levels: 7,
    kinetic,
    components: COMPONENTS,
    recoupling,
    reach: (share) => Math.max(ofPairs(share), Math.sqrt(-4 * Math.log(share)) / shortest),
    storage({ p, q, cosines: n }) {
      const turned = q * (n + TURNED_COSINES);
      const factorised = threeBody.length && 6 * threeBody.length * ((p * n) ** 2 + turned ** 2) + 4 * 48 * p * turned;
      return 20 * (2 + nuclei.length) * (p * n) ** 2 + 20 * p * p * momentCount(n) + factorised;
    },
    forces(grid, { cosines, order }) {
      const moments = (interaction: ForceTerms): Moments => momentsOf(interaction, grid.p, momentCount(cosines), order);
      const shared = unlikeTerms.flatMap((interaction, state) => pairBlocks(moments(interaction), state, cosines));
      const third = threeBody.length > 0 ? threeBodyForce(grid, threeBody, order) : undefined;
      return nuclei.map((nucleus, s): Forces => {
        const strong = moments(likeTerms[s]);
        const own =
          nucleus === "helion" && screening > 0 ? withCentral(strong, moments(coulombInteraction(screening))) : strong;
        const blocks = [...shared, ...pairBlocks(own, 2, cosines)];
        const pair = blockForce(grid, "p", blocks);
        if (!third) return { pair };
        return {
          pair,
          all(state, transposed) {
            const added = third(state, transposed);
            return pair(state, transposed).map((entry, i) => entry + added[i]);
          },
        };
      });
    },
    observe: nuclei.length === 2 ? betaDecay : undefined,
  };
}
