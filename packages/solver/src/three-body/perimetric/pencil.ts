import { cliquePencil, type CliqueValues, type Pencil } from "@kantor/linalg";
import type { Particles } from "../system.ts";
import { energyTerms, massTerms, type KroneckerTerm } from "./forms.ts";
import { laguerreBand } from "./laguerre.ts";
import { OFFSETS, type DegreeLattice } from "./lattice.ts";

const WIDTH = OFFSETS.length;

/** A form's value for each coupling of the lattice. */
function couplings(
  terms: readonly KroneckerTerm[],
  { members, signs }: DegreeLattice,
  scales: readonly number[],
): Float64Array {
  const [ls, ms, ns] = [0, 1, 2].map((axis) => Int32Array.from(members, (member) => member[axis]));
  const highest = [ls, ms, ns].map((degrees) => degrees.reduce((a, b) => Math.max(a, b), 0));
  const bands = terms.map(({ moments }) =>
    moments.map((moment, axis) => laguerreBand(moment, scales[axis], highest[axis])),
  );
  const values = new Float64Array(signs.length);
  const sums = new Float64Array(members.length);
  OFFSETS.forEach((offset, k) => {
    const [a, b, c] = offset.map((step) => step + 2);
    sums.fill(0);
    terms.forEach(({ factor, moments }, t) => {
      if (moments.some(({ power }, axis) => Math.abs(offset[axis]) > power)) return;
      const [x, y, z] = bands[t];
      for (let row = 0; row < sums.length; row++)
        sums[row] += factor * x[5 * ls[row] + a] * y[5 * ms[row] + b] * z[5 * ns[row] + c];
    });
    for (let row = 0; row < sums.length; row++) values[row * WIDTH + k] = signs[row * WIDTH + k] * sums[row];
  });
  return values;
}

/** The energy and mass matrices for functions that decay as exp(-Σ scaleᵢ xᵢ). */
export function perimetricPencil(particles: Particles, lattice: DegreeLattice, scales: readonly number[]): Pencil {
  const { pattern, columns, owners } = lattice;
  const { size, starts, indices } = pattern;
  const energy = couplings(energyTerms(particles), lattice, scales);
  const mass = couplings(massTerms(), lattice, scales);
  const place = new Int32Array(size);
  const combination = (ofEnergy: number, ofMass: number): CliqueValues => ({
    symmetry: "symmetric",
    complex: false,
    fill(clique, matrix) {
      const from = starts[clique];
      const n = starts[clique + 1] - from;
      matrix.fill(0, 0, n * n);
      for (let i = 0; i < n; i++) place[indices[from + i]] = i;
      for (let i = 0; i < n; i++) {
        for (let at = indices[from + i] * WIDTH, end = at + WIDTH; at < end; at++)
          if (owners[at] === clique) matrix[i * n + place[columns[at]]] += ofEnergy * energy[at] + ofMass * mass[at];
      }
    },
  });
  return cliquePencil(pattern, {
    shifted: (shift) => combination(1, -shift),
    mass: combination(0, 1),
    applyMass(x, y, width) {
      for (let row = 0; row < size; row++) {
        // Two lanes share each pass over the row; an odd last lane is paired with itself.
        for (let lane = 0; lane < width; lane += 2) {
          const step = lane + 1 < width ? 1 : 0;
          let first = 0;
          let second = 0;
          for (let at = row * WIDTH, end = at + WIDTH; at < end; at++) {
            const from = columns[at] * width + lane;
            first += mass[at] * x[from];
            second += mass[at] * x[from + step];
          }
          y[row * width + lane] = first;
          y[row * width + lane + step] = second;
        }
      }
    },
  });
}
