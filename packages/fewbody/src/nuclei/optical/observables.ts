import { sum } from "@kantor/base/public";
import { clebschGordan, complex, coulombPhase, sphericalHarmonics, type Complex } from "@kantor/numerics/public";
import { MILLIBARNS } from "../constants.ts";
import { unitSteps } from "./blocks.ts";
import type { OpticalModel } from "./check.ts";
import { motion, openSpins } from "./plan.ts";
import type { OpticalResult, OpticalWave } from "./types.ts";

const { plus, polar, scaled, times, modulus } = complex;

/** S = 1 - 2iT between the open channels of one total spin and parity. */
export interface PartialWave extends Omit<OpticalWave, "S" | "error"> {
  readonly T: Complex[][];
  /** (1 - |S|²)/4 of the elastic channel. */
  readonly loss: number;
}

/**
 * The amplitude from the spin projection σ to σ′, with the target left in |I m>, is Σ c Y_l′m′(θ, 0) with m′ = σ - σ′ - m and
 * c = -√(4π(2l + 1)) i^(l - l′) exp(i σ_l + i σ_l′) T / k <l 0 s σ|J σ> <l′ m′ s σ′|j′> <j′ I m|J σ>.
 */
export function angularObservables(
  model: OpticalModel,
  energy: number,
  partials: readonly PartialWave[],
): OpticalResult["at"] {
  const s = model.spin;
  const { k, eta } = motion(model, energy, 0);
  const highest = Math.max(...partials.at(-1)!.channels.map(({ l }) => l)) + 1;

  function series(I: number, m: number, to: number, from: number): Complex[] {
    const coefficients = new Array<Complex>(highest + 1).fill([0, 0]);
    const [orbit, etaOut] = [from - to - m, motion(model, energy, I).eta];
    for (const { spin: J, channels, T } of partials) {
      const entrance = channels[0].l;
      const size = (-Math.sqrt(4 * Math.PI * (2 * entrance + 1)) / k) * clebschGordan(entrance, 0, s, from, J);
      channels.forEach(({ targetSpin, l, j }, c) => {
        if (targetSpin !== I) return;
        const weight = clebschGordan(l, orbit, s, to, j) * clebschGordan(j, orbit + to, I, m, J);
        const sign = (entrance - l) % 4 === 0 ? 1 : -1;
        const factor = polar(sign * size * weight, coulombPhase(entrance, eta) + coulombPhase(l, etaOut));
        coefficients[l] = plus(coefficients[l], times(factor, T[c][0]));
      });
    }
    return coefficients;
  }

  const levels = openSpins(model, energy).map((I) =>
    unitSteps(-I, I).flatMap((m) =>
      unitSteps(-s, s).map((to) =>
        unitSteps(-s, s).map((from) => ({
          orbit: from - to - m,
          isRutherford: eta > 0 && I === 0 && from === to,
          coefficients: series(I, m, to, from),
        })),
      ),
    ),
  );

  return (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    const half = Math.sin(angle / 2) ** 2;
    const rutherford = polar(-eta / (2 * k * half), 2 * coulombPhase(0, eta) - eta * Math.log(half));
    return levels.map((outcomes) => {
      const amplitudes = outcomes.map((entries) =>
        entries.map(({ orbit, isRutherford, coefficients }) => {
          const y = sphericalHarmonics(highest, orbit, angle);
          return coefficients.reduce((f, c, l) => plus(f, scaled(c, y[l])), isRutherford ? rutherford : [0, 0]);
        }),
      );
      const squares = sum(amplitudes.flat().map((f) => modulus(f) ** 2));
      // Tr M σ_y M†, with y along k × k′.
      const turned = s === 0 ? 0 : 2 * sum(amplitudes.map(([down, up]) => up[1] * down[0] - up[0] * down[1]));
      return { crossSection: (MILLIBARNS * squares) / (2 * s + 1), analyzingPower: turned && turned / squares };
    });
  };
}

/** In mb. With a Coulomb force, `elastic` leaves that out and is no observable. */
export function integratedCrossSections(
  model: OpticalModel,
  energy: number,
  partials: readonly PartialWave[],
): { reaction: number; elastic: number } {
  const unit = (4 * Math.PI * MILLIBARNS) / motion(model, energy, 0).k ** 2 / (2 * model.spin + 1);
  const total = (part: (wave: PartialWave) => number): number =>
    unit * sum(partials.map((wave) => (2 * wave.spin + 1) * part(wave)));
  return { reaction: total(({ loss }) => loss), elastic: total(({ T }) => modulus(T[0][0]) ** 2) };
}
