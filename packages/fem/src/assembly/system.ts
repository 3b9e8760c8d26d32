import { InputError } from "@kantor/base";
import type { SparseMatrix } from "@kantor/linalg";
import { addAction } from "../cell/action.ts";
import { basisAt } from "../cell/basis.ts";
import { cellCoefficients, scatterRows, zeroVector } from "../dofs/vectors.ts";
import { Tensor, toTensor, type Operand } from "../form/tensor.ts";
import type { QuadratureOptions } from "./checks.ts";
import { CompiledForm } from "./integrals.ts";
import { matrixOf } from "./matrix.ts";
import { assembleVector } from "./vector.ts";

/** Subtracts Cᵀ A d, for u = C x + d, with the quadrature rules of the matrix. */
function subtractFixedValues(form: CompiledForm, vector: Float64Array): void {
  const [test, trial] = [form.test!, form.trial!];
  const lifts = trial.components.map(({ dofs }) => [zeroVector(dofs, true)]);
  for (let cell = 0; cell < form.mesh.cellCount; cell++) {
    const fixed = trial.components.map(({ dofs }, c) => cellCoefficients(dofs, cell, lifts[c]).map((value) => -value));
    if (fixed.every((values) => values.every((value) => value === 0))) continue;
    form.integrate(cell, (rule, block) => {
      const { dofs } = test.components[block.test];
      const basis = basisAt(dofs.elements[cell], rule);
      const trialBasis = basisAt(trial.components[block.trial].dofs.elements[cell], rule);
      const action = new Float64Array(basis.size * dofs.parts);
      addAction(dofs, basis, trialBasis, block.terms, fixed[block.trial], action);
      test
        .partsOf(vector, block.test)
        .forEach((target, part) => scatterRows(dofs, cell, target, 1, action, part, dofs.parts));
    });
  }
}

/**
 * The system A x = b for a(u, v) = l(v), where u takes the fixed values of its space; `V.function(x)` is then the
 * solution. Without a linear form, l is zero.
 */
export function assembleSystem(
  bilinear: Operand,
  linear: Operand = 0,
  options?: QuadratureOptions,
): { matrix: SparseMatrix; vector: Float64Array } {
  const l = toTensor(linear);
  const form = new CompiledForm("assembleSystem", bilinear, 2, options);
  const [test, trial] = [form.test!, form.trial!];
  if ((l.context.test ?? test) !== test)
    throw new InputError("The bilinear and the linear form must have the test function of one space.");
  if ((form.complex || test.complex || trial.complex) && !(test.complex && trial.complex))
    throw new InputError("The system is complex. Give its spaces the option complex: true.");
  const vector = assembleVector(new Tensor(l.shape, l.entries, { ...l.context, test }), options);
  if (trial.components.some(({ dofs }) => dofs.offsets)) subtractFixedValues(form, vector);
  return { matrix: matrixOf(form), vector };
}
