import { brief, InputError } from "@kantor/base";
import type { BatchCoefficient } from "@kantor/fem";
import { multiply, symmetricEigen } from "@kantor/linalg";
import { barycentricFactors, differentiation, lobattoGrid, type BarycentricGrid } from "@kantor/numerics";
import { firstAbove } from "../../plan/resolve.ts";
import { combine, congruent, inBasis, symmetrise, times, toStack } from "../matrices.ts";
import { kineticFactor, type Split } from "../split.ts";
import type { AdiabaticChannels } from "../types.ts";
import { alignments, damping, type Couplings, type Panel } from "./panel.ts";

/** A panel in the frame F C, where the constant C makes the frame continuous from one panel to the next. */
interface AlignedPanel extends Couplings {
  readonly panel: Panel;
  readonly rotation: Float64Array;
  readonly coarse: BarycentricGrid;
  readonly fine: BarycentricGrid;
}

function toPiece(panel: Panel, rotation: Float64Array, n: number): AlignedPanel {
  const turned = (stack: Float64Array, sign: 1 | -1): Float64Array =>
    toStack(
      Array.from({ length: stack.length / (n * n) }, (_, k) =>
        symmetrise(n, congruent(n, stack.subarray(k * n * n, (k + 1) * n * n), rotation), sign),
      ),
    );
  const [coarse, fine] = [lobattoGrid(panel.degree), lobattoGrid(2 * panel.degree)];
  const [energy, H, Q] = [turned(panel.energy, 1), turned(panel.H, 1), turned(panel.Q, -1)];
  return { panel, rotation, coarse, fine, energy, H, Q };
}

/** The coefficients of the reduced equation, from adjoining panels. It does not change. */
export class CouplingTable {
  private readonly split: Split;
  private readonly n: number;
  private readonly pieces: AlignedPanel[];
  private readonly eigenbases = new Map<number, { rotation: Float64Array; Q: Float64Array }>();

  constructor(split: Split, panels: readonly Panel[]) {
    this.split = split;
    const n = (this.n = panels[0].states[0].values.length);
    this.pieces = alignments(panels, n).map((rotation, k) => toPiece(panels[k], rotation, n));
  }

  get joins(): number[] {
    return this.pieces.slice(1).map(({ panel }) => panel.from);
  }

  /** The piece that holds z, and the share of it that lies below. */
  find(z: number): { piece: AlignedPanel; x: number } {
    const { pieces } = this;
    const piece = pieces[Math.max(0, firstAbove(pieces, z, ({ panel }) => panel.from) - 1)];
    const x = (z - piece.panel.from) / (piece.panel.to - piece.panel.from);
    if (x >= -1e-3 && x <= 1 + 1e-3) return { piece, x };
    const range = `[${brief(pieces[0].panel.from)}, ${brief(pieces.at(-1)!.panel.to)}]`;
    throw new InputError(`The reduction covers ${range}, but not ${this.split.along} = ${brief(z)}. Extend it.`);
  }

  /** V = Fᵀ A F + (g/w) H. Without `coupled`, H is left out. */
  potential(coupled: boolean): BatchCoefficient {
    return this.coefficient(1, (piece, xs, places, target) => {
      const rows = xs.map((x) => barycentricFactors(piece.coarse, x).map((factor) => factor / damping(piece.panel, x)));
      multiply(xs.length, this.n ** 2, rows[0].length, toStack(rows), piece.energy, target);
      if (!coupled) return;
      const ratios = kineticFactor(this.split, places);
      const more = xs.map((x, q) => barycentricFactors(piece.fine, x).map((factor) => factor * ratios[q]));
      multiply(xs.length, this.n ** 2, more[0].length, toStack(more), piece.H, target, { accumulate: true });
    });
  }

  coupling(): BatchCoefficient {
    return this.coefficient(-1, (piece, xs, _, target) => {
      const rows = xs.map((x) => barycentricFactors(piece.fine, x));
      multiply(xs.length, this.n ** 2, rows[0].length, toStack(rows), piece.Q, target);
    });
  }

