import type { CellShape, ReferenceCell } from "@kantor/mesh";
import type { Tabulate } from "../polynomials/table.ts";
import type { Functional } from "./functionals.ts";

/** A polynomial basis on a reference cell, dual to unknowns on its entities. Immutable; remembers no mesh. */
export interface Element {
  readonly name: string;
  readonly cell: ReferenceCell;
  /** The highest degree: total on simplices, along each axis on cubes. */
  readonly degree: number;
  /** Derivatives up to this order are continuous across facets. */
  readonly continuity: number;
  /** Unknowns per cell. */
  readonly size: number;
  /** Reference basis functions: one dual to each unknown, then one dual to each vanishing functional. */
  readonly basisSize: number;
  /** What each unknown measures. */
  readonly unknowns: readonly Functional[];
  /** Functionals that are zero on every physical cell. */
  readonly vanishing: readonly Functional[];
  /** [k][entity] lists its unknowns, in an order that all cells round the entity agree on after `cellTransform`. */
  readonly entityUnknowns: number[][][];
  /** The total derivative order of each unknown. */
  readonly orders: number[];
  /** [point][basis function] at reference points; `derivative` is the order along each reference axis. */
  readonly tabulate: Tabulate;
  /** For a product on a cube of two or more dimensions, the interval element; the basis index is Σ i_k n^k. */
  readonly factor?: Element;
  /** When every unknown is a point value, the reference points: [unknown][axis]. */
  readonly nodes?: Float64Array;
}

/** Elements of one kind, for each cell and degree on which the kind exists. */
export interface ElementFamily {
  readonly name: string;
  /** The degree asked for; undefined if it is left to the solver. */
  readonly degree?: number;
  /** The only cell shape the family lives on, if so. */
  readonly shape?: CellShape;
  /** The lowest degree on this cell if every higher degree exists too. */
  lowestDegree(cell: ReferenceCell): number | undefined;
  /** Throws an InputError for a cell or degree that the family lacks. */
  on(cell: ReferenceCell, degree?: number): Element;
}

/**
 * Sparse rows, one for each reference basis function: its coefficient i is Σ values[k] · unknown[columns[k]] for k from
 * starts[i] to starts[i + 1]. The arrays may be shared between cells: do not write to them.
 */
export interface CellTransform {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}
