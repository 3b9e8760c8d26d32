import { dot, largest } from "@kantor/base/public";
import { complexMatrix, solveDense, type ComplexMatrix } from "@kantor/linalg/public";
import type { Complex } from "@kantor/numerics/public";
import { product } from "../../../dense.ts";
import { momentumBasis } from "../basis/momentum-basis.ts";
import { fromT, onMesh, type DiscreteEquation, type Method } from "../wave.ts";

/** t on shell from V, G₀ and the basis χ, all on the mesh and the momentum on shell. Only that has a complex weight. */
export type Functional = (discrete: DiscreteEquation, basis: Float64Array) => Complex;

/** aᵀ b, for arrays of n rows. */
const overlap = (n: number, a: Float64Array, b: Float64Array): Float64Array =>
  product(a.length / n, b.length / n, n, a, b, { transposeA: true });

const weighted = (table: Float64Array, weights: Float64Array): Float64Array =>
  table.map((value, at) => value * weights[Math.floor((at * weights.length) / table.length)]);

/** bᵀ A⁻¹ b, never conjugated. A shift at round-off keeps functions that the potential does not see from making A singular. */
function stationaryValue(A: ComplexMatrix, b: ComplexMatrix): Complex {
  const shift = 1e-16 * largest(A.re);
  if (shift === 0) return [0, 0];
  for (let at = 0; at < A.re.length; at += A.rows + 1) A.im[at] += shift;
  const x = solveDense(A, b);
  return [dot(b.re, x.re) - dot(b.im, x.im), dot(b.re, x.im) + dot(b.im, x.re)];
}

/** b = <χ|V|k> and A = <χ|V - V G₀ V|χ>. */
export const schwingerT: Functional = ({ mesh, green, matrix }, basis) => {
  const n = green.points.length;
  const size = basis.length / n;
  const volumes = green.points.map((q, j) => q * q * (mesh.weights[j] ?? 0));
  const trial = weighted(basis, volumes);
  const image = overlap(n, matrix, trial);
  const b = { ...complexMatrix(size, 1), re: image.slice(-size) };
  const reduced = weighted(image, green.real).map((loop, at) => trial[at] - loop);
  const re = overlap(n, reduced, image);
  const im = overlap(1, b.re, b.re).map((value) => -green.imaginary[n - 1] * value);
  return stationaryValue({ rows: size, columns: size, re, im }, b);
};

/** t = V + bᵀ A⁻¹ b, with b = <χ|G₀ V|k> and A = <χ|G₀ - G₀ V G₀|χ> (Sloan and Brady 1972). */
export const newtonT: Functional = ({ green, matrix }, basis) => {
  const n = green.points.length;
  const size = basis.length / n;
  const wave = weighted(basis, green.real);
  const image = overlap(n, matrix, wave);
  // G₀χ has the imaginary part s on shell, and V G₀χ has the real part u there.
  const [f, u, born] = [basis.slice(-size), image.slice(-size), matrix.at(-1)!];
  const s = f.map((value) => green.imaginary[n - 1] * value);
  const reduced = basis.map((value, at) => value - image[at]);
  const A = { ...complexMatrix(size, size), re: overlap(n, wave, reduced) };
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      A.re[i * size + j] += s[i] * born * s[j];
      A.im[i * size + j] = s[i] * (f[j] - u[j]) - u[i] * s[j];
    }
  }
  const [re, im] = stationaryValue(A, { rows: size, columns: 1, re: u, im: s.map((value) => born * value) });
  return [born + re, im];
};

/** A functional on a basis that grows faster than the mesh of its integrals. `power` is 2 for a wave, and 1 for V times it. */
export const stationary =
  (functional: Functional, power: number): Method =>
  (wave, level) => {
    const { size, at, error } = momentumBasis(wave, level, power);
    const trial = onMesh(wave, 1 + 0.8 * level, (discrete) => {
      const estimate = fromT(wave.k, functional(discrete, at(discrete.green.points)));
      return { ...estimate, error: error + estimate.error! };
    });
    return trial && size <= 1000 ? { ...trial, unknowns: size, bytes: trial.bytes + 100 * size ** 2 } : undefined;
  };
