import type { MatrixKind } from "../sparse/cliques.ts";

/** The codes of assembly/field.ts. */
export const SYMMETRY_CODES = { symmetric: 0, hermitian: 1, general: 2 } as const;

/** Where the parts of one front lie, in doubles from its start. */
export interface FrontLayout {
  stride: number;
  /** Elimination steps per panel. */
  width: number;
  scaled: number;
  unscaled: number;
  /** Distance from real to imaginary parts; 0 for a real matrix. */
  plane: number;
  weights: number;
  unknowns: number;
  places: number;
  /** Holds in turn a clique, the packed strips of a panel and its record. */
  spare: number;
  /** Where the record goes while other threads read the strips. */
  record: number;
  end: number;
}

export function frontLayout(size: number, largestClique: number, { complex }: MatrixKind): FrontLayout {
  const planes = complex ? 2 : 1;
  const width = Math.min(size, size < 700 || complex ? 32 : 64);
  // Tiles overhang by up to three; an odd multiple of four keeps rows off each other's cache sets.
  const stride = (size + 6 - ((size + 6) % 4)) | 4;
  const panel = (width + 2) * stride;
  const scaled = (size + 3) * stride + 4 * (width + 2);
  const unscaled = scaled + panel;
  const plane = unscaled + panel;
  const weights = planes * plane;
  const unknowns = weights + stride;
  const places = unknowns + stride;
  const spare = places + stride;
  const strips = planes * (2 * panel + 3 * width + 8) + stride;
  const record = spare + strips;
  const end = Math.max(spare + planes * largestClique ** 2 + 2 * largestClique, record + strips);
  return { stride, width, scaled, unscaled, plane: complex ? plane : 0, weights, unknowns, places, spare, record, end };
}

/** Doubles that the uneliminated rows of a front and their weights take on the stack. Their unknowns follow. */
export function contributionNumbers(rows: number, { symmetry, complex }: MatrixKind): number {
  return (complex ? 2 : 1) * (symmetry === "general" ? rows * rows : (rows * (rows + 1)) / 2) + rows;
}

export const contributionLength = (rows: number, kind: MatrixKind): number =>
  contributionNumbers(rows, kind) + Math.ceil(rows / 2);

/** Doubles in the records of a front (assembly/panel.ts), if no pivot is delayed. */
export function recordLength(size: number, pivots: number, kind: MatrixKind): number {
  const sides = kind.symmetry === "general" ? 2 : 1;
  const panels = Math.ceil(pivots / 32);
  const numbers = 3 * pivots + sides * pivots * (size - (pivots + 1) / 2);
  return (kind.complex ? 2 : 1) * numbers + Math.ceil(panels * (4 + (sides * (size - 16 * (panels - 1))) / 2));
}

const squares = (n: number): number => (n * (n + 1) * (2 * n + 1)) / 6;

/** Floating-point operations of a real LDLᵀ in one front. */
export const frontOperations = (size: number, pivots: number): number => squares(size) - squares(size - pivots);
