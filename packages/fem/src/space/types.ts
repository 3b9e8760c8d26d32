import type { ElementFamily } from "@kantor/element";
import type { Mesh } from "@kantor/mesh";
import type { Coefficient, Point } from "../coefficient/types.ts";
import type { FormExpression } from "../form/tensor.ts";
import type { Drawable } from "../function/types.ts";

/** What a field has besides its element. */
export interface FieldOptions {
  /** Makes the field a vector of this many scalar components. */
  readonly components?: number;
  /** Each cell's own degree, where it is not the element's. */
  readonly degrees?: ArrayLike<number>;
  /**
   * Dirichlet values by the name of a side, or under "boundary" for all the rest. `"clamped"` holds the value and the
   * normal derivative at zero. In a list over components, `null` leaves one free. Where sides meet, the first wins.
   */
  readonly fixed?: Readonly<Record<string, Coefficient | "clamped" | readonly (Coefficient | null)[]>>;
}

/** One of the fields of a space. */
export interface FieldDefinition extends FieldOptions {
  readonly element: ElementFamily;
}

/** For a whole space. */
export interface SpaceOptions {
  /** Functions are complex. In a vector, the imaginary parts then follow all the real ones. */
  readonly complex?: boolean;
}

/** Some degrees of freedom: those that meet all the conditions given. */
export interface DofSelection {
  readonly field?: string;
  /** Counted from 0 within the field. */
  readonly component?: number;
  readonly cell?: number;
  readonly region?: string;
  readonly side?: string;
}

/**
 * The functions that some fields span on a mesh. Its degrees of freedom are those that no constraint determines. They
 * are numbered from 0: field by field, and within a field component by component.
 */
export interface Space {
  readonly mesh: Mesh;
  /** The names of the fields. A single field that was given none is "u". */
  readonly fields: readonly string[];
  readonly complex: boolean;
  /** The number of degrees of freedom. */
  readonly size: number;
  /** The numbers of the selected degrees of freedom, ascending. A fixed side has none. */
  dofs(selection?: DofSelection): Int32Array;
  /** The point at which each degree of freedom is a value, as [degree of freedom][axis]. It needs nodal elements. */
  nodes(): Float64Array;
  /** The function with a copy of these coefficients, by default zeros, and with the fixed values. */
  function(coefficients?: ArrayLike<number>): DiscreteFunction;
  /** The same fields on the mesh with the given cells halved, by default all. */
  refine(cells?: ArrayLike<number>): Space;
}

/** A function that can be evaluated, drawn, and used in forms on any mesh. Its `channels` are its scalar components. */
export interface FieldFunction extends FormExpression, Drawable {
  /** The partial derivative with the given order along each axis. */
  derivative(point: Point, orders: readonly number[], component?: number): number;
}

/** A member of a space. It carries no estimate of its error. As an operand, several fields make up one vector. */
export interface DiscreteFunction extends FieldFunction {
  readonly space: Space;
  /** The value of each degree of freedom. A change made in place is seen by every form that holds the function. */
  readonly coefficients: Float64Array;
  /** One field by itself. */
  field(name: string): FieldFunction;
}
