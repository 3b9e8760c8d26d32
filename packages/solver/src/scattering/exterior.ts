import { largest } from "@kantor/base";
import { complexMatrix, multiply, type ComplexMatrix } from "@kantor/linalg";
import { coulombPhase } from "@kantor/numerics";
import { MATRICES, matrixIn, RATIO, STIFFNESS } from "./far.ts";
import { freeWave, type FreeWave } from "./free-wave.ts";
import { STEPS } from "./powers.ts";
import { expand } from "./series.ts";
import { sumAt, type Series, type Tail } from "./tail.ts";
import { checkShortRange, thresholdSolution } from "./threshold.ts";

/** Solutions at one place, each in a column: u, its outward derivative, and the outward flux g (u' - Q u). */
export interface Traces {
  readonly value: ComplexMatrix;
  readonly slope: ComplexMatrix;
  readonly flux: ComplexMatrix;
}

/** The solutions beyond a radius at one energy. */
export interface Exterior {
  readonly radius: number;
  readonly waves: FreeWave[];
  /** The first this many channels are open. */
  readonly open: number;
  /** For each open channel, G + i F tends to exp(i (p z - η ln 2 p z + phase)). */
  readonly phases: number[];
  /** The outgoing and decaying solutions, or with `direction` -1 the incoming ones. Open ones have unit flux. */
  at(z: number, direction: 1 | -1): Traces;
  /**
   * If two solutions hold waves of the sizes α and β, the error of the entry of S between them is αᵀ M β. M is the sum of
   * what the series of the waves leaves out, what that of the coefficients misses, and round-off.
   */
  readonly errors: { series: Float64Array; misfit: Float64Array; noise: Float64Array };
}

function errorMatrices(tail: Tail, energy: number, waves: FreeWave[], cuts: number[]): Exterior["errors"] {
  const { far, channels, radius, misfit } = tail;
  const { channels: n, leading, errors } = far;
  const ratio = leading[0][RATIO];
  const coupled =
    channels.mixed ||
    tail.coupling.size > 0 ||
    [...tail.terms.values()].some((row) =>
      row.subarray(MATRICES, MATRICES + 2 * n * n).some((value, k) => value !== 0 && (k % (n * n)) % (n + 1) !== 0),
    );
  const [series, missed, noise] = [0, 1, 2].map(() => new Float64Array(n * n));
  waves.forEach((wave, c) => {
    const gap = Math.abs(channels.thresholds[c] - energy);
    waves.forEach((other, d) => {
      const [at, sum] = [c * n + d, wave.rate + other.rate];
      const scale = Math.sqrt((wave.envelope * other.envelope) / (wave.momentum * other.momentum));
      const potential = c === d || channels.mixed ? misfit.diagonal + misfit.across : misfit.across;
      const scalars = c === d ? (misfit.ratio + ratio * misfit.stiffness) * gap + misfit.stiffness / radius ** 2 : 0;
      missed[at] = scale * (radius * (ratio * potential + scalars) + sum * misfit.coupling);
      if (c === d || coupled) series[at] = (scale * sum * (Math.min(cuts[c], 1e100) + Math.min(cuts[d], 1e100))) / 2;
    });
    const drift =
      ratio *
      (channels.uncertainties[c] * radius ** 2 +
        largest(matrixIn(errors[1], 0)) * radius * (1 + Math.abs(Math.log(2 * wave.momentum))) +
        2 * tail.hidden * radius);
    const rounding =
      Number.EPSILON * (16 + 2 * wave.rate + 2 * Math.abs(wave.sommerfeld) * Math.log(3 + Math.abs(wave.sommerfeld)));
    const special = wave.terms[1] !== 0 || wave.order !== 0 ? 1e-13 : 0;
    noise[c * n + c] =
      (wave.envelope * drift) / wave.momentum / 2 +
      Math.sqrt(wave.envelope) * (rounding + special) +
      (gap && channels.uncertainties[c] / gap / 8);
  });
  return { series, misfit: missed, noise };
}

