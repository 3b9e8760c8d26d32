import { InputError, range, type Argument } from "@kantor/base/public";
import { solveEigen, type EigenOptions, type EigenResult } from "@kantor/solver/public";
import { checkRadial } from "../../momentum/potential/check.ts";
import { localPotential } from "../../momentum/potential/local.ts";
import type { LocalPotential } from "../../momentum/potential/types.ts";

/** The force between two of the bosons. */
export interface Pair {
  readonly kinetic: number;
  at(r: number): number;
  /** Where V or its slope may jump. */
  readonly jumps: readonly number[];
  /** V is smooth on the scale of the gaps between these, which ascend. */
  readonly edges: readonly number[];
  /** V is negligible beyond this distance, which may be infinite. */
  readonly reach: number;
  /** Below this distance the force is weak beside the kinetic energy. */
  readonly inner: number;
  /** No level is sought whose pairs lie further apart than this. */
  readonly outer: number;
  readonly confines: boolean;
}

/** The S levels of one pair. */
export function pairLevels(pair: Pick<Pair, "kinetic" | "at" | "jumps">, options: EigenOptions): EigenResult {
  const equation = { stiffness: pair.kinetic, potential: ([r]: readonly number[]) => pair.at(r) };
  return solveEigen({ r: [0, Infinity] }, equation, { landmarks: [pair.jumps], ...options });
}

/** Takes the potentials of short range that the other few-body solvers take, and also those with a long tail. */
export function checkPair(argument: Argument, kinetic: number, bosons: number): Pair {
  const radial = checkRadial(argument);
  const { at, landmarks } = radial;
  let local: LocalPotential | undefined;
  try {
    local = localPotential(radial, argument);
  } catch (error) {
    // All faults but a long tail are met again below.
    if (!(error instanceof InputError)) throw error;
  }
  const strength = (r: number): number => (r * r * Math.abs(at(r))) / kinetic;
  const radii = range(600).map((j) => 2 ** ((j + 0.37) / 4 - 75));
  const strong = radii.find((r) => r > (local?.range ?? Infinity) || strength(r) > 0.1 / bosons) ?? 1;
  if (!local && (strong === radii[0] || strength(strong / 2 ** 20) > strength(strong / 2 ** 18) / 2)) {
    argument.fail(
      `${argument.name} is as singular as 1/r^2 at r = 0, or more so, which the potential harmonics cannot take. Give the core a finite height.`,
    );
  }
  const inner = Math.min(strong, ...landmarks, ...(local?.jumps ?? []));
  if (local) {
    const { jumps, edges, reach } = local;
    return { kinetic, at, jumps, edges, reach: reach(), inner, outer: 100 * reach(1e-2), confines: false };
  }
  const outer = 1e4 * Math.max(inner, ...landmarks);
  const [far, further] = [at(outer), at(100 * outer)];
  const confines = further - far > 0.1 * Math.abs(far - at(outer / 100)) && further > 0;
  if (!confines && !(Math.abs(further) <= 0.5 * Math.abs(far))) {
    argument.fail(
      `${argument.name} must vanish at large r or grow without bound, but it is ${Number(further.toPrecision(6))} at r = ${(100 * outer).toPrecision(2)}. Subtract its limit, if it has one.`,
    );
  }
  const edges = [...range(60).map((j) => inner * 1.5 ** (j - 8)), ...landmarks].sort((a, b) => a - b);
  return { kinetic, at, jumps: landmarks, edges, reach: Infinity, inner, outer, confines };
}
