import type { AnalysedPencil } from "../src/eigen/types.ts";
import { analyse } from "../src/factor/analyse.ts";
import { multiply } from "../src/index.ts";
import { patternOf, randomArray, unknownsOf } from "./support.ts";

export type CountedPencil = AnalysedPencil & { shifts: number[]; lanes: number };
type Cell = { stiffness: Float64Array; mass: Float64Array; imaginary?: Float64Array };

/** A pencil from the matrices of its cells. It notes the work asked of it. */
export function cellPencil(
  size: number,
  cliques: number[][],
  cell: (c: number) => Cell,
  centres?: number[],
): CountedPencil {
  const pattern = patternOf(size, cliques, centres);
  const cells = cliques.map((_, c) => cell(c));
  const complex = cells.some(({ imaginary }) => imaginary);
  const longest = cliques.reduce((most, { length }) => Math.max(most, length), 0);
  const local = new Float64Array(16 * longest);
  const result = new Float64Array(16 * longest);
  const { starts, indices } = pattern;
  const pencil: CountedPencil = {
    analysis: analyse(pattern),
    complex,
    shifts: [],
    lanes: 0,
    shifted(shift) {
      pencil.shifts.push(shift);
      return {
        symmetry: complex ? "hermitian" : "symmetric",
        complex,
        fill(c, real, imaginary) {
          const { stiffness, mass } = cells[c];
          for (let i = 0; i < real.length; i++) real[i] = stiffness[i] - shift * mass[i];
          imaginary?.set(cells[c].imaginary!);
        },
      };
    },
    applyMass(x, y, width) {
      pencil.lanes += width;
      y.fill(0);
      for (let c = 0; c < cells.length; c++) {
        const from = starts[c];
        const n = starts[c + 1] - from;
        for (let i = 0; i < n; i++)
          for (let j = 0, at = indices[from + i] * width; j < width; j++) local[i * width + j] = x[at + j];
        multiply(n, width, n, cells[c].mass, local, result);
        for (let i = 0; i < n; i++)
          for (let j = 0, at = indices[from + i] * width; j < width; j++) y[at + j] += result[i * width + j];
      }
    },
  };
  return pencil;
}

/** A pencil with the given levels: each pair of neighbours is mixed by a shear and scaled. */
export function spectrumPencil(levels: number[], decades = 0, mix = true) {
  const size = levels.length;
  const scales = randomArray(size, 5).map((value) => 10 ** (decades * value));
  const cliques = Array.from({ length: Math.ceil(size / 2) }, (_, c) => [2 * c, 2 * c + 1].filter((i) => i < size));
  return cellPencil(size, cliques, (c) => {
    const [a, b] = cliques[c].map((i) => levels[i]);
    const [s, t] = cliques[c].map((i) => scales[i]);
    if (b === undefined) return { stiffness: Float64Array.of(a * s * s), mass: Float64Array.of(s * s) };
    // Xᵀ diag(a, b) X and Xᵀ X for X = [s, k t; 0, t].
    const k = mix ? 0.5 : 0;
    return {
      stiffness: Float64Array.of(a * s * s, a * k * s * t, a * k * s * t, (a * k * k + b) * t * t),
      mass: Float64Array.of(s * s, k * s * t, k * s * t, (k * k + 1) * t * t),
    };
  });
}

/** Multilinear elements for −Δ on a box of unit cells with free sides, and its exact discrete levels. */
export function gridPencil(cells: number[], geometric = true) {
  const corners = 2 ** cells.length;
  const stiffness = new Float64Array(corners * corners);
  const mass = new Float64Array(corners * corners);
  mass.forEach((_, at) => {
    const differs = cells.map((_, axis) => (((at % corners) ^ Math.floor(at / corners)) >> axis) & 1);
    mass[at] = differs.reduce((product, bit) => product * (bit ? 1 / 6 : 1 / 3), 1);
    stiffness[at] = mass[at] * differs.reduce((sum, bit) => sum + (bit ? -6 : 3), 0);
  });
  let cliques = [[0]];
  let centres: number[][] = [[]];
  let levels = [0];
  let size = 1;
  for (const n of cells) {
    const along = Array.from({ length: n }, (_, i) => i);
    const stride = size;
    cliques = along.flatMap((i) =>
      cliques.map((clique) => [i, i + 1].flatMap((j) => clique.map((node) => node + j * stride))),
    );
    centres = along.flatMap((i) => centres.map((centre) => [...centre, i]));
    levels = [...along, n].flatMap((k) =>
      levels.map((level) => level + (12 * Math.sin((k * Math.PI) / (2 * n)) ** 2) / (2 + Math.cos((k * Math.PI) / n))),
    );
    size *= n + 1;
  }
  return {
    pencil: cellPencil(size, cliques, () => ({ stiffness, mass }), geometric ? centres.flat() : undefined),
    levels: levels.sort((a, b) => a - b),
  };
}

/** A ring of sites with a phase on every bond, and its levels 2 − 2 cos(2πk/n + phase). */
export function ringPencil(n: number, phase: number) {
  const sites = Array.from({ length: n }, (_, i) => i);
  const [c, s] = [Math.cos(phase), Math.sin(phase)];
  const cell = {
    stiffness: Float64Array.of(1, -c, -c, 1),
    imaginary: Float64Array.of(0, -s, s, 0),
    mass: Float64Array.of(0.5, 0, 0, 0.5),
  };
  const levels = sites.map((k) => 4 * Math.sin((Math.PI * k) / n + phase / 2) ** 2).sort((a, b) => a - b);
  return {
    pencil: cellPencil(
      n,
      sites.map((i) => [i, (i + 1) % n]),
      () => cell,
    ),
    levels,
  };
}

/** y = (A − shift·B) x for x = [real parts, imaginary parts]. */
export function applyShifted(
  pencil: AnalysedPencil,
  shift: number,
  real: Float64Array,
  imaginary = new Float64Array(real.length),
) {
  const { pattern, size } = pencil.analysis;
  const values = pencil.shifted(shift);
  const y = new Float64Array(2 * size);
  for (let c = 0; c < pattern.starts.length - 1; c++) {
    const unknowns = unknownsOf(pattern, c);
    const n = unknowns.length;
    const re = new Float64Array(n * n);
    const im = new Float64Array(n * n);
    values.fill(c, re, pencil.complex ? im : undefined);
    re.forEach((_, at) => {
      const p = unknowns[Math.floor(at / n)];
      const q = unknowns[at % n];
      y[p] += re[at] * real[q] - im[at] * imaginary[q];
      y[size + p] += re[at] * imaginary[q] + im[at] * real[q];
    });
  }
  return y;
}
