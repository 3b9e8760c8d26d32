import { lazy } from "@kantor/base/public";
import { gaussLegendre, legendreP } from "@kantor/numerics/public";
import { matrixOf } from "../../dense.ts";

export const TERMS = 16;

/** A function on an interval as a Legendre series. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly series: Float64Array;
  /** The largest miss at the test points. */
  readonly miss: number;
}

const RISE = Float64Array.from({ length: TERMS }, (_, n) => (2 * n + 1) / (n + 1));
const FALL = Float64Array.from({ length: TERMS }, (_, n) => (n + 1) / (n + 2));

/** From the values at the Gauss points to the series, as [point][term]. */
const analysisMatrix = lazy(() => {
  const { points, weights } = gaussLegendre(TERMS);
  return matrixOf(TERMS, TERMS, (j, n) => (2 * n + 1) * weights[j] * legendreP(n, 2 * points[j] - 1));
});

/** Clenshaw's sum. */
export function valueIn({ from, to, series }: Omit<Piece, "miss">, x: number): number {
  const t = (2 * x - from - to) / (to - from);
  let value = 0;
  for (let n = TERMS - 1, later = 0; n >= 0; n--) {
    const next = series[n] + RISE[n] * t * value - FALL[n] * later;
    later = value;
    value = next;
  }
  return value;
}

/** Interpolates at Gauss points, and compares at `tests` + 1 even places, the outer two just inside the ends. */
export function fitPiece(f: (x: number) => number, from: number, to: number, tests: number): Piece {
  const [{ points }, analysis] = [gaussLegendre(TERMS), analysisMatrix()];
  const piece = { from, to, series: new Float64Array(TERMS), miss: 0 };
  for (let j = 0; j < TERMS; j++) {
    const value = f(from + (to - from) * points[j]);
    for (let n = 0; n < TERMS; n++) piece.series[n] += analysis[j * TERMS + n] * value;
  }
  const inset = Math.min(4e-15 * to, (to - from) / 4);
  for (let j = 0; j <= tests; j++) {
    const x = Math.min(Math.max(from + ((to - from) * j) / tests, from ? from + inset : to / 1024), to - inset);
    piece.miss = Math.max(piece.miss, Math.abs(f(x) - valueIn(piece, x)));
  }
  return piece;
}

/** The index of the piece that holds x, or of the nearest one. */
export function findPiece(pieces: readonly Piece[], x: number): number {
  let low = 0;
  for (let high = pieces.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (x < pieces[middle].to) high = middle;
    else low = middle + 1;
  }
  return low;
}
