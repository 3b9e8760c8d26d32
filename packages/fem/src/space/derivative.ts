import { InputError } from "@kantor/base";
import { varyEntries } from "../form/calculus.ts";
import { toNode } from "../form/leaves.ts";
import { Tensor, toTensor, type FormExpression, type Operand } from "../form/tensor.ts";
import { ComponentSpace } from "./space.ts";
import type { DiscreteFunction } from "./types.ts";

/**
 * The Gateaux derivative of a form with respect to a real discrete function that it holds. That of an energy is a
 * linear form in the function's space, and that of a linear form, such as a residual, is a bilinear one: its Jacobian.
 */
export function derivative(form: Operand, along: DiscreteFunction): FormExpression {
  const tensor = toTensor(form);
  const { space, coefficients } = along ?? {};
  if (!(space instanceof ComponentSpace))
    throw new InputError("derivative needs a whole discrete function, such as V.function() gives, and not one field.");
  if (space.complex)
    throw new InputError("derivative needs a real function. Make the real and the imaginary part two fields.");
  if (tensor.context.trial)
    throw new InputError("This form has a trial function already, so it has no further derivative.");
  const kind = tensor.context.test ? "trial" : "test";
  let isHeld = false;
  const entries = varyEntries(tensor, (given) => {
    const origin = given?.kind === "data" ? given.data.origin : undefined;
    if (origin?.vector !== coefficients) return undefined;
    isHeld = true;
    return toNode({ kind, component: origin.component, jet: origin.jet });
  });
  if (!isHeld) throw new InputError("The form does not hold this function. Pass the one from which it was built.");
  return new Tensor(tensor.shape, entries, { ...tensor.context, [kind]: space });
}
