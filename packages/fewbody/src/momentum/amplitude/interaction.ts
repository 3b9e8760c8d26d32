import type { Potential } from "../potential/types.ts";
import type { Interaction } from "./plan.ts";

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

/** A potential without spin, as a force with one operator. */
export function scalarInteraction(potential: Potential, kinetic: number): Interaction {
  const { range, momentum } = potential;
  if (potential.kind === "separable") {
    return {
      range,
      momentum,
      between(momenta) {
        const matrix = potential.partialWave(0, momenta).map((value) => value / (2 * Math.PI ** 2 * kinetic));
        return {
          signs: [1],
          sample: (row, column, _, target) => void (target[0] = matrix[row * momenta.length + column]),
        };
      },
    };
  }
  return {
    range,
    momentum,
    inner: innerWave(potential.at, range, kinetic),
    between: (momenta) => ({
      signs: [1],
      sample(row, column, cosine, target) {
        const a = momenta[row];
        const b = momenta[column];
        target[0] = potential.fourier(Math.sqrt((a - b) ** 2 + 2 * a * b * (1 - cosine))) / kinetic;
      },
    }),
  };
}
