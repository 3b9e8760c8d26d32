export * from "./public.ts";
export { adapt, type AdaptiveStep, type Causes, type Estimated, type Refiner } from "./adapt/loop.ts";
export { costToConverge, noProgress, type StallRule } from "./adapt/stall.ts";
export { adaptUniformly, type UniformStep } from "./adapt/uniform.ts";
export { cellAction, cellForms, cellLoad, shiftedAction, type CellForms } from "./cell/action.ts";
export { basisAt, type Basis } from "./cell/basis.ts";
export { cellRule, type DiscreteProblem, type Forms, type Layout } from "./cell/discrete.ts";
export { addEndLoads, endMatrix, endTrace, endValues, type EndTrace } from "./cell/end.ts";
export { cellEnergies } from "./cell/energy.ts";
export { massProduct } from "./cell/mass.ts";
export { cliquePattern, systemMatrices } from "./cell/matrix.ts";
export {
  addChannelNorms,
  addMoments,
  cellPoints,
  coefficientsOn,
  hermitianMean,
  squaredNorm,
  valuesOn,
  type CellPoints,
  type SampledField,
} from "./cell/means.ts";
export { pullBack } from "./cell/pullback.ts";
export { massMatrix, sameMatrix, stiffnessMatrix, storeMatrix, type StoredMatrix } from "./cell/stored.ts";
export {
  evaluateField,
  fieldError,
  isZero,
  sampleField,
  toFields,
  type CoefficientField,
} from "./coefficient/field.ts";
export { isMesh, settingOf, type Setting } from "./coefficient/setting.ts";
export type { BatchCoefficient, Coefficient, Point, RealCoefficient } from "./coefficient/types.ts";
export { sampleBox } from "./dofs/box.ts";
export { buildDofMap, type DofMap } from "./dofs/dof-map.ts";
export { nodesOf } from "./dofs/nodes.ts";
export { cellCoefficients, gatherRows, scatterRows, zeroVector, type Vector } from "./dofs/vectors.ts";
export { complexQuotients, type ComplexQuotient } from "./estimate/complex-rayleigh.ts";
export { dualErrors } from "./estimate/dual.ts";
export { dorflerMarking, totals, worstIndicators, type Indicators, type LocalErrors } from "./estimate/indicators.ts";
export { decayOf, directionCount, highestModes, safetyFactor } from "./estimate/modes.ts";
export {
  QUADRATURE_SAFETY,
  rayleighQuotients,
  ZERO_ENERGY,
  type DiscreteEigenpairs,
  type Quotients,
} from "./estimate/rayleigh.ts";
export { inverseInequality } from "./estimate/round-off.ts";
export { integrandOf } from "./form/shared.ts";
export { fromFields, overChannels } from "./form/tensor.ts";
export { jetOrders, LOAD, secondJet, type Integrand, type Term } from "./form/terms.ts";
export { findPoint, toSolution, type DomainExtent } from "./function/solution.ts";
export type { Drawable, Sample, Solution } from "./function/types.ts";
export { toVtu } from "./function/vtu.ts";
export { facetFrame, facetRule, facetsPerCell, mapRule, type MappedRule } from "./quadrature/mapped-rule.ts";
export { scratch } from "./quadrature/scratch.ts";
export { singularRule } from "./quadrature/singular-rule.ts";
export { checkDegrees, checkFamily } from "./space/fields.ts";
export { outerFacets } from "./space/parts.ts";
