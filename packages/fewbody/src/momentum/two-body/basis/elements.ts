import { panelMesh, type Quadrature } from "../../mesh.ts";
import { radialRule } from "../../potential/partial-wave.ts";
import type { LocalPotential } from "../../potential/types.ts";
import type { Wave } from "../wave.ts";

/** Radians of the local wave in one cell. */
const TURN = 5;

/** Cells from 0 to `radius` that end at the jumps, follow the potential's own pieces, and are shorter than a wavelength. */
export function cellEdges({ potential, k, kinetic }: Wave, radius: number, level: number): number[] {
  const { edges, jumps, range, at } = potential as LocalPotential;
  const inner = edges.filter((r) => r > 1e-9 * range && r < radius);
  const stride = Math.ceil(inner.length / (24 * 1.25 ** level));
  const kept = [...inner.filter((r, j) => j % stride === 0 || jumps.includes(r)), radius];
  const cells = [0];
  for (const to of kept) {
    const from = cells.at(-1)!;
    if (to - from < 1e-5 * to) continue;
    const { points, weights } = panelMesh([from, to], 6);
    const turn = points.reduce((total, r, j) => total + weights[j] * Math.sqrt(k * k + Math.abs(at(r)) / kinetic), 0);
    const count = Math.min(Math.ceil(turn / TURN), 1e4);
    for (let j = 1; j <= count; j++) cells.push(to - ((to - from) * (count - j)) / count);
  }
  return cells;
}

/** A rule on one cell for V times two polynomials of a degree, or one of them times a wave. */
export function cellRule(
  potential: LocalPotential,
  from: number,
  to: number,
  degree: number,
  momentum: number,
): Quadrature {
  const edges = [0, ...potential.edges.filter((r) => r > from && r < to).map((r) => r - from)];
  const rule = radialRule(edges, to - from, momentum + (3 * degree) / (to - from));
  return { ...rule, points: rule.points.map((r) => r + from) };
}
