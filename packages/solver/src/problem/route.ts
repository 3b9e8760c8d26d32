import { lagrange, type ElementFamily } from "@kantor/element";
import { adaptUniformly, type Layout, type Refiner, type UniformStep } from "@kantor/fem";
import { box, referenceCell, type ReferenceCell } from "@kantor/mesh";
import type { Result } from "../types.ts";
import { shapeFor, type Task } from "./task.ts";

/** The two ways in which one kind of problem is solved. */
export interface Methods<T extends Result> {
  /** Once, on a layout. `reference` is an accurate answer, if one is known. */
  once(layout: Layout, reference?: UniformStep<T>): UniformStep<T>;
  /** To a tolerance, with Lagrange elements. The refiner is left at its last layout. */
  adaptive(tolerance: number): { last: UniformStep<T>; refiner: Refiner };
}

/** Comparing meshes adds the error of the discretisation to the algebraic one that a single solve has. */
const refineUniformly = <T extends Result>(...given: Parameters<typeof adaptUniformly<T>>): T => ({
  ...adaptUniformly(...given),
  errorsCover: "all",
});

/** By dimension, the degree at which an element starts if that is left to the solver. */
const FIRST_DEGREES = [10, 6, 4];
/** The reference solution for another element is this many times as accurate as the tolerance. */
const REFERENCE_ACCURACY = 3;

/** Whether a family leaves the degree open and gives the very elements that the adaptive loop uses. */
const isDefault = (family: ElementFamily | undefined, cell: ReferenceCell): boolean =>
  !family ||
  (family.degree === undefined && family.lowestDegree(cell) === 1 && family.on(cell) === lagrange().on(cell));

/** Chooses how to meet a task: as it stands, adaptively, or with the user's element or form on finer and finer meshes. */
export function route<T extends Result>(task: Task, methods: Methods<T>): T {
  const { mesh, ranges, element, degrees, axes, operator, tolerance } = task;
  const d = axes.length;
  if (task.fixed) return methods.once({ mesh: mesh!, element, degrees }).result;
  const shape = mesh?.cell.shape ?? shapeFor(element, d);
  const withElement = (layout: Layout, wanted: ArrayLike<number> | undefined): Layout => {
    const least = element ? element.lowestDegree(layout.mesh.cell) : 1;
    const free = element?.degree === undefined && least !== undefined;
    const own = free
      ? Array.from({ length: layout.mesh.cellCount }, (_, cell) =>
          Math.max(least, wanted?.[cell] ?? FIRST_DEGREES[Math.min(d, 3) - 1]),
        )
      : undefined;
    return { ...layout, element, degrees: own, relaxed: true };
  };
  if (operator.weak || (mesh && d === 1)) {
    const start =
      mesh ??
      box({ from: ranges!.map(([from]) => from), to: ranges!.map(([, to]) => to), cells: 2, cell: shape, axes });
    return refineUniformly(
      degrees ? { mesh: start, element, degrees } : withElement({ mesh: start }, undefined),
      methods.once,
    );
  }
  if (isDefault(element, referenceCell(shape, d))) return methods.adaptive(tolerance).last.result;
  const { last, refiner } = methods.adaptive(tolerance / REFERENCE_ACCURACY);
  if (!last.result.converged) return last.result;
  const layout = refiner.layout(shape);
  return refineUniformly(withElement(layout, layout.degrees), (finer) => methods.once(finer, last), last);
}
