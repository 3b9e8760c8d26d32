// Outside the matching radius, u″ = (W(r) - k²) u, where k² is diagonal and W is a series in 1/r. The solutions that
// belong to one shell are u = T(r) y and u′ = D(r) y, where y holds that shell's own values and slopes, and y′ = Z(r) y.
// T, D and Z are asymptotic series in 1/r. Their terms are divided only by the gaps to other shells, never by the
// shell's own wave number, so they hold right up to its threshold.
import { largest, range } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import type { Atom } from "./atom.ts";

const MOST_TERMS = 40;
const NEGLIGIBLE = 1e-13;

/** One shell of n channels, apart from all others. */
export interface Shell {
  readonly n: number;
  /** The square of its wave number. */
  readonly energy: number;
  /** The matching radius b. */
  readonly radius: number;
  /** T(b) and D(b), as [channel][2n]. */
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  /** The terms of Z(b), each 2n×2n, by the power of 1/r. */
  readonly terms: readonly Float64Array[];
}

export function separateShell(atom: Atom, n: number, energy: number, radius: number): Shell {
  const own = atom.shell(n);
  const { size } = atom;
  const width = 2 * n;
  const block = (): Float64Array => new Float64Array(size * width);
  const [T, D, Z] = [[block()], [block()], [new Float64Array(width * width)]] as Float64Array[][];
  own.forEach((channel, l) => {
    T[0][channel * width + l] = D[0][channel * width + n + l] = Z[0][l * width + n + l] = 1;
    Z[0][(n + l) * width + l] = -energy;
  });
  const atNodes = [atom.transform(T[0], "nodes")];
  const addProduct = (a: Float64Array, z: Float64Array, sum: Float64Array): void =>
    multiply(size, width, width, a, z, sum, { accumulate: true });

  // D = T′ + T Z and D′ + D Z = (W - k²) T, power by power, with Z₀² = -energy.
  const sizes = [Infinity];
  let last = 0;
  for (let j = 1; j <= MOST_TERMS; j++) {
    const pushed = block();
    for (let power = 2; power <= j; power++) atom.addPotential(power, radius, atNodes[j - power], pushed);
    const force = atom.transform(pushed, "states");
    Z[j] = new Float64Array(width * width);
    own.forEach((channel, l) => Z[j].set(force.subarray(channel * width, (channel + 1) * width), (n + l) * width));

    const [slope, inertia] = [T, D].map((series) => {
      const sum = series[j - 1].map((entry) => (-(j - 1) * entry) / radius);
      for (let i = 2; i <= j - 2; i++) addProduct(series[i], Z[j - i], sum);
      return sum;
    });
    addProduct(slope, Z[0], inertia);
    T[j] = block();
    for (let channel = 0; channel < size; channel++) {
      if (own.includes(channel)) continue;
      const gap = -1 / n ** 2 - atom.energies[channel];
      for (let at = channel * width; at < (channel + 1) * width; at++) T[j][at] = (force[at] - inertia[at]) / gap;
    }
    addProduct(T[j], Z[0], (D[j] = slope));
    atNodes[j] = atom.transform(T[j], "nodes");

    // The series ends at its smallest pair of terms. A slope is measured against the gap to the next shell.
    sizes[j] = j < 2 ? Infinity : largest(T[j].map((entry, at) => (at % width < n ? entry : entry / (2 * n))));
    const pair = (k: number): number => (k < 3 ? Infinity : sizes[k] + sizes[k - 1]);
    if (pair(j) <= pair(last)) last = j;
    if (pair(j) < NEGLIGIBLE || j > last + 4) break;
  }
  const total = (series: Float64Array[]): Float64Array =>
    series[0].map((_, at) => range(last + 1).reduce((sum, j) => sum + series[j][at], 0));
  return { n, energy, radius, values: total(T), slopes: total(D), terms: Z.slice(0, last + 1) };
}
