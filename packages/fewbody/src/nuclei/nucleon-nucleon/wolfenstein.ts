/*
 * M = a + c (σ₁ + σ₂)·N + m σ₁·N σ₂·N + (g + h) σ₁·P σ₂·P + (g − h) σ₁·K σ₂·K,
 * with the unit vectors N along k × k′, P along k′ + k and K along k′ − k.
 */
import { lazy } from "@kantor/base/public";
import { complex, type Complex } from "@kantor/numerics/public";
import { SCATTERING } from "../../momentum/amplitude/demands.ts";
import { valuesOf, type SampledForce } from "../../momentum/amplitude/kernel.ts";
import type { Rescattering } from "../../momentum/amplitude/stationary.ts";
import {
  combination,
  compose,
  IDENTITY,
  pauli,
  SINGLET,
  spinPair,
  TRIPLET,
  type SpinOperator,
} from "../../momentum/spin/operator.ts";
import { evaluator, spinTrace, type Vector, type Vectors } from "../../momentum/spin/trace.ts";
import { MILLIBARNS } from "../constants.ts";
import { BEAM, DIRECTION_OPERATORS } from "./operators.ts";
import { beamVectors, BLOCKS } from "./sectors.ts";
import type { NucleonObservables } from "./types.ts";

const { modulus, plus, scaled, times } = complex;

/** T in one isospin, in units of ħ²/m. */
export interface IsospinPart {
  readonly isospin: 0 | 1;
  /** The force, with the beam's momentum as number 0. */
  readonly force: SampledForce;
  /** T − V for each of the `BLOCKS`. */
  readonly rescattering: readonly Rescattering[];
}

/** For each operator, its a, c, m, g and h. */
function parameters(operators: readonly SpinOperator[]): (vectors: Vectors) => Complex[] {
  const duals = [
    combination([1 / 4, IDENTITY]),
    combination([1 / 8, pauli(1, "N")], [1 / 8, pauli(2, "N")]),
    combination([1 / 4, spinPair("N")]),
    combination([1 / 8, spinPair("P")], [1 / 8, spinPair("K")]),
    combination([1 / 8, spinPair("P")], [-1 / 8, spinPair("K")]),
  ];
  return evaluator(operators.flatMap((operator) => duals.map((dual) => spinTrace(compose(dual, operator)))));
}

const ofBlocks = lazy(() => parameters(BLOCKS.flatMap(({ operators }) => operators("outAcross"))));
const ofForce = lazy(() =>
  parameters([SINGLET, TRIPLET].flatMap((spin) => DIRECTION_OPERATORS.map((w) => compose(spin, w)))),
);

/** a, c, m, g and h, in fm, of the antisymmetrised M averaged over the isospins, at an angle in radians. */
export function wolfensteinAmplitudes(parts: readonly IsospinPart[], angle: number): Complex[] {
  const unit = (theta: number): Vector => [Math.sin(theta), 0, Math.cos(theta)];
  const frame: Vectors = { N: [0, 1, 0], P: unit(angle / 2), K: unit((angle + Math.PI) / 2) };
  const vectorsAt = (theta: number): Vectors => ({ ...frame, ...beamVectors(unit(theta), BEAM) });
  const [direct, exchanged] = [angle, angle + Math.PI].map(vectorsAt);
  const sums = new Array<Complex>(5).fill([0, 0]);
  const add = (factors: readonly Complex[], traces: readonly Complex[]): void =>
    traces.forEach((trace, at) => (sums[at % 5] = plus(sums[at % 5], times(factors[Math.floor(at / 5)], trace))));
  const x = Math.cos(angle);
  for (const { isospin, force, rescattering } of parts) {
    const rescattered = rescattering.flatMap((sector) => sector.at(x));
    add(rescattered, ofBlocks()(direct));
    for (const side of [1, -1]) {
      const u = valuesOf(force, 0, 0, side * x);
      const share = (spin: number): number => side ** (spin + isospin + 1) / 2;
      const born = [0, 1].flatMap((spin) => Array.from(u, (value): Complex => [share(spin) * value, 0]));
      add(born, ofForce()(side > 0 ? direct : exchanged));
    }
  }
  return sums.map((sum) => scaled(sum, SCATTERING));
}

/** tr M M†/4 in mb/sr, and tr M σ₁·N M† and tr M σ₁·N M† σ₁·N over tr M M†. Where nothing scatters, no spin changes. */
export function observables([a, c, m, g, h]: readonly Complex[]): NucleonObservables {
  const squared = (z: Complex): number => modulus(z) ** 2;
  const [kept, flipped] = [squared(a) + squared(m) + 2 * squared(c), 2 * (squared(g) + squared(h))];
  const all = kept + flipped;
  return {
    crossSection: MILLIBARNS * all,
    analyzingPower: all && (2 * times([c[0], -c[1]], plus(a, m))[0]) / all,
    depolarization: all ? (kept - flipped) / all : 1,
    amplitudes: { a, c, m, g, h },
  };
}
