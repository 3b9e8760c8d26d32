// The member of a space that approximates a given function.
import { Argument, InputError, remember } from "@kantor/base";
import { isReal, parts } from "@kantor/formula/tree";
import { solveLinear, type LinearSolveOptions } from "@kantor/linalg";
import type { Rule } from "@kantor/numerics";
import type { Point } from "../coefficient/types.ts";
import { forEachNode, notNodal } from "../dofs/nodes.ts";
import { inner } from "../form/algebra.ts";
import { evaluatorOf } from "../form/evaluate.ts";
import { coefficient } from "../form/geometry.ts";
import { leafOf } from "../form/leaves.ts";
import { describeShape, Tensor, toTensor, type Operand } from "../form/tensor.ts";
import { mapRule } from "../quadrature/mapped-rule.ts";
import { recycler } from "../quadrature/scratch.ts";
import { test, trial } from "../space/define.ts";
import { checkSpace, type ComponentSpace } from "../space/space.ts";
import type { DiscreteFunction, FieldFunction, Space } from "../space/types.ts";
import { checkFinite, type QuadratureOptions } from "./checks.ts";
import { assembleSystem } from "./system.ts";

/** What a space can approximate: an operand, or a function that gives a list with an entry for each component. */
export type Approximated = Operand | ((point: Point) => readonly number[]);

/** The function, with one entry for each scalar component of the space. One number serves for all. */
function readFunction(space: ComponentSpace, given: Approximated): Tensor {
  const { shape, entries, context } = toTensor(typeof given === "function" ? coefficient(space.mesh, given) : given);
  const count = space.components.length;
  if (shape.length > 1 || (entries.length !== count && shape.length > 0))
    throw new InputError(
      `The function is ${describeShape(shape)}, but the space has ${count} scalar component${count > 1 ? "s" : ""}.`,
    );
  if (parts(entries.flat()).some((node) => (leafOf(node)?.kind ?? "data") !== "data"))
    throw new InputError("A function to be approximated can hold no test or trial function, region or side.");
  if ((context.dimension ?? space.mesh.dimension) !== space.mesh.dimension)
    throw new InputError(
      `The function lives in ${context.dimension} dimensions, but the space in ${space.mesh.dimension}.`,
    );
  if (!space.complex && !entries.every(isReal))
    throw new InputError("The function is complex. Give the space the option complex: true.");
  const all = space.components.map((_, c) => entries[c % entries.length]);
  return new Tensor(space.locate().shape, all, { dimension: context.dimension });
}

const nodeRules = new WeakMap<Float64Array, Rule>();

/** The member of a space of nodal elements that agrees with a function at the nodes. Fixed values stay as they are. */
export function interpolate(target: Space, given: Approximated): DiscreteFunction {
  const space = checkSpace(target);
  const { mesh } = space;
  const result = space.function();
  const recycle = recycler();
  readFunction(space, given).entries.forEach((entry, c) => {
    const { dofs } = space.components[c];
    const vectors = space.partsOf(result.coefficients, c);
    const evaluate = evaluatorOf(entry.slice(0, vectors.length), mesh.dimension);
    dofs.elements.forEach((element, cell) => {
      const points = element.nodes ?? notNodal(dofs);
      const rule = remember(nodeRules, points, () => ({
        dimension: mesh.dimension,
        points,
        weights: new Float64Array(element.size),
      }));
      evaluate(mapRule(mesh, cell, rule, undefined, recycle())).forEach((values, part) =>
        forEachNode(dofs, cell, (dof, node) => (vectors[part][dof] = values[values.length > 1 ? node : 0])),
      );
    });
  });
  checkFinite(result.coefficients, "The interpolant");
  return result;
}

/** The member of a space that is nearest to a function in the L² norm, among those with the fixed values. */
export function project(
  target: Space,
  given: Approximated,
  options: QuadratureOptions & LinearSolveOptions = {},
): DiscreteFunction {
  const space = checkSpace(target);
  new Argument(options).allow(["quadratureDegree", "rule", "solver", "memory"]);
  const { solver, memory, ...quadrature } = options;
  const [u, v] = [trial(space), test(space)];
  const { matrix, vector } = assembleSystem(inner(u, v), inner(readFunction(space, given), v), quadrature);
  return space.function(space.size > 0 ? solveLinear(matrix, vector, { solver, memory }) : vector);
}

/**
 * A discrete function carried over to another space, on any mesh that lies within its own: by interpolation if the
 * elements there are nodal, and otherwise by projection. Either is exact if that space holds the function.
 */
export function transfer(source: FieldFunction, target: Space): DiscreteFunction {
  const isNodal = checkSpace(target).components.every(({ dofs }) => dofs.elements.every(({ nodes }) => nodes));
  return (isNodal ? interpolate : project)(target, source);
}
