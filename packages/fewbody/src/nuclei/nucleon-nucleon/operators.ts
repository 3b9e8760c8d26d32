/*
 * The force in operators of directions alone, so that spin traces need not be taken again for each size of the momenta.
 * The vectors are the unit vectors "out" and "in", and "normal" = out × in.
 */
import { Argument } from "@kantor/base/public";
import type { Interaction } from "../../momentum/amplitude/interaction.ts";
import type { SampledForce } from "../../momentum/amplitude/kernel.ts";
import { checkKinetic } from "../../momentum/potential/check.ts";
import {
  combination,
  IDENTITY,
  SPIN_SPIN,
  spinOrbit,
  spinPair,
  type SpinOperator,
} from "../../momentum/spin/operator.ts";
import { cross, type Vector, type Vectors } from "../../momentum/spin/trace.ts";
import { checkForce, NUCLEON_KINETIC } from "../forces/check.ts";
import type { PairForce } from "../forces/types.ts";

export const DIRECTION_OPERATORS: readonly SpinOperator[] = [
  IDENTITY,
  SPIN_SPIN,
  spinOrbit("normal"),
  spinPair("normal"),
  combination([1, spinPair("out")], [1, spinPair("in")]),
  combination([1, spinPair("out")], [-1, spinPair("in")]),
  combination([1, spinPair("out", "in")], [1, spinPair("in", "out")]),
];

export const BEAM: Vector = [0, 0, 1];

/** The unit vector in the plane of x and z with this cosine to the beam. */
export const directionAt = (x: number): Vector => [Math.sqrt((1 - x) * (1 + x)), 0, x];

export const directionVectors = (outgoing: Vector, incoming: Vector): Vectors => ({
  out: outgoing,
  in: incoming,
  normal: cross(outgoing, incoming),
});

/** The factors of `DIRECTION_OPERATORS` between these momenta, in units of `kinetic`. */
function sampleForce(force: PairForce, momenta: ArrayLike<number>, kinetic: number): SampledForce {
  const v = new Float64Array(6);
  return {
    signs: [1, 1, 1, 1, 1, -1, 1],
    sample(row, column, cosine, target) {
      const a = momenta[row];
      const b = momenta[column];
      force.coefficients(a, b, cosine, v);
      target[0] = v[0];
      target[1] = v[1];
      target[2] = v[2] * a * b;
      target[3] = v[3] * (a * b) ** 2;
      target[4] = ((v[4] + v[5]) * (a * a + b * b)) / 2;
      target[5] = ((v[4] + v[5]) * (a * a - b * b)) / 2;
      target[6] = (v[4] - v[5]) * a * b;
      for (let c = 0; c < 7; c++) target[c] /= kinetic;
    },
  };
}

/** Checks a `NucleonSystem`, and gives its force in each of the isospins. */
export function checkNucleons(
  system: unknown,
  isospins: readonly (0 | 1)[],
): { kinetic: number; interactions: Interaction[] } {
  const given = new Argument(system).allow(["force", "kinetic"]);
  const kinetic = checkKinetic(given, NUCLEON_KINETIC);
  const forces = isospins.map((isospin) => checkForce(given.at("force"), { pair: "np", isospin }));
  const interactions = forces.map((force): Interaction => {
    const { range, momentum } = force;
    return { range, momentum, between: (momenta) => sampleForce(force, momenta, kinetic) };
  });
  return { kinetic, interactions };
}
