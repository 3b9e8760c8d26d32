import { dot } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import { gaussLegendre, gaussLobatto } from "@kantor/numerics/public";
import { matrixOf, product } from "../../dense.ts";
import { lineElement } from "../../line-element.ts";
import { channelsOf, type Truncation } from "./harmonics.ts";
import type { Pair } from "./pair.ts";

/** The integro-differential equation that is to be solved. */
export interface BosonEquation {
  readonly bosons: number;
  readonly pair: Pair;
  /** Whether the hypercentral potential V₀ is kept, as in the IDEA. */
  readonly hypercentral: boolean;
}

/** Points in each panel of θ, and the radians of the fastest harmonic that one panel spans. */
const POINTS = 16;
const PHASE = 12;

/**
 * The matrix at the hyperradius r: κ (ℒ + 2K)(ℒ + 2K + 1) / r² + ½A(A - 1) V₀ + √(1 + F) (V - V₀) √(1 + F).
 * The channels are tabulated once on equal panels, and interpolated in those that hold an edge of the potential.
 */
export function couplingOf(
  { bosons, pair, hypercentral }: BosonEquation,
  truncation: Truncation,
): (r: number) => Float64Array {
  const { size, barrier, symmetrizer, frequency, tabulate } = channelsOf(bosons, truncation);
  const pairs = (bosons * (bosons - 1)) / 2;
  const panels = Math.ceil((frequency * Math.PI) / 2 / PHASE);
  const width = Math.PI / 2 / panels;
  const [lobatto, gauss] = [gaussLobatto(POINTS), gaussLegendre(POINTS)];
  const element = lineElement(POINTS - 1);
  const angles = matrixOf(panels, POINTS, (panel, q) => width * (panel + lobatto.points[q]));
  const table = tabulate(angles);
  const sines = angles.map(Math.sin);
  const lowest = angles.map((_, q) => table[q * size] ** 2);
  const weights = angles.map((_, q) => lobatto.weights[q % POINTS]);
  const norm = pairs / dot(lowest, weights);
  const used = Math.ceil((table.findLastIndex((value) => Math.abs(value) > 1e-18) + 1) / size / POINTS);

  const capacity = (used + pair.edges.length + 1) * POINTS;
  const [plain, weighted] = [0, 1].map(() => new Float64Array(capacity * size));
  return (r) => {
    const cuts = pair.edges.filter((edge) => edge > 0 && edge < r).map((edge) => Math.asin(edge / r) / width);
    let count = 0;
    const weigh = (factor: number): void => {
      for (let at = count * size, end = ++count * size; at < end; at++) weighted[at] = factor * norm * plain[at];
    };
    for (let panel = 0, next = 0; panel < used && r * sines[panel * POINTS] < pair.reach; panel++) {
      const own = table.subarray(panel * POINTS * size, (panel + 1) * POINTS * size);
      // V may be infinite at 0, where a Lobatto point lies.
      if (panel > 0 && !(cuts[next] <= panel + 1)) {
        plain.set(own, count * size);
        for (let q = panel * POINTS; q < (panel + 1) * POINTS; q++) weigh(weights[q] * pair.at(r * sines[q]));
        continue;
      }
      for (let from = 0, last = false; !last;) {
        last = !(cuts[next] <= panel + 1);
        const [start, to] = [from, last ? 1 : cuts[next++] - panel];
        const points = gauss.points.map((t) => start + t * (to - start));
        multiply(POINTS, size, POINTS, element.tabulate(points), own, plain.subarray(count * size));
        points.forEach((t, q) => weigh((to - start) * gauss.weights[q] * pair.at(r * Math.sin(width * (panel + t)))));
        from = to;
      }
    }
    const matrix = product(size, size, count, plain, weighted, { transposeA: true });
    const average = hypercentral ? matrix[0] / pairs : 0;
    for (let i = 0; i < size; i++) {
      for (let j = 0, at = i * size; j <= i; j++, at++) {
        matrix[at] += (pair.kinetic * barrier[at]) / r ** 2 + average * ((i === j ? pairs : 0) - symmetrizer[at]);
        matrix[j * size + i] = matrix[at];
      }
    }
    return matrix;
  };
}