/** The series of the waves are summed until their error is `enough`. At the first threshold, G + i F is 1 + i x. */
export function exteriorAt(tail: Tail, energy: number, enough: number): Exterior {
  const { far, channels, size, radius } = tail;
  const { channels: n, errors, leading } = far;
  const equation = { ...tail, potential: tail.potential(energy) };
  const atThreshold = energy === channels.thresholds[0];
  if (atThreshold) checkShortRange(equation, n);
  const uncertainty =
    leading[0][RATIO] * largest(matrixIn(errors[2], 0)) +
    errors[2][RATIO] * Math.abs(energy - channels.thresholds[0]) +
    (4 * errors[1][STIFFNESS] * Math.abs(leading[1][STIFFNESS])) / leading[0][STIFFNESS] ** 2;
  const waves = channels.thresholds.map((_, c) => freeWave(equation.potential, tail, c, uncertainty));
  const expansion = expand(equation, waves, enough);
  const still = atThreshold ? [0, 1].map((power) => thresholdSolution(equation, power)) : undefined;
  if (still) expansion.errors[0] = still[0].error + still[1].error;

  /** y and y' between the channels at infinity, as the real and the imaginary part of the free waves bring them. */
  const sums = (x: number): Float64Array[][] => {
    const free = waves.map((wave) => wave.at(x));
    const sum = (series: Series<Float64Array>, kind: "value" | "slope"): Float64Array[] => {
      const parts = [new Float64Array(size * n), new Float64Array(size * n)];
      for (const [key, term] of series) {
        const factor = x ** (-key / STEPS);
        free.forEach(({ value, slope }, c) => {
          for (let i = 0, at = c; key < expansion.ends[c] && i < size; i++, at += 2 * n) {
            parts[0][i * n + c] += factor * (term[at] * value[0] + term[at + n] * slope[0]);
            parts[1][i * n + c] += factor * (term[at] * value[1] + term[at + n] * slope[1]);
          }
        });
      }
      still?.forEach((solution, part) => solution.at(x)[kind].forEach((entry, i) => (parts[part][i * n] = entry)));
      return parts;
    };
    const [value, slope] = [sum(expansion.values, "value"), sum(expansion.slopes, "slope")];
    const gamma = sumAt(tail.slope, x);
    const coupling = new Float64Array(size * size);
    for (const [key, matrix] of tail.coupling)
      matrix.forEach((entry, k) => (coupling[k] -= entry * x ** (-key / STEPS)));
    const derivative = slope.map((part, k) => part.map((entry, at) => (entry - (gamma / 2) * value[k][at]) / radius));
    const flux = derivative.map((part, k) => {
      const total = new Float64Array(size * n);
      multiply(size, n, size, coupling, value[k], total);
      return total.map((entry, at) => part[at] + entry / radius);
    });
    return [value, derivative, flux];
  };
  let last: { z: number; sums: Float64Array[][] } | undefined;
  const at = (z: number, direction: 1 | -1): Traces => {
    if (last?.z !== z) last = { z, sums: sums(z / radius) };
    const root = Math.sqrt((z === radius ? far.row(z)[STIFFNESS] : sumAt(tail.stiffness, z / radius)) * z ** far.power);
    const [value, slope, flux] = last.sums.map(([real, imaginary], kind) => {
      const own = complexMatrix(n, n, (i, c) => {
        const scale = (kind === 2 ? root : 1 / root) * Math.sqrt(radius / waves[c].momentum);
        const [k, lower] = [i * n + c, (n + i) * n + c];
        return [
          scale * (real[k] - direction * (imaginary[lower] ?? 0)),
          scale * (direction * imaginary[k] + (real[lower] ?? 0)),
        ];
      });
      const turned = complexMatrix(n, n);
      for (const part of ["re", "im"] as const)
        multiply(n, n, n, channels.vectors, own[part], turned[part], { transposeA: true });
      return turned;
    });
    return { value, slope, flux };
  };
  const open = waves.filter((wave) => wave.open);
  return {
    radius,
    waves,
    open: open.length,
    phases: open.map(({ order, sommerfeld }) => coulombPhase(order, sommerfeld) - (order * Math.PI) / 2),
    at,
    errors: errorMatrices(tail, energy, waves, expansion.errors),
  };
}
