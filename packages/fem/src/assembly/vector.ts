import { InputError } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import { addLoad } from "../cell/action.ts";
import { basisAt } from "../cell/basis.ts";
import { addCompensated } from "../cell/energy.ts";
import { checkMesh } from "../coefficient/setting.ts";
import { scatterRows } from "../dofs/vectors.ts";
import type { Operand } from "../form/tensor.ts";
import { checkFinite, type QuadratureOptions } from "./checks.ts";
import { CompiledForm } from "./integrals.ts";

/** The vector of a linear form, with an entry for each degree of freedom of the test space. */
export function assembleVector(form: Operand, options?: QuadratureOptions): Float64Array {
  const compiled = new CompiledForm("assembleVector", form, 1, options);
  const space = compiled.test!;
  if (compiled.complex && !space.complex)
    throw new InputError("The form is complex. Give its test space the option complex: true.");
  const vector = new Float64Array(space.complex ? 2 * space.size : space.size);
  const targets = space.components.map((_, c) => space.partsOf(vector, c));
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    compiled.integrate(cell, (rule, { test, terms }) => {
      const { dofs } = space.components[test];
      const load = new Float64Array(dofs.elements[cell].basisSize * dofs.parts);
      addLoad(dofs, basisAt(dofs.elements[cell], rule), terms, load);
      targets[test].forEach((target, part) => scatterRows(dofs, cell, target, 1, load, part, dofs.parts));
    });
  }
  return checkFinite(vector, "The vector");
}

/** The integral of a real expression over each cell, with that over its sides. The quadrature's error is not estimated. */
export function integrateByCell(mesh: Mesh, integrand: Operand, options?: QuadratureOptions): Float64Array {
  const compiled = new CompiledForm("An integral", integrand, 0, options, checkMesh(mesh));
  if (compiled.complex)
    throw new InputError('The integrand is complex. Integrate call("re", ...) and call("im", ...) one by one.');
  const integrals = new Float64Array(mesh.cellCount).map((_, cell) => {
    let sum = 0;
    compiled.integrate(cell, (_, { terms }) => terms.forEach(({ values }) => values.forEach((x) => (sum += x))));
    return sum;
  });
  return checkFinite(integrals, "The integral");
}

/** The integral of a real expression over a mesh. The quadrature's error is not estimated. */
export function integrate(mesh: Mesh, integrand: Operand, options?: QuadratureOptions): number {
  const [sum, lost] = [new Float64Array(1), new Float64Array(1)];
  for (const value of integrateByCell(mesh, integrand, options)) addCompensated(sum, lost, 0, value);
  return sum[0];
}
