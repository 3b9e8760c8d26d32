import { sum } from "@kantor/base/public";
import type { Motion } from "../outgoing.ts";
import type { OpticalModel, Term } from "./check.ts";
import { stretchRange } from "./potential.ts";

/** At a laboratory energy, with the target in a level. */
export function motion(model: OpticalModel, energy: number, targetSpin: number): Motion {
  const left = energy * model.share - model.levels[targetSpin / 2];
  const k = Math.sqrt(Math.abs(left) / model.kinetic);
  return { k, eta: model.coulomb / (2 * model.kinetic * k), isOpen: left > 0 };
}

/** The spins of the target's levels that a laboratory energy can reach. */
export const openSpins = (model: OpticalModel, energy: number): number[] =>
  model.levels.map((_, n) => 2 * n).filter((spin) => motion(model, energy, spin).isOpen);

export interface OpticalDiscretisation {
  readonly edges: readonly number[];
  readonly degree: number;
  /** Points of the rule that projects the deformed shape. */
  readonly cosines: number;
  readonly highestSpin: number;
}

/**
 * Discretisations for the potential at some energies, of which the first is the one asked for. A Woods-Saxon shape has
 * poles π diffusenesses from its edge, so cells are short there. They also resolve waves of the momentum `fastest`.
 */
export function planner(
  model: OpticalModel,
  energies: readonly number[],
  tolerance: number,
  fastest = 0,
): (level: number) => OpticalDiscretisation {
  const { kinetic, share, chargeRadius, levels, deformations } = model;
  const [least, most] = stretchRange(model);
  const terms = energies.flatMap(model.termsAt);
  const depth = sum(terms.map((term) => Math.abs(term.depth))) / energies.length;
  const longest = 5 / (fastest + Math.sqrt((Math.max(share * Math.max(...energies), ...levels) + depth) / kinetic));
  const lengthFor = ({ radius, diffuseness }: Term, r: number): number =>
    Math.hypot(3.5 * diffuseness, 0.5 * Math.max(0, least * radius - r, r - most * radius));
  const lengthAt = (r: number): number => Math.min(longest, ...terms.map((term) => lengthFor(term, r)));
  const digits = -Math.log10(tolerance);
  const swing = Math.max(...terms.map(({ radius, diffuseness }) => ((most - least) * radius) / diffuseness));

  return (level) => {
    const falls = 2.3 * digits + 7 + 2.5 * level;
    const ends = terms.map(({ radius, diffuseness }) => most * radius + falls * diffuseness);
    const reach = Math.max(chargeRadius, ...ends);
    const edges = [0];
    for (let r = 0; r < reach; edges.push(r)) {
      // The potential bends at the edge of the charge.
      const next = r + lengthAt(r);
      r = r < chargeRadius && next + 0.2 * lengthAt(r) > chargeRadius ? chargeRadius : next;
    }
    return {
      edges,
      degree: Math.max(5, Math.ceil(0.8 * digits) + 2) + 2 * level,
      cosines: Math.ceil((6 + 2 * levels.length + 2 * deformations.length + swing) * (digits / 6 + 0.3 * (level + 1))),
      highestSpin: model.spin + Math.ceil(motion(model, energies[0], 0).k * reach) + 2 + level,
    };
  };
}
