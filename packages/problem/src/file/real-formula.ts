import { INDICES, isReal } from "@kantor/formula";
import type { BatchCoefficient } from "@kantor/solver";
import { batchCoefficient } from "../formula/coefficient.ts";
import type { Field } from "./field.ts";
import type { Names } from "./names.ts";

/** A real formula without channel numbers. `variables` is how a message names what it may depend on. */
export function readRealFormula(field: Field, names: Names, variables: string): BatchCoefficient {
  const { value, mentions } = names.formula(field);
  if (mentions & INDICES || !isReal(value)) field.fail(`${field.label} must be a real formula in ${variables}.`);
  return batchCoefficient([{ expression: value[0], label: field.label, path: field.path }], [], names.axes);
}
