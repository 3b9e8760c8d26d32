// The leaves of a form's expression tree. Coordinates are the tree's own variables.
import { leaf, type Expression } from "@kantor/formula/tree";
import type { CoefficientField } from "../coefficient/field.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";

/** One derivative of one scalar component of the test or the trial function, numbered as in `jetOrders`. */
export interface BasisLeaf {
  readonly kind: "test" | "trial";
  readonly component: number;
  readonly jet: number;
}

/** A factor that confines an integral to a named part of the mesh. */
export interface PartLeaf {
  readonly kind: "part";
  readonly of: "region" | "side";
  readonly name: string;
}

/** A matrix between the channels of the test and the trial function, or in a load a list. It stays one dense block. */
export interface ChannelLeaf {
  readonly kind: "channels";
  readonly field: CoefficientField;
}

/** Gives the coefficient for which one in a shared tree stands. */
export type Binding = (placeholder: CoefficientField) => CoefficientField;

/** Numbers that are known at each point: a coefficient, the normal, or a derivative of a discrete function. */
export interface PointData {
  /** Entries per point. */
  readonly size: number;
  /** Its degree as a polynomial on a straight cell, if it is one. */
  readonly degree?: number;
  /** The discrete function that it comes from. */
  readonly origin?: { readonly vector: object; readonly component: number; readonly jet: number };
  /** [point][entry], or one point's entries if they are the same at all. */
  sample(mapped: MappedRule, bind?: Binding): Float64Array;
  /** Throws if it is not known. */
  derivative(axis: number): PointData;
}

export interface DataLeaf {
  readonly kind: "data";
  readonly data: PointData;
  readonly entry: number;
}

export type Leaf = BasisLeaf | PartLeaf | ChannelLeaf | DataLeaf;

export const toNode = (given: Leaf): Expression => leaf(given);
export const leafOf = (node: Expression): Leaf | undefined => node.data as Leaf | undefined;
export const dataNode = (data: PointData, entry = 0): Expression => toNode({ kind: "data", data, entry });
