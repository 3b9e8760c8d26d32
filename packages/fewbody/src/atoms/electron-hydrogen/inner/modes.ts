import type { CellForms } from "./forms.ts";
import type { Cell } from "./space.ts";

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
