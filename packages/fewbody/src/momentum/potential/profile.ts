import { largest, LimitError, sum, type InputPath } from "@kantor/base/public";
import { fitPiece, valueIn, type Piece } from "./pieces.ts";
import type { Extent } from "./scan.ts";
import type { LocalPotential } from "./types.ts";

const MOST_PIECES = 20000;
const TEST_POINTS = 48;

/** r V(r) as polynomials. */
export interface Profile extends Pick<LocalPotential, "jumps" | "roughness" | "uncertainty"> {
  readonly pieces: readonly Piece[];
  /** About ∫ r|V| dr. */
  readonly size: number;
}

const sizeOf = ({ from, to, series }: Piece): number => (to - from) * Math.hypot(...series);

/** Bisects toward the side with the larger change, which ends on a jump if there is one. */
function locateJump(f: (r: number) => number, from: number, to: number): number {
  for (let step = 0; step < 60; step++) {
    const middle = (from + to) / 2;
    if (Math.abs(f(middle) - f(from)) > Math.abs(f(to) - f(middle))) to = middle;
    else from = middle;
  }
  return to;
}

/** By how much the value or the slope differs between two neighbours, relative to the typical r V; 0 for round-off. */
function jumpBetween(left: Piece, right: Piece, size: number, range: number): number {
  const [r, height] = [left.to, size / range];
  if (r < 1e-5 * range || size === 0) return 0;
  const slope = ({ from, to, series }: Piece, side: number): number =>
    series.reduce((total, c, n) => total + c * n * (n + 1) * side ** (n + 1), 0) / (to - from);
  const width = Math.min(r, 1e3 * (r - left.from), 1e3 * (right.to - r));
  const step = Math.abs(valueIn(left, r) - valueIn(right, r)) / height;
  const bend = Math.abs(slope(left, 1) - slope(right, -1)) / height;
  return step > 1e-7 || bend * width > 1e-5 ? Math.max(step, (bend * range) / 10) : 0;
}

/** Halves pieces until f = r V is resolved. Where that closes in on a point, the point becomes an edge. */
export function resolveProfile(
  f: (r: number) => number,
  { range, reach }: Extent,
  landmarks: readonly number[],
  path: InputPath,
): Profile {
  const end = reach();
  const octaves = Array.from({ length: Math.ceil(Math.log2(end / range)) + 1 }, (_, n) => 0.61 * range * 2 ** n);
  const error = ({ from, to, miss }: Piece): number => miss * (to - from) * Math.max(1, from / range);

  function resolve(marks: readonly number[]): Piece[] {
    const spaced = octaves.filter((r) => marks.every((mark) => Math.abs(mark - r) > 0.1 * r));
    const edges = [0, ...[...spaced, ...marks].filter((r) => r < end), end]
      .sort((a, b) => a - b)
      .filter((r, j, all) => j === 0 || r - all[j - 1] > 1e-13 * r);
    const first = edges.slice(1).map((to, j) => fitPiece(f, edges[j], to, TEST_POINTS));
    const size = sum(first.map(sizeOf));
    const pieces: Piece[] = [];
    const split = (piece: Piece): unknown => {
      const { from, to } = piece;
      if (pieces.length > MOST_PIECES)
        throw new LimitError(`The potential is too rough to resolve near r = ${to}. Smooth it.`, path);
      if (error(piece) <= 2e-14 * size || to - from < 1e-13 * to || to < 1e-24 * range) return pieces.push(piece);
      const halves = [fitPiece(f, from, (from + to) / 2, TEST_POINTS), fitPiece(f, (from + to) / 2, to, TEST_POINTS)];
      const [left, right] = halves.map(error);
      // Round-off in the formula does not fall with the width, and is not on one side alone unless it grows toward 0.
      const isNoise = from === 0 ? left > error(piece) : Math.min(left, right) > 0.15 * error(piece);
      return isNoise && error(piece) < 1e-9 * size ? pieces.push(piece) : halves.forEach(split);
    };
    first.forEach(split);
    return pieces;
  }

  let pieces = resolve(landmarks);
  const width = (j: number): number => (pieces[j] ? pieces[j].to - pieces[j].from : Infinity);
  const found = pieces.flatMap(({ from, to }, j) => {
    if (width(j) > 1e-5 * to || width(j) > 1.5 * width(j - 1) || width(j + 1) < 1.5 * width(j)) return [];
    return [locateJump(f, from - width(j), to)];
  });
  if (found.length > 0) {
    const again = resolve([...landmarks, ...found]);
    if (again.length < pieces.length) pieces = again;
  }
  const size = sum(pieces.map(sizeOf));
  const steps = pieces.slice(1).map((right, j) => jumpBetween(pieces[j], right, size, range));
  return {
    pieces,
    roughness: largest(steps),
    size,
    jumps: steps.flatMap((step, j) => (step > 0 ? [pieces[j].to] : [])),
    uncertainty: size && sum(pieces.map(({ from, to, miss }) => miss * (to - from))) / size,
  };
}
