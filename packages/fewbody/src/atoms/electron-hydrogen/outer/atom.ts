import { range } from "@kantor/base/public";
import { multiply, symmetricEigen } from "@kantor/linalg/public";
import { gaussLegendre, gaussLobatto } from "@kantor/numerics/public";
import { matrixOf, product } from "../../../dense.ts";
import { legendreTable, lineElement } from "../../../line-element.ts";
import type { StripDiscretisation } from "../plan.ts";

/** The integral of P_λ between the orthonormal Legendre polynomials l and l′. */
interface Link {
  readonly l: number;
  readonly other: number;
  readonly weight: number;
}

function linksOf(order: number, highestL: number): Link[] {
  const { points, weights } = gaussLegendre(2 * highestL + 1);
  const table = legendreTable(points, 2 * highestL);
  const at = (q: number, l: number): number => table[q * (2 * highestL + 1) + l];
  const integral = (l: number, other: number): number =>
    weights.reduce((sum, weight, q) => sum + weight * at(q, l) * at(q, other) * at(q, order), 0);
  return range(highestL + 1)
    .flatMap((l) => range(highestL + 1).map((other) => ({ l, other })))
    .filter(({ l, other }) => Math.abs(l - other) <= order && order <= l + other && (l + other + order) % 2 === 0)
    .map(({ l, other }) => ({ l, other, weight: integral(l, other) / Math.sqrt(2 * order + 1) }));
}

/**
 * The channels outside the matching radius: all states of the atom on one Lobatto element from 0 to a. Those of
 * positive energy stand for the continuum, which holds a fifth of the polarisability.
 * Vectors are [l][state] or, at the nodes, [l][node]; a block of them has its columns last.
 */
export class Atom {
  readonly size: number;
  readonly highestL: number;
  /** States for each l. */
  readonly perL: number;
  readonly energies: Float64Array;
  private readonly reach: number;
  private readonly radii: Float64Array;
  /** For each l, [state][node]: r R(r) times the root of the node's weight. */
  private readonly states: Float64Array[];
  private readonly links: Link[][];
  /** The functions that are dual to those entries, as [point][node]. */
  private readonly cardinals: (points: Float64Array, derivative: number) => Float64Array;

  constructor({ nodes, strips, atomDegree: degree, highestL }: StripDiscretisation) {
    const reach = (this.reach = nodes[strips]);
    const n = (this.perL = degree - 1);
    const { points, weights } = gaussLobatto(degree + 1);
    const element = lineElement(degree);
    this.cardinals = (places, derivative) => {
      const table = element.tabulate(places, [derivative]);
      return matrixOf(places.length, n, (q, i) => table[q * (degree + 1) + i + 1] / Math.sqrt(reach * weights[i + 1]));
    };
    this.highestL = highestL;
    this.size = n * (highestL + 1);
    this.radii = points.slice(1, -1).map((x) => reach * x);
    this.links = range(2 * highestL + 1).map((multipole) => linksOf(multipole, highestL));

    const slopes = this.cardinals(points, 1).map((slope, at) => slope * Math.sqrt(weights[Math.floor(at / n)] / reach));
    this.energies = new Float64Array(this.size);
    this.states = range(highestL + 1).map((l) => {
      const matrix = product(n, n, degree + 1, slopes, slopes, { transposeA: true });
      this.radii.forEach((r, i) => (matrix[i * n + i] += (l * (l + 1)) / (r * r) - 2 / r));
      const { values, vectors } = symmetricEigen(n, matrix);
      this.energies.set(values, l * n);
      // Each state starts out positive.
      const signs = range(n).map((s) => Math.sign(vectors.subarray(s * n).find((entry) => Math.abs(entry) > 1e-3)!));
      return vectors.map((entry, at) => entry * signs[Math.floor(at / n)]);
    });
  }

  /** The channels of shell n, by l. */
  shell(n: number): number[] {
    return range(n).map((l) => l * this.perL + n - l - 1);
  }

  /** r R(r) of the states of one l, as [radius][state]. */
  waves(l: number, radii: Float64Array): Float64Array {
    const places = radii.map((r) => r / this.reach);
    return product(radii.length, this.perL, this.perL, this.cardinals(places, 0), this.states[l], { transposeB: true });
  }

  /** Takes a block of vectors from the states to the nodes, or back. */
  transform(block: Float64Array, to: "nodes" | "states"): Float64Array {
    const n = this.perL;
    const width = block.length / this.size;
    const result = new Float64Array(block.length);
    const transposeA = to === "nodes";
    this.states.forEach((states, l) => {
      const at = l * n * width;
      multiply(n, width, n, states, block.subarray(at, at + n * width), result.subarray(at), { transposeA });
    });
    return result;
  }

  /** Adds to `sum` the term in 1/r₂^power of the potential times `block`, at r₂ = `radius`. Both are at the nodes. */
  addPotential(power: number, radius: number, block: Float64Array, sum: Float64Array): void {
    const n = this.perL;
    const width = block.length / this.size;
    if (power === 2) {
      for (let at = 0; at < block.length; at++) {
        const l = Math.floor(at / (n * width));
        sum[at] += (l * (l + 1) * block[at]) / (radius * radius);
      }
    }
    if (power > this.links.length) return;
    const strengths = this.radii.map((r) => (2 / radius) * (r / radius) ** (power - 1));
    for (const { l, other, weight } of this.links[power - 1]) {
      for (let i = 0, to = l * n * width, from = other * n * width; i < n; i++) {
        const factor = weight * strengths[i];
        for (let c = 0; c < width; c++) sum[to++] += factor * block[from++];
      }
    }
  }
}
