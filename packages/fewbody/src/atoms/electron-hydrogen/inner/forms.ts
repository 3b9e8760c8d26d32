// The coordinates are r₁ ≤ r₂ and z = (r₁₂ - r₂)/r₁, from -1 to 1. The wave function is smooth in the three distances,
// so it has no cusp in these. With the volume w = r₁² r₂ (r₂ + r₁ z), the energy form has polynomial coefficients:
//   w (Ψ₁² + Ψ₂²) + (1 - z²) [(r₁² + r₂²) Ψz² + r₁² (r₂ Ψ₁ - r₁ Ψ₂) Ψz] - 2 r₁ [r₂² + r₁ (r₁ + r₂) z] Ψ²
// In Legendre polynomials of z, it couples each mode to its two neighbours only.
import type { Cell } from "./space.ts";

/** factor · r₁^a r₂^b · v · u. The test and the trial function may each be differentiated along one axis. */
export interface Term {
  readonly factor: number;
  readonly powers: readonly number[];
  readonly testAxis?: number;
  readonly trialAxis?: number;
}

export const term = (factor: number, powers: number[], testAxis?: number, trialAxis?: number): Term => ({
  factor,
  powers,
  testAxis,
  trialAxis,
});
const kinetic = (powers: number[]): Term[] => [0, 1].map((axis) => term(1, powers, axis, axis));

/** The forms in r₁ and r₂, named by what they multiply in z. */
export const FORMS = {
  plain: [...kinetic([2, 2]), term(-2, [1, 2])],
  plainMass: [term(1, [2, 2])],
  /** Beside z. */
  odd: [...kinetic([3, 1]), term(-2, [3, 0]), term(-2, [2, 1])],
  oddMass: [term(1, [3, 1])],
  /** Beside (1 - z²) ∂z ∂z. */
  angular: [term(1, [2, 0]), term(1, [0, 2])],
  /** Beside (1 - z²) ∂z, which acts on the trial function. */
  mixed: [term(1 / 2, [2, 1], 0), term(-1 / 2, [3, 0], 1)],
};

/** Their matrices over a cell's shape functions. */
export type CellForms = Record<keyof typeof FORMS, Float64Array>;

/** Writes the matrix of h H + m M over the unknowns of a cell: its forms times the known matrices of their factors in z. */
export function fillCell({ shapes }: Cell, forms: CellForms, h: number, m: number, matrix: Float64Array): void {
  const { plain, plainMass, odd, oddMass, angular, mixed } = forms;
  const modes = Int32Array.from(shapes, (shape) => shape.modes);
  const size = modes.reduce((a, b) => a + b, 0);
  const n = modes.length;
  // The entries of z between the orthonormal polynomials k and k + 1.
  const links = Float64Array.from({ length: Math.max(0, ...modes) }, (_, k) => 1 / Math.sqrt(4 - 1 / (k + 1) ** 2));
  matrix.fill(0, 0, size * size);
  for (let f = 0, row = 0; f < n; row += modes[f++]) {
    for (let g = 0, column = 0; g < n; column += modes[g++]) {
      const same = h * plain[f * n + g] + m * plainMass[f * n + g];
      const next = h * odd[f * n + g] + m * oddMass[f * n + g];
      const [turn, forward, backward] = [h * angular[f * n + g], h * mixed[f * n + g], h * mixed[g * n + f]];
      const shared = Math.min(modes[f], modes[g]);
      for (let k = 0, at = row * size + column; k < shared; k++, at += size + 1) {
        matrix[at] = same + k * (k + 1) * turn;
        if (k + 1 < modes[g]) matrix[at + 1] = links[k] * (next + (k + 2) * forward - k * backward);
        if (k + 1 < modes[f]) matrix[at + size] = links[k] * (next + (k + 2) * backward - k * forward);
      }
    }
  }
}
