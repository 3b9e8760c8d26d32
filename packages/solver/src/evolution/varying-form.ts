import { sampleField, type CoefficientField, type Integrand } from "@kantor/fem";
import { energyForm } from "../equation/forms.ts";
import type { Operator } from "../equation/operator.ts";
import type { System } from "./system.ts";

/** What the tree of a form holds of a field: the values of a constant one, and otherwise only the shape. */
const signature = (field: CoefficientField): unknown =>
  field.source.constant ? { values: [...sampleField(field, new Float64Array(field.axes.length), 1)] } : field.shape;

/**
 * The form of the operator at each time, valid until the next call. Expanding and compiling a tree costs more than
 * assembling a line, so the form is made of fields that read the present coefficients, and serves as long as it can.
 */
export function varyingForm(varying: System["varying"]): (operator: Operator) => Integrand {
  let present: Operator;
  let kept: { key: string; form: Integrand } | undefined;
  const following = (name: System["varying"][number]): CoefficientField[] =>
    present[name].map((field, part) => {
      const evaluate: CoefficientField["source"]["evaluate"] = (...given) =>
        present[name][part].source.evaluate(...given);
      return field.source.constant ? field : { ...field, source: { shape: field.shape, evaluate } };
    });
  return (operator) => {
    present = operator;
    const key = JSON.stringify(varying.map((name) => operator[name].map(signature)));
    if (kept?.key !== key) {
      const coefficients = { ...operator, ...Object.fromEntries(varying.map((name) => [name, following(name)])) };
      kept = { key, form: energyForm(operator.axes.length, coefficients) };
    }
    return kept.form;
  };
}
