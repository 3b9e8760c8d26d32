import { sphericalBessels } from "@kantor/numerics/public";
import { findPiece, fitPiece, TERMS, valueIn, type Piece } from "./pieces.ts";
import type { Profile } from "./profile.ts";

/** W(ρ) = ∫ j₀(ρr) V r² dr. Each piece is integrated exactly, by ∫ P_n(x) exp(iωx) dx = 2 iⁿ j_n(ω), so any ρ costs the same. */
export function besselTransform({ pieces }: Profile): (rho: number) => number {
  const j = new Float64Array(TERMS);
  const tiny = 1e-9 / pieces.at(-1)!.to;
  return (rho) => {
    rho = Math.max(rho, tiny);
    let total = 0;
    for (const { from, to, series } of pieces) {
      sphericalBessels(TERMS - 1, (rho * (to - from)) / 2, j);
      let even = 0;
      let odd = 0;
      for (let n = 0; n < TERMS; n += 4) {
        even += series[n] * j[n] - series[n + 2] * j[n + 2];
        odd += series[n + 1] * j[n + 1] - series[n + 3] * j[n + 3];
      }
      const phase = (rho * (from + to)) / 2;
      total += (to - from) * (even * Math.sin(phase) + odd * Math.cos(phase));
    }
    return total / rho;
  };
}

/** Halvings of one octave. A transform that oscillates for ever outruns them. */
const DEPTH = 8;

/** W(ρ) as polynomials, made an octave at a time when first needed. */
export class TransformTable {
  readonly pieces: Piece[] = [];
  private end = 0;
  /** Where the polynomials stop being right. */
  private limit = Infinity;

  /** `size` is ∫ r|V| dr, which bounds ρ W. */
  constructor(
    private readonly exact: (rho: number) => number,
    private readonly range: number,
    private readonly size: number,
  ) {}

  /** Extends the table to `rho`, and tells whether it is right that far. */
  covers(rho: number): boolean {
    while (this.end <= rho && this.limit === Infinity) {
      const from = this.end;
      this.end = 2 * from || 1 / this.range;
      this.add(from, this.end, from ? DEPTH : 44);
    }
    return rho < this.limit;
  }

  at(rho: number): number {
    return this.covers(rho) ? valueIn(this.pieces[findPiece(this.pieces, rho)], rho) : this.exact(rho);
  }

  private add(from: number, to: number, depth: number): void {
    if (from >= this.limit) return;
    const piece = fitPiece(this.exact, from, to, 3);
    if (piece.miss * to <= 1e-13 * this.size * Math.min(1, Math.max(to * this.range, 1e-3))) this.pieces.push(piece);
    else if (depth === 0) this.limit = from;
    else {
      this.add(from, (from + to) / 2, depth - 1);
      this.add((from + to) / 2, to, Math.min(depth - 1, DEPTH));
    }
  }
}
