// Lagrange elements integrated at their own Lobatto nodes, so that a potential acts node by node. A wave is a column
// with the rows node · channels + channel, from the first node after the origin.
import { range, remember } from "@kantor/base/public";
import {
  cliqueOperator,
  complexMatrix,
  invert,
  type CliquePattern,
  type ComplexMatrix,
  type LinearSolveOptions,
} from "@kantor/linalg/public";
import { complex, gaussLobatto } from "@kantor/numerics/public";
import { lobattoStiffness } from "../../line-element.ts";
import { outgoingWave } from "../outgoing.ts";
import type { SpinBlock } from "./blocks.ts";
import type { OpticalModel } from "./check.ts";
import { motion, type OpticalDiscretisation } from "./plan.ts";
import { samplePotential, type SampledPotential } from "./potential.ts";
import type { OpticalChannel } from "./types.ts";

export interface RadialSolution {
  /** The indices of the open channels. */
  readonly open: number[];
  /** A column for each open channel: the wave that enters by it. */
  readonly waves: ComplexMatrix;
  /** (H - E - i0)⁻¹ of columns that hold the weights of the nodes. */
  resolve(loads: ComplexMatrix): ComplexMatrix;
}

export class RadialGrid {
  readonly radii: number[] = [];
  readonly weights: number[] = [];
  private readonly lengths: number[];
  private readonly stiffness: Float64Array;
  /** By the number of channels. Operators that share a pattern share its symbolic factorisation. */
  private readonly patterns = new Map<number, CliquePattern>();
  private readonly potentials = new Map<number, SampledPotential>();

  constructor(
    private readonly model: OpticalModel,
    private readonly plan: OpticalDiscretisation,
    private readonly solving: LinearSolveOptions,
  ) {
    const { edges, degree } = plan;
    this.lengths = edges.slice(1).map((to, cell) => to - edges[cell]);
    this.stiffness = lobattoStiffness(degree);
    const { points, weights } = gaussLobatto(degree + 1);
    this.lengths.forEach((length, cell) => {
      for (let i = 1; i <= degree; i++) {
        this.radii.push(edges[cell] + points[i] * length);
        this.weights.push(weights[i] * (length + (i === degree ? (this.lengths[cell + 1] ?? 0) : 0)));
      }
    });
  }

  /** The matrix over a block's channels at each node, at a laboratory energy. */
  potential(block: SpinBlock, energy: number): ComplexMatrix[] {
    const { model, plan, radii } = this;
    return remember(this.potentials, energy, () => samplePotential(model, energy, radii, plan.cosines))(block);
  }

  /** The weights times a potential times each column. */
  apply(potential: readonly ComplexMatrix[], { rows, columns, re, im }: ComplexMatrix): ComplexMatrix {
    const product = complexMatrix(rows, columns);
    potential.forEach((own, node) => {
      const [n, weight] = [own.rows, this.weights[node]];
      for (let at = 0; at < n * n; at++) {
        const [x, y] = [weight * own.re[at], weight * own.im[at]];
        const [to, from] = [(node * n + Math.floor(at / n)) * columns, (node * n + (at % n)) * columns];
        for (let c = 0; c < columns; c++) {
          product.re[to + c] += x * re[from + c] - y * im[from + c];
          product.im[to + c] += x * im[from + c] + y * re[from + c];
        }
      }
    });
    return product;
  }

  /** Without a potential, the waves are the regular Coulomb ones. */
  solve(channels: readonly OpticalChannel[], energy: number, potential?: readonly ComplexMatrix[]): RadialSolution {
    const { radii, weights, lengths, model } = this;
    const { degree } = this.plan;
    const { kinetic, coulomb, levels, share } = model;
    const n = channels.length;
    const motions = channels.map(({ targetSpin }) => motion(model, energy, targetSpin));
    const edges = channels.map(({ l }, c) => outgoingWave(motions[c], l, radii.at(-1)!));
    const fill = (cell: number, re: Float64Array, im?: Float64Array): void => {
      const first = cell === 0 ? 1 : 0;
      const size = (degree + 1 - first) * n;
      const corner = (i: number, j: number): number => (i - first) * n * size + (j - first) * n;
      re.fill(0, 0, size * size);
      im!.fill(0, 0, size * size);
      for (let i = first; i <= degree; i++) {
        for (let j = first; j <= degree; j++)
          for (let c = 0; c < n; c++)
            re[corner(i, j) + c * (size + 1)] = (kinetic * this.stiffness[i * (degree + 1) + j]) / lengths[cell];
        // A node between two cells belongs to the inner one.
        if (i === 0) continue;
        const node = cell * degree + i - 1;
        const [r, weight, own] = [radii[node], weights[node], potential?.[node]];
        channels.forEach(({ targetSpin, l }, c) => {
          const row = corner(i, i) + c * size;
          const free = (kinetic * l * (l + 1)) / (r * r) + coulomb / r + levels[targetSpin / 2] - energy * share;
          const [x, y] = node === radii.length - 1 ? edges[c].ratio : [0, 0];
          re[row + c] += weight * free - kinetic * x;
          im![row + c] -= kinetic * y;
          for (let b = 0; own && b < n; b++) {
            re[row + b] += weight * own.re[c * n + b];
            im![row + b] += weight * own.im[c * n + b];
          }
        });
      }
    };
    const pattern = remember(this.patterns, n, () => this.pattern(n));
    const inverse = invert(cliqueOperator(pattern, { symmetry: "symmetric", complex: true, fill }), this.solving);
    function resolve(loads: ComplexMatrix): ComplexMatrix {
      const x = { ...loads, re: loads.re.slice(), im: loads.im.slice() };
      inverse.solve(x.re, x.columns, x.im);
      return x;
    }
    const open = range(n).filter((c) => motions[c].isOpen);
    // At the edge u′ - ratio · u = √(k/κ) / (G + iF), for u = F/√(κk) plus an outgoing wave.
    const loads = complexMatrix(radii.length * n, open.length);
    open.forEach((c, column) => {
      const at = (loads.rows - n + c) * open.length + column;
      [loads.re[at], loads.im[at]] = complex.scaled(edges[c].inverse!, Math.sqrt(kinetic * motions[c].k));
    });
    return { open, waves: resolve(loads), resolve };
  }

  private pattern(n: number): CliquePattern {
    const [{ lengths, radii }, { degree }] = [this, this.plan];
    const cliques = lengths.map((_, cell) => range((degree + 1) * n).map((k) => (cell * degree - 1) * n + k));
    const starts = Int32Array.from(range(cliques.length + 1), (c) => Math.max(0, (c * (degree + 1) - 1) * n));
    // The origin has no unknowns.
    return { size: radii.length * n, starts, indices: Int32Array.from(cliques.flat().slice(n)) };
  }
}
