// The coordinates are r₁ ≤ r₂ and z = (r₁₂ - r₂)/r₁, from -1 to 1. The wave function is smooth in the three distances,
// so it has no cusp in these. With the volume w = r₁² r₂ (r₂ + r₁ z), the energy form has polynomial coefficients:
//   w (Ψ₁² + Ψ₂²) + (1 - z²) [(r₁² + r₂²) Ψz² + r₁² (r₂ Ψ₁ - r₁ Ψ₂) Ψz] - 2 r₁ [r₂² + r₁ (r₁ + r₂) z] Ψ²
// In Legendre polynomials of z, it couples each mode to its two neighbours only.
import { multiply } from "@kantor/linalg";
import { gaussLegendre } from "@kantor/numerics/public";
import type { StripDiscretisation } from "../plan.ts";
import { tabulate } from "./shapes.ts";
import type { Cell } from "./space.ts";

/** Matrices over a cell's shape functions, named by what they multiply in z. */
export interface CellForms {
  readonly plain: Float64Array;
  readonly plainMass: Float64Array;
  /** Beside z. */
  readonly odd: Float64Array;
  readonly oddMass: Float64Array;
  /** Beside (1 - z²) ∂z ∂z. */
  readonly angular: Float64Array;
  /** Beside (1 - z²) ∂z, which acts on the column's function. */
  readonly mixed: Float64Array;
}

export function cellForms({ nodes, across, along }: StripDiscretisation, { i, j, shapes }: Cell): CellForms {
  const degrees = i < j ? [across(i), along(i, j)] : [0, 0].fill(Math.max(across(i), along(i, i)));
  const [first, second] = degrees.map((degree) => gaussLegendre(degree + 3));
  const [width, height] = [nodes[i + 1] - nodes[i], nodes[j + 1] - nodes[j]];
  const n = first.points.length;
  const count = n * second.points.length;
  const eta = new Float64Array(count).map((_, q) => second.points[Math.floor(q / n)]);
  const squeeze = (q: number): number => (i < j ? 1 : eta[q]);
  const xi = eta.map((_, q) => first.points[q % n] * squeeze(q));
  const weights = xi.map((_, q) => first.weights[q % n] * second.weights[Math.floor(q / n)] * squeeze(q));
  const [value, slope1, slope2] = tabulate(shapes, xi, eta);
  const size = shapes.length;
  const scaled = new Float64Array(size * count);

  type Term = [row: Float64Array, column: Float64Array, coefficient: (r1: number, r2: number) => number];
  const integrate = (...terms: Term[]): Float64Array => {
    const matrix = new Float64Array(size * size);
    for (const [row, column, coefficient] of terms) {
      const factors = weights.map(
        (weight, q) => weight * width * height * coefficient(nodes[i] + width * xi[q], nodes[j] + height * eta[q]),
      );
      for (let f = 0, at = 0; f < size; f++) for (let q = 0; q < count; q++, at++) scaled[at] = factors[q] * row[at];
      multiply(size, size, count, scaled, column, matrix, { transposeB: true, accumulate: true });
    }
    return matrix;
  };
  const gradients = (volume: Term[2]): Term[] => [
    [slope1, slope1, (r1, r2) => volume(r1, r2) / width ** 2],
    [slope2, slope2, (r1, r2) => volume(r1, r2) / height ** 2],
  ];
  const plainVolume = (r1: number, r2: number): number => r1 * r1 * r2 * r2;
  const oddVolume = (r1: number, r2: number): number => r1 * r1 * r1 * r2;
  return {
    plain: integrate(...gradients(plainVolume), [value, value, (r1, r2) => -2 * r1 * r2 * r2]),
    plainMass: integrate([value, value, plainVolume]),
    odd: integrate(...gradients(oddVolume), [value, value, (r1, r2) => -2 * r1 * r1 * (r1 + r2)]),
    oddMass: integrate([value, value, oddVolume]),
    angular: integrate([value, value, (r1, r2) => r1 * r1 + r2 * r2]),
    mixed: integrate(
      [slope1, value, (r1, r2) => (r1 * r1 * r2) / (2 * width)],
      [slope2, value, (r1) => -(r1 * r1 * r1) / (2 * height)],
    ),
  };
}

/** Writes the matrix of h H + m M over the unknowns of a cell. */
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
