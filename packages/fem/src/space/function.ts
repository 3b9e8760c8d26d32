import { InputError, range, wholeNumber } from "@kantor/base";
import { constant, type ComplexExpression } from "@kantor/formula/tree";
import type { Mesh } from "@kantor/mesh";
import { basisAt } from "../cell/basis.ts";
import { expandJet } from "../cell/pullback.ts";
import type { Point } from "../coefficient/types.ts";
import type { DofMap } from "../dofs/dof-map.ts";
import { cellCoefficients, type Vector } from "../dofs/vectors.ts";
import { dataNode, type PointData } from "../form/leaves.ts";
import { Tensor } from "../form/tensor.ts";
import { differentiateJet, jetOrders } from "../form/terms.ts";
import { toSolution } from "../function/solution.ts";
import type { Solution } from "../function/types.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";
import type { FieldFunction } from "./types.ts";

/** One scalar component of a discrete function, ready to be evaluated at points and in forms. */
export class ScalarFunction {
  readonly solution: Solution;
  private readonly dofs: DofMap;
  private readonly vector: Vector;
  private readonly origin: { vector: object; component: number };
  private readonly jets: PointData[] = [];

  constructor(dofs: DofMap, vector: Vector, origin: { vector: object; component: number }) {
    this.dofs = dofs;
    this.vector = vector;
    this.origin = origin;
    this.solution = toSolution(dofs, vector, {});
  }

  /** A physical derivative as a leaf of a form. */
  entry(jet: number): ComplexExpression {
    const data = this.data(jet);
    return [dataNode(data), data.size > 1 ? dataNode(data, 1) : constant(0)];
  }

  private data(jet: number): PointData {
    const { mesh, parts } = this.dofs;
    return (this.jets[jet] ??= {
      size: parts,
      degree: this.solution.degree,
      origin: { ...this.origin, jet },
      sample: (mapped) => (mapped.mesh === mesh ? this.onOwnCell(jet, mapped) : this.onOtherMesh(jet, mapped)),
      derivative: (axis) => this.data(differentiateJet(mesh.dimension, jet, axis)),
    });
  }

  private onOwnCell(jet: number, mapped: MappedRule): Float64Array {
    const { parts, elements } = this.dofs;
    const coefficients = cellCoefficients(this.dofs, mapped.cell, [this.vector], mapped.allocate);
    const [values, reference] = [mapped.allocate(mapped.count * parts), mapped.allocate(mapped.count * parts)];
    for (const { jet: own, factors } of expandJet(mapped, jet)) {
      basisAt(elements[mapped.cell], mapped.rule).evaluate(own, coefficients, parts, reference);
      for (let q = 0, at = 0; q < mapped.count; q++)
        for (let part = 0; part < parts; part++, at++)
          values[at] += factors[factors.length > 1 ? q : 0] * reference[at];
    }
    return values;
  }

  private onOtherMesh(jet: number, { points, count, dimension: d }: MappedRule): Float64Array {
    const { solution } = this;
    const parts = solution.imaginary ? [solution, solution.imaginary] : [solution];
    const pointAt = (q: number): Point => [...points.subarray(q * d, (q + 1) * d)];
    return Float64Array.from(
      range(count).flatMap((q) => parts.map((part) => part.derivative(pointAt(q), jetOrders(d)[jet]))),
    );
  }
}

/** Some scalar functions on one mesh, as a number or a vector. */
export class FunctionTensor extends Tensor implements FieldFunction {
  readonly mesh: Mesh;
  readonly channels: number;
  readonly degree: number;
  readonly imaginary?: FieldFunction;

  private readonly solutions: readonly Solution[];

  /** With `isImaginary`, it stands for the imaginary parts. */
  constructor(shape: readonly number[], scalars: readonly ScalarFunction[], isImaginary = false) {
    const { mesh, imaginary } = scalars[0].solution;
    const entries = scalars.map((scalar) => scalar.entry(0));
    super(shape, isImaginary ? entries.map(([, part]) => [part, constant(0)]) : entries, { dimension: mesh.dimension });
    this.mesh = mesh;
    this.channels = scalars.length;
    this.solutions = scalars.map(({ solution }) => (isImaginary ? solution.imaginary! : solution));
    this.degree = Math.max(...this.solutions.map(({ degree }) => degree));
    if (imaginary && !isImaginary) this.imaginary = new FunctionTensor(shape, scalars, true);
  }

  private pick(component: number): Solution {
    return this.solutions[wholeNumber(component, "The component", 0, this.channels - 1)];
  }

  at(point: Point, component = 0): number {
    return this.pick(component).at(point);
  }

  derivative(point: Point, orders: readonly number[], component = 0): number {
    return this.pick(component).derivative(point, orders);
  }

  inCell(cell: number, reference: Float64Array, component = 0): Float64Array {
    return this.pick(component).inCell(cell, reference);
  }
}

/** A checked copy of the coefficients of a function. */
export function copyCoefficients(given: ArrayLike<number>, size: number, complex: boolean): Float64Array {
  const length = complex ? 2 * size : size;
  if (typeof given !== "object" || given?.length !== length) {
    const wanted = complex ? `${length} numbers, the real parts and then the imaginary ones` : `${length} numbers`;
    throw new InputError(
      `A function of this space needs ${wanted}, but it was given ${given?.length ?? String(given)}.`,
    );
  }
  for (let i = 0; i < length; i++)
    if (!Number.isFinite(given[i]))
      throw new InputError(`Coefficient ${i} is ${String(given[i])}, but it must be finite.`);
  return Float64Array.from(given);
}
