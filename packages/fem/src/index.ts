export * from "./public.ts";
export { adapt, type AdaptiveStep, type Causes, type Estimated, type Refiner } from "./adapt/loop.ts";
export { costToConverge, noProgress, type StallRule } from "./adapt/stall.ts";
export { adaptUniformly, type UniformStep } from "./adapt/uniform.ts";
export { cellAction, cellLoad } from "./assembly/action.ts";
export { basisAt, type Basis } from "./assembly/basis.ts";
export { type DiscreteProblem, type Forms, type Layout, cellRule } from "./assembly/discrete.ts";
export { cellEnergies } from "./assembly/energy.ts";
export { massProduct } from "./assembly/mass.ts";
export { systemMatrices, cliquePattern } from "./assembly/matrix.ts";
export { pullBack } from "./assembly/pullback.ts";
export {
  fieldError,
  type CoefficientField,
  isZero,
  toFields,
  sampleField,
  evaluateField,
} from "./coefficient/field.ts";
export { type Coefficient, type Point, type BatchCoefficient } from "./coefficient/types.ts";
export { buildDofMap, type DofMap } from "./dofs/dof-map.ts";
export { sampleBox } from "./dofs/box.ts";
export { nodesOf } from "./dofs/nodes.ts";
export { checkDegrees, checkFamily } from "./space/fields.ts";
export { cellCoefficients, type Vector, gatherRows, scatterRows, zeroVector } from "./dofs/vectors.ts";
export { dualErrors } from "./estimate/dual.ts";
export { dorflerMarking, type Indicators, totals, worstIndicators, type LocalErrors } from "./estimate/indicators.ts";
export { directionCount, highestModes, decayOf, safetyFactor } from "./estimate/modes.ts";
export {
  type Quotients,
  rayleighQuotients,
  QUADRATURE_SAFETY,
  ZERO_ENERGY,
  type DiscreteEigenpairs,
} from "./estimate/rayleigh.ts";
export { LOAD, type Integrand, jetOrders, secondJet, type Term } from "./form/terms.ts";
export { toSolution, findPoint, type DomainExtent } from "./function/solution.ts";
export { type Drawable, type Solution, type Sample } from "./function/types.ts";
export { toVtu } from "./function/vtu.ts";
export { facetsPerCell, mapRule, type MappedRule, facetRule, facetFrame } from "./quadrature/mapped-rule.ts";
export { scratch } from "./quadrature/scratch.ts";
export { singularRule } from "./quadrature/singular-rule.ts";
export type { RealCoefficient } from "./coefficient/types.ts";
export { isMesh, settingOf, type Setting } from "./coefficient/setting.ts";
export { integrandOf } from "./form/integrand.ts";
export { fromFields, overChannels } from "./form/tensor.ts";
export { inverseInequality } from "./estimate/round-off.ts";
export { addEndLoads, endMatrix, endTrace, endValues, type EndTrace } from "./assembly/end.ts";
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
} from "./assembly/means.ts";
export { cellForms, shiftedAction, type CellForms } from "./assembly/shifted.ts";
export { massMatrix, sameMatrix, stiffnessMatrix, storeMatrix, type StoredMatrix } from "./assembly/stored.ts";
export { complexQuotients, type ComplexQuotient } from "./estimate/complex-rayleigh.ts";
