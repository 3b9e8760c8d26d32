import { range, sum } from "@kantor/base/public";
import { clebschGordan } from "@kantor/numerics/public";
import { matrixOf } from "../../dense.ts";
import type { OpticalModel } from "./check.ts";
import type { OpticalChannel, OpticalWave } from "./types.ts";

/** The angular momenta from a to b in steps of 1. */
export const unitSteps = (a: number, b: number): number[] => range(b - a + 1).map((k) => a + k);

/** The channels |(l s) j, I; J> of one total spin and parity, the elastic one first. */
export interface SpinBlock extends Pick<OpticalWave, "spin" | "parity" | "channels"> {
  /** The matrix of P_λ(r̂ · axis of the rotor), for λ = 2, 4, ... */
  readonly couplings: readonly Float64Array[];
}

/** With both spins projected on r̂, the orbit has none, and P_λ acts on the rotor alone. */
function couplingsOf(model: OpticalModel, J: number, channels: readonly OpticalChannel[]): Float64Array[] {
  const { spin: s, levels } = model;
  const top = 2 * (levels.length - 1);
  const projections = unitSteps(-s, s).flatMap((sigma) => unitSteps(-top, top).map((m) => [sigma, m]));
  const amplitudes = channels.map(({ targetSpin: I, l, j }) =>
    projections.map(
      ([sigma, m]) =>
        Math.sqrt((2 * l + 1) / (2 * J + 1)) * clebschGordan(l, 0, s, sigma, j) * clebschGordan(j, sigma, I, m, J),
    ),
  );
  return range(top).map((n) => {
    const lambda = 2 * n + 2;
    const rotor = (I: number, K: number, m: number): number =>
      Math.sqrt((2 * K + 1) / (2 * I + 1)) * clebschGordan(K, m, lambda, 0, I) * clebschGordan(K, 0, lambda, 0, I);
    const table = levels.map((_, a) => levels.map((_, b) => projections.map(([, m]) => rotor(2 * a, 2 * b, m))));
    return matrixOf(channels.length, channels.length, (a, b) => {
      const elements = table[channels[a].targetSpin / 2][channels[b].targetSpin / 2];
      return sum(elements.map((x, k) => amplitudes[a][k] * x * amplitudes[b][k]));
    });
  });
}

/** The blocks of the total spin J that the ground state can enter: one for each l. */
export function blocksOf(model: OpticalModel, J: number): SpinBlock[] {
  const { spin: s, levels } = model;
  return unitSteps(J - s, J + s).map((entrance) => {
    const channels = levels.flatMap((_, n) =>
      unitSteps(Math.abs(J - 2 * n), J + 2 * n).flatMap((j) =>
        unitSteps(j - s, j + s).flatMap((l) => ((l + entrance) % 2 ? [] : [{ targetSpin: 2 * n, l, j }])),
      ),
    );
    return { spin: J, parity: entrance % 2 ? -1 : 1, channels, couplings: couplingsOf(model, J, channels) };
  });
}
