import { transferOf } from "../mesh.ts";
import type { Potential } from "../potential/types.ts";
import type { SampledForce } from "./kernel.ts";

/** A force, in units of ħ²/2μ. */
export interface Interaction {
  /** A typical length, and a momentum beyond which it only falls off. */
  readonly range: number;
  readonly momentum: number;
  /** The most momentum that its depth or height gives a wave inside it, and the most radians. */
  readonly inner?: { readonly momentum: number; readonly phase: number };
  between(momenta: ArrayLike<number>): SampledForce;
}

/** The largest √|V| and r √|V|, at radii where the second is above 1. */
function innerWave(at: (r: number) => number, range: number, kinetic: number): Interaction["inner"] {
  const most = { momentum: 0, phase: 0 };
  for (let r = range / 100; r < 4 * range; r *= 1.1) {
    const momentum = Math.sqrt(Math.abs(at(r)) / kinetic);
    if (momentum * r <= 1) continue;
    most.momentum = Math.max(most.momentum, momentum);
    most.phase = Math.max(most.phase, momentum * r);
  }
  return most;
}

/** A force of one operator, from its element between two of the momenta. */
export const scalarForce = (element: (row: number, column: number, cosine: number) => number): SampledForce => ({
  signs: [1],
  sample: (row, column, cosine, target) => void (target[0] = element(row, column, cosine)),
});

/** A potential without spin, as a force with one operator. */
export function scalarInteraction(potential: Potential, kinetic: number): Interaction {
  const { range, momentum } = potential;
  function between(momenta: ArrayLike<number>): SampledForce {
    if (potential.kind === "local")
      return scalarForce((i, j, cosine) => potential.fourier(transferOf(momenta[i], momenta[j], cosine)) / kinetic);
    const matrix = potential.partialWave(0, momenta).map((value) => value / (2 * Math.PI ** 2 * kinetic));
    return scalarForce((i, j) => matrix[i * momenta.length + j]);
  }
  const inner = potential.kind === "local" ? innerWave(potential.at, range, kinetic) : undefined;
  return { range, momentum, inner, between };
}
