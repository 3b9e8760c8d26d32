// The operands that come from the mesh, and the parts of it over which a form is integrated.
import { InputError } from "@kantor/base";
import { fromReal, variable } from "@kantor/formula/tree";
import type { Mesh } from "@kantor/mesh";
import { toFields } from "../coefficient/field.ts";
import { checkMesh, settingOf } from "../coefficient/setting.ts";
import type { Coefficient } from "../coefficient/types.ts";
import { times } from "./algebra.ts";
import { dataNode, toNode, type PartLeaf, type PointData } from "./leaves.ts";
import { fromFields, Tensor, type FormExpression, type Operand } from "./tensor.ts";

/** One expression for each coordinate: `const [x, y] = coordinates(mesh)`. Whatever is built from them has derivatives. */
export function coordinates(mesh: Mesh): FormExpression[] {
  const { axes, dimension } = checkMesh(mesh);
  return axes.map((_, axis) => new Tensor([], [fromReal(variable(axis))], { dimension }));
}

/** A coefficient in any form that the solvers take, such as a function that gives a vector or a matrix. */
export function coefficient(mesh: Mesh, given: Coefficient): FormExpression {
  return fromFields(toFields(given, "coefficient", [], settingOf(checkMesh(mesh))), mesh.dimension);
}

/** The outward unit normal, for use inside `onSide`. */
export function normal(mesh: Mesh): FormExpression {
  const { axes, dimension } = checkMesh(mesh);
  const data: PointData = {
    size: dimension,
    degree: 0,
    sample({ normals }) {
      if (normals) return normals;
      throw new InputError("The normal exists only on a side. Put its term inside onSide.");
    },
    derivative() {
      throw new InputError("The derivative of the normal is not known.");
    },
  };
  const entries = axes.map((_, axis) => fromReal(dataNode(data, axis)));
  return new Tensor([dimension], entries, { dimension });
}

function confined(of: PartLeaf["of"], name: string, integrand: Operand): FormExpression {
  if (typeof name !== "string") throw new InputError(`The name of the ${of} comes first, then the integrand.`);
  return times(new Tensor([], [fromReal(toNode({ kind: "part", of, name }))]), integrand);
}

/** A term of a form that is integrated over one region of the mesh, and not over all cells. */
export const inRegion = (name: string, integrand: Operand): FormExpression => confined("region", name, integrand);

/** A term of a form that is integrated over one side of the mesh. The name "boundary" is the whole, unless a side has it. */
export const onSide = (name: string, integrand: Operand): FormExpression => confined("side", name, integrand);
