import { range, sum } from "@kantor/base/public";
import { gaussLegendre } from "@kantor/numerics/public";
import type { Line } from "./line.ts";

/** A part of an arc that lies in one cell. */
interface ArcSegment {
  readonly from: number;
  readonly to: number;
  readonly column: number;
  readonly row: number;
}

const cellAt = ({ edges }: Line, place: number): number => Math.max(0, edges.findIndex((edge) => edge > place) - 1);

/** The arc of radius ρ from |π/3 - θ| to π/2 - |π/6 - θ|, cut where it crosses the edges of cells. */
function piecesOf(x: Line, y: Line, rho: number, theta: number): ArcSegment[] {
  const end = Math.PI / 2 - Math.abs(Math.PI / 6 - theta);
  let from = Math.abs(Math.PI / 3 - theta);
  let [column, row] = [cellAt(x, rho * Math.cos(from)), cellAt(y, rho * Math.sin(from))];
  const pieces: ArcSegment[] = [];
  while (from < end) {
    const left = Math.acos(Math.min(1, x.edges[column] / rho));
    const top = y.edges[row + 1] < rho ? Math.asin(y.edges[row + 1] / rho) : Infinity;
    const to = Math.min(end, left, top);
    if (to > from + 1e-14) pieces.push({ from, to, column, row });
    from = Math.max(from, to);
    if (left <= top) column--;
    else row++;
    if (column < 0) break;
  }
  return pieces;
}

/** Adds weight · v uᵀ, for the n entries of u and v from `first` on, to the matrix at `start`. */
function addOuterProduct(
  weight: number,
  u: Float64Array,
  v: Float64Array,
  first: number,
  n: number,
  table: Float64Array,
  start: number,
): void {
  for (let b = first, at = start; b < first + n; b++) {
    const factor = weight * v[b];
    for (let a = first; a < first + n; a++) table[at++] += factor * u[a];
  }
}

/** For each piece of each arc, the integral of each basis function of its cell. */
function integrate(x: Line, y: Line, arcs: readonly ArcSegment[][]): Float64Array {
  const n = x.degree + 1;
  const table = new Float64Array(n * n * sum(arcs.map((arc) => arc.length)));
  let start = 0;
  for (let j = 0; j < y.stripSize; j++) {
    // One tabulation serves a whole row of nodes.
    const [across, along, weights, counts]: number[][] = [[], [], [], []];
    for (let i = 0; i < x.stripSize; i++) {
      const rho = Math.hypot(x.nodes[i], y.nodes[j]);
      for (const { from, to, column, row } of arcs[j * x.stripSize + i]) {
        const inX = (theta: number): number => (rho * Math.cos(theta) - x.edges[column]) / x.length(column);
        const inY = (theta: number): number => (rho * Math.sin(theta) - y.edges[row]) / y.length(row);
        const share = Math.max(inX(from) - inX(to), inY(to) - inY(from), to - from);
        const rule = gaussLegendre(Math.ceil(1 + 0.7 * n * Math.sqrt(Math.min(1, share))));
        counts.push(rule.weights.length);
        for (let q = 0; q < rule.weights.length; q++) {
          const theta = from + (to - from) * rule.points[q];
          across.push(inX(theta));
          along.push(inY(theta));
          weights.push((4 / Math.sqrt(3)) * (to - from) * rule.weights[q]);
        }
      }
    }
    const [u, v] = [x.tabulate(Float64Array.from(across)), y.tabulate(Float64Array.from(along))];
    for (let piece = 0, q = 0; piece < counts.length; piece++, start += n * n) {
      for (const end = q + counts[piece]; q < end; q++) addOuterProduct(weights[q], u, v, q * n, n, table, start);
    }
  }
  return table;
}

/**
 * P U = (4/√3) ∫ U(ρ, θ') dθ', from values at all nodes to those at the nodes of the strip, where the pair is within
 * reach of its force. Values are stored as [y node][x node]. The result holds the real parts, then the
 * imaginary ones.
 */
export function exchangeOperator(x: Line, y: Line): (real: Float64Array, imaginary: Float64Array) => Float64Array {
  const arcs = range(y.stripSize * x.stripSize).map((node) => {
    const [a, b] = [x.nodes[node % x.stripSize], y.nodes[Math.floor(node / x.stripSize)]];
    return a > 0 && b > 0 ? piecesOf(x, y, Math.hypot(a, b), Math.atan2(b, a)) : [];
  });
  const weights = integrate(x, y, arcs);
  const [degree, stride] = [x.degree, x.nodes.length];
  return (real, imaginary) => {
    const result = new Float64Array(2 * arcs.length);
    for (let node = 0, at = 0; node < arcs.length; node++) {
      let re = 0;
      let im = 0;
      for (const { column, row } of arcs[node]) {
        for (let b = 0; b <= degree; b++) {
          const first = (row * degree + b) * stride + column * degree;
          for (let a = first; a <= first + degree; a++, at++) {
            re += weights[at] * real[a];
            im += weights[at] * imaginary[a];
          }
        }
      }
      result[node] = re;
      result[arcs.length + node] = im;
    }
    return result;
  };
}