  adiabaticAt(z: number): AdiabaticChannels {
    const { n } = this;
    const { piece, x } = this.find(z);
    const scale = 1 / damping(piece.panel, x);
    if (scale === Infinity) throw new InputError(`The curves are singular at ${this.split.along} = ${z}. Stay inside.`);
    const energy = combine(barycentricFactors(piece.coarse, x), piece.energy).map((entry) => entry * scale);
    const { values, vectors: rotation } = symmetricEigen(n, energy);

    const adiabatic = (factors: Float64Array, stack: Float64Array): Float64Array =>
      inBasis(n, combine(factors, stack), rotation);
    const slope = adiabatic(differentiation(piece.coarse, x), piece.energy);
    const [H, smooth] = [piece.H, piece.Q].map((stack) => adiabatic(barycentricFactors(piece.fine, x), stack));
    const least = 1e-11 * Math.max(-values[0], values[n - 1]);
    const Q = smooth.map((entry, k) => {
      const gap = values[k % n] - values[Math.floor(k / n)];
      return Math.abs(gap) > least ? entry - (slope[k] * scale) / (piece.panel.to - piece.panel.from) / gap : entry;
    });
    // H + Q² is the part from outside the kept states, and turns as a tensor.
    const [before, after] = [times(n, smooth, smooth), times(n, Q, Q)];
    return { values, rotation, H: H.map((entry, k) => entry + before[k] - after[k]), Q };
  }

  /** From χ and χ' at z, the adiabatic components of χ and of χ' - Q χ. */
  adiabaticJets(z: number, jets: Float64Array): Float64Array {
    const { n, eigenbases } = this;
    if (!eigenbases.has(z)) {
      const { piece, x } = this.find(z);
      const rotation = symmetricEigen(n, combine(barycentricFactors(piece.coarse, x), piece.energy)).vectors;
      // Many levels share their points. The store is kept to some tens of megabytes.
      if (eigenbases.size * n * n > 2e6) eigenbases.clear();
      eigenbases.set(z, { rotation, Q: combine(barycentricFactors(piece.fine, x), piece.Q) });
    }
    const { rotation, Q } = eigenbases.get(z)!;
    const turned = times(n, jets.subarray(0, n), Q);
    const covariant = jets.map((entry, k) => (k < n ? entry : entry + turned[k - n]));
    return times(n, covariant, rotation, true);
  }

  /** F(z) χ, as a vector of the fast space. */
  fastVector(z: number, channels: Float64Array): Float64Array {
    const { n } = this;
    const { piece, x } = this.find(z);
    const { grid, states, rotations } = piece.panel;
    const local = times(n, channels, piece.rotation, true);
    const vector = new Float64Array(states[0].block.length / n);
    barycentricFactors(grid, x).forEach((factor, k) => {
      const amplitudes = times(n, local, rotations[k], true).map((amplitude) => factor * amplitude);
      multiply(vector.length, 1, n, states[k].block, amplitudes, vector, { accumulate: true });
    });
    return vector;
  }

  /** `fill` is handed runs of points that lie in one piece. */
  private coefficient(
    sign: 1 | -1,
    fill: (piece: AlignedPanel, xs: number[], places: Float64Array, target: Float64Array) => void,
  ): BatchCoefficient {
    const { n } = this;
    return {
      shape: n === 1 ? [] : [n, n],
      evaluate: (points, count, target) => {
        const found = Array.from(points.subarray(0, count), (z) => this.find(z));
        for (let first = 0, last = 0; first < count; first = last) {
          while (last < count && found[last].piece === found[first].piece) last++;
          const xs = found.slice(first, last).map(({ x }) => x);
          fill(found[first].piece, xs, points.subarray(first, last), target.subarray(first * n * n));
        }
        for (let q = 0; q < count && n > 1; q++) symmetrise(n, target.subarray(q * n * n), sign);
      },
      landmarks: (_, from, to) => this.joins.filter((z) => z > from && z < to),
    };
  }
}
