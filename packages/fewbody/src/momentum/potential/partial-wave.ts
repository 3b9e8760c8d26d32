import { largest } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import { gaussLegendre, legendreP, legendreQ, sphericalBessel } from "@kantor/numerics/public";
import { panelMesh, type Quadrature } from "../mesh.ts";
import { findPiece, valueIn } from "./pieces.ts";
import type { TransformTable } from "./transform.ts";
import type { LocalPotential, YukawaSum } from "./types.ts";

export type Element = (p: number, q: number) => number;

/** The matrix of a symmetric function, row by row. */
export function tabulate(element: Element, momenta: Float64Array): Float64Array {
  const n = momenta.length;
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++)
    for (let j = i; j < n; j++) matrix[i * n + j] = matrix[j * n + i] = element(momenta[i], momenta[j]);
  return matrix;
}

/** Σ c Q_l((p² + q² + μ²) / 2pq) / 2pq. */
export const yukawaElement =
  (terms: YukawaSum["yukawa"], l: number): Element =>
  (p, q) => {
    const product = 2 * p * q;
    let total = 0;
    for (const { strength, decay } of terms) {
      const gap = (p - q) ** 2 + decay * decay;
      if (product > 1e-100 * gap) total += (strength * legendreQ(l, gap / product)) / product;
      else if (l === 0) total += strength / gap;
    }
    return total;
  };

/** ∫ ρ W(ρ) P_l(x) dρ / 2pq from |p - q| to p + q, where ρ² = p² + q² - 2pqx. The table must cover p + q. */
export function angularElement({ pieces }: TransformTable, l: number): Element {
  const { points, weights } = gaussLegendre(9 + l);
  return (p, q) => {
    const small = Math.min(p, q);
    const large = Math.max(p, q);
    const start = large - small;
    let index = findPiece(pieces, start);
    if (small === 0) return l === 0 ? valueIn(pieces[index], large) : 0;
    let total = 0;
    // The variable is s = ρ - |p - q|, which keeps its digits when one momentum is far below the other.
    for (let from = 0; from < 2 * small && index < pieces.length; index++) {
      const piece = pieces[index];
      const width = Math.min(2 * small, piece.to - start) - from;
      for (let j = 0; j < points.length; j++) {
        const s = from + width * points[j];
        const angular = l === 0 ? 1 : legendreP(l, 1 - (s * (s + 2 * start)) / (2 * small * large));
        total += width * weights[j] * (start + s) * valueIn(piece, start + s) * angular;
      }
      from = Math.min(2 * small, piece.to - start);
    }
    return total / (2 * small * large);
  };
}

/** A rule up to `end` for V times waves whose momenta add up to `momentum` at most. */
export function radialRule(edges: readonly number[], end: number, momentum: number): Quadrature {
  const kept = [...edges.filter((r) => r < end), end];
  const cut = kept.slice(1).flatMap((to, j) => {
    const count = Math.ceil(((to - kept[j]) * momentum) / 60) || 1;
    return Array.from({ length: count }, (_, i) => to - ((to - kept[j]) * (count - 1 - i)) / count);
  });
  return panelMesh([0, ...cut], (width) => 12 + Math.ceil((width * momentum) / 2.8));
}

/** What a radial integral needs of a potential. */
type Integrand = Pick<LocalPotential, "at" | "edges" | "reach">;

/** ∫ j_l(pr) V j_m(qr) r² dr by quadrature, at a cost that grows with the largest momenta. */
export function radialMatrix(potential: Integrand, [l, m]: readonly number[], momenta: Float64Array): Float64Array {
  const { points, weights } = radialRule(potential.edges, potential.reach(1e-14), 2 * largest(momenta));
  const [n, BLOCK] = [momenta.length, 256];
  const matrix = new Float64Array(n * n);
  const [left, right] = [new Float64Array(BLOCK * n), new Float64Array(BLOCK * n)];
  for (let first = 0; first < points.length; first += BLOCK) {
    const count = Math.min(BLOCK, points.length - first);
    for (let s = 0; s < count; s++) {
      const r = points[first + s];
      const weight = weights[first + s] * r * r * potential.at(r);
      for (let i = 0, at = s * n; i < n; i++, at++) {
        left[at] = sphericalBessel(l, momenta[i] * r);
        right[at] = weight * (l === m ? left[at] : sphericalBessel(m, momenta[i] * r));
      }
    }
    multiply(n, n, count, left, right, matrix, { transposeA: true, accumulate: true });
  }
  return matrix;
}
