export { interpolate, project, transfer, type Approximated } from "./assembly/approximate.ts";
export type { QuadratureOptions } from "./assembly/checks.ts";
export { errorIndicators } from "./assembly/indicators.ts";
export { kroneckerOperator } from "./assembly/kronecker.ts";
export { assembleMatrix, assembleOperator, elementMatrices, type ElementMatrix } from "./assembly/matrix.ts";
export { assembleSystem } from "./assembly/system.ts";
export { assembleVector, integrate, integrateByCell } from "./assembly/vector.ts";
export { markCells } from "./estimate/indicators.ts";
export { call, component, dot, inner, minus, over, plus, times, transpose } from "./form/algebra.ts";
export { div, grad } from "./form/calculus.ts";
export { coefficient, coordinates, inRegion, normal, onSide } from "./form/geometry.ts";
export type { FormExpression, Operand } from "./form/tensor.ts";
export { space, test, trial } from "./space/define.ts";
export { derivative } from "./space/derivative.ts";
export { localSpace, type ShapeFunctions } from "./space/local.ts";
export type {
  DiscreteFunction,
  DofSelection,
  FieldDefinition,
  FieldFunction,
  FieldOptions,
  Space,
  SpaceOptions,
} from "./space/types.ts";
