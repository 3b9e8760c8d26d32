import { scaleComplex, splitComplex } from "@kantor/linalg";
import { distance, minus, modulus, over, plus, power, times, type Complex } from "@kantor/numerics";
import { applyTerm, jetsOf } from "../cell/action.ts";
import { cellIntegrals, type CellIntegral, type DiscreteProblem } from "../cell/discrete.ts";
import { pullBack } from "../cell/pullback.ts";
import type { DofMap } from "../dofs/dof-map.ts";
import { cellCoefficients, type Vector } from "../dofs/vectors.ts";
import { decayOf, highestModes, safetyFactor } from "./modes.ts";
import { QUADRATURE_SAFETY } from "./rayleigh.ts";
import { remoteness } from "./round-off.ts";

/** A state with ∫ w u² = 1 and its value a(u, u), whose error is of second order in that of the state. */
export interface ComplexQuotient {
  readonly value: Complex;
  readonly vector: Vector;
  /** Algebraic and round-off errors, which no refinement removes. */
  readonly noise: number;
  /** The error of each cell, and the rate at which it falls with the degree. */
  readonly errors: Float64Array;
  readonly decays: Float64Array;
}

type ComplexEigenpair = { value: Complex; vector: Float64Array };

interface Integral {
  readonly sum: Complex;
  /** The same with no cancellation between points or channels. */
  readonly magnitude: number;
}

/** A form between a function on a cell and itself, with no complex conjugate. */
function bilinear(space: DofMap, integrals: readonly CellIntegral[], coefficients: Float64Array): Integral {
  const n = space.channels;
  let [real, imaginary, magnitude] = [0, 0, 0];
  for (const integral of integrals) {
    const { count } = integral.basis;
    const jets = jetsOf(integral, coefficients);
    for (const term of integral.terms) {
      const left = jets(term.test);
      const right = applyTerm(term, jets(term.trial), count, 2 * n, space);
      for (let q = 0; q < count; q++) {
        for (let at = 2 * n * q, end = at + n; at < end; at++) {
          const re = left[at] * right[at] - left[at + n] * right[at + n];
          const im = left[at] * right[at + n] + left[at + n] * right[at];
          real += re;
          imaginary += im;
          magnitude += Math.abs(re) + Math.abs(im);
        }
      }
    }
  }
  return { sum: [real, imaginary], magnitude };
}

/**
 * The generalised Rayleigh quotients of eigenvectors of a complex symmetric problem. Errors are estimated as for real
 * eigenvalues, but in magnitudes, and relative to ∫ w u², which is small where a resonance is ill-conditioned.
 */
export function complexQuotients(discrete: DiscreteProblem, pairs: readonly ComplexEigenpair[]): ComplexQuotient[] {
  const values = pairs.map(({ value }) => value);
  const { space, operator } = discrete;
  const cells = space.mesh.cellCount;
  const states = pairs.map(({ vector: x }) => ({
    vector: { parts: [x.subarray(0, x.length / 2), x.subarray(x.length / 2)] },
    excess: [0, 0] as Complex,
    plainExcess: [0, 0] as Complex,
    mass: [0, 0] as Complex,
    variance: 0,
    errors: new Float64Array(cells),
    decays: new Float64Array(cells),
  }));
  for (let cell = 0; cell < cells && states.length > 0; cell++) {
    const [plain, rich] = [false, true].map((isRich) => {
      const integrals = cellIntegrals(discrete, cell, "form", isRich);
      const [{ mapped }] = integrals;
      return { integrals, masses: [{ ...integrals[0], terms: pullBack(mapped, operator.mass(mapped)) }] };
    });
    const element = space.elements[cell];
    const units = Number.EPSILON * (2 * element.degree + remoteness(rich.integrals[0].mapped));
    states.forEach((state, v) => {
      const integrate = ({ integrals, masses }: typeof plain, u: Float64Array): Integral & { mass: Complex } => {
        const [form, mass] = [bilinear(space, integrals, u), bilinear(space, masses, u)];
        const magnitude = form.magnitude + modulus(values[v]) * mass.magnitude;
        return { sum: minus(form.sum, times(values[v], mass.sum)), magnitude, mass: mass.sum };
      };
      const coefficients = cellCoefficients(space, cell, [state.vector]);
      const [coarse, fine] = [integrate(plain, coefficients), integrate(rich, coefficients)];
      const [top, below] = ([0, 1] as const).map(
        (band) => integrate(plain, highestModes(element, coefficients, 0, band)).magnitude,
      );
      const rounding = units * fine.magnitude;
      const misfit = QUADRATURE_SAFETY * Math.max(0, distance(fine.sum, coarse.sum) - rounding);
      const tail = top * safetyFactor(decayOf(top, below), 1);
      state.excess = plus(state.excess, fine.sum);
      state.plainExcess = plus(state.plainExcess, coarse.sum);
      state.mass = plus(state.mass, fine.mass);
      state.variance += rounding ** 2;
      state.errors[cell] = tail + misfit;
      state.decays[cell] = misfit > tail ? 1 : decayOf(top, below);
    });
  }
  return states.map(({ excess, plainExcess, mass, variance, errors, decays }, v) => {
    const value = plus(values[v], over(excess, mass));
    // Round-off δ in the matrices mixes two states by δ / gap, and so moves their quotients by δ² / gap, δ at most.
    const moved = 2 * modulus(over(plainExcess, mass));
    const others = values.filter((_, k) => k !== v);
    const gap = Math.min(1e-3 * modulus(value), ...others.map((other) => distance(other, values[v])));
    const mixing = moved > 0 ? moved ** 2 / Math.max(gap, moved) : 0;
    const { re, im } = scaleComplex(splitComplex(pairs[v].vector.slice()), power(mass, -0.5));
    return {
      value,
      vector: { parts: [re, im] },
      noise: Math.sqrt(variance) / modulus(mass) + 2 * mixing + 2 * Number.EPSILON * modulus(value),
      errors: errors.map((error) => error / modulus(mass)),
      decays,
    };
  });
}
