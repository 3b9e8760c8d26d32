import { remember } from "@kantor/base/public";
import { gaussLegendre } from "@kantor/numerics/public";
import { product } from "../../../dense.ts";
import { legendreTable } from "../../../line-element.ts";
import type { Atom } from "../outer/atom.ts";
import type { StripDiscretisation } from "../plan.ts";
import { lineShapes, type InnerSpace } from "./space.ts";
import { tabulate } from "./tabulate.ts";

/** Takes the unknowns on r₂ = b to the channel functions u(b), where Ψ = Σ u(r₂)/r₂ · R(r₁) P_l(cos θ₁₂). */
export interface Surface {
  readonly unknowns: Int32Array;
  /** [unknown][channel] */
  readonly overlaps: Float64Array;
}

export function surfaceOf({ nodes, across }: StripDiscretisation, { cells }: InnerSpace, atom: Atom): Surface {
  const b = nodes.at(-1)!;
  const { highestL, perL } = atom;
  const rows = new Map<number, Float64Array>();
  for (const { i, shapes, firsts } of cells.filter(({ j }) => j === nodes.length - 2)) {
    const outer = shapes.filter(({ isOnSurface }) => isOnSurface);
    const modes = Math.max(...outer.map((shape) => shape.modes));
    const radial = gaussLegendre(Math.ceil((across(i) + perL + 2 * highestL) / 2) + 2);
    const angular = gaussLegendre(highestL + modes);
    const count = radial.points.length;
    const radii = radial.points.map((xi) => nodes[i] + xi * (nodes[i + 1] - nodes[i]));
    const [values] = tabulate(lineShapes(across(i)), radial.points, 1);
    const ofZ = legendreTable(angular.points, modes - 1);

    // For each radius, [mode][l]: the integrals over z, with the measure r₁ r₁₂ dr₁ dz.
    const turns = Array.from(radii, (r, q) => {
      const zs = angular.points.map((t) => 2 * t - 1);
      const cosines = zs.map((z) => (1 - z + (r * (1 - z * z)) / (2 * b)) / 2);
      const measure = radial.weights[q] * (nodes[i + 1] - nodes[i]) * r;
      const weighted = ofZ.map((value, at) => {
        const point = Math.floor(at / modes);
        return value * angular.weights[point] * measure * (b + r * zs[point]);
      });
      return product(modes, highestL + 1, zs.length, weighted, legendreTable(cosines, highestL), { transposeA: true });
    });

    for (let l = 0; l <= highestL; l++) {
      const waves = atom.waves(l, radii);
      outer.forEach((shape) => {
        const first = firsts[shapes.indexOf(shape)];
        for (let m = 0; m < shape.modes; m++) {
          const row = remember(rows, first + m, () => new Float64Array(atom.size));
          for (let q = 0; q < count; q++) {
            const factor = values[q * (across(i) + 1) + shape.lines![0]] * turns[q][m * (highestL + 1) + l];
            for (let s = 0; s < perL; s++) row[l * perL + s] += factor * waves[q * perL + s];
          }
        }
      });
    }
  }
  const overlaps = new Float64Array(rows.size * atom.size);
  [...rows.values()].forEach((row, k) => overlaps.set(row, k * atom.size));
  return { unknowns: Int32Array.from(rows.keys()), overlaps };
}
