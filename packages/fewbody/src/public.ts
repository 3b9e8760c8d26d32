export { solveFusion } from "./nuclei/fusion/solve.ts";
export type {
  FusionOptions,
  FusionResult,
  FusionSystem,
  Nucleus,
  Rotation,
  TargetNucleus,
  Vibration,
} from "./nuclei/fusion/types.ts";
export { solveBoundStates, type BoundStatesResult } from "./momentum/two-body/channels/bound-states.ts";
export type { CoupledSystem } from "./momentum/two-body/channels/system.ts";
export { solveTMatrix, type TMatrixOptions, type TMatrixResult } from "./momentum/two-body/channels/t-matrix.ts";
export { solveTwoBody, TWO_BODY_METHODS } from "./momentum/two-body/solve.ts";
export {
  solveBySubtraction,
  type ScatteringEquation,
  type SubtractionOptions,
} from "./momentum/two-body/subtraction/solve.ts";
export type {
  PhaseResult,
  TwoBodyMethod,
  TwoBodyOptions,
  TwoBodyResult,
  TwoBodySystem,
} from "./momentum/two-body/types.ts";
export {
  continuedFraction,
  fitRational,
  padeApproximant,
  type PadeApproximant,
  type PadeOptions,
  type Rational,
  type RationalFit,
  type RationalFitOptions,
  type Scalar,
} from "@kantor/numerics/public";
export { matchPackets } from "./momentum/amplitude/matching.ts";
export { solveAmplitude } from "./momentum/amplitude/solve.ts";
export type {
  AmplitudeOptions,
  AmplitudeResult,
  AmplitudeSystem,
  LineSystem,
  MatchingOptions,
  MatchingResult,
  WavePacket,
} from "./momentum/amplitude/types.ts";
export type {
  ForceName,
  ForceParts,
  LocalTerms,
  MomentumFunction,
  MomentumTerms,
  NucleonForce,
  NucleonPair,
  PairChannel,
} from "./nuclei/forces/types.ts";
export { solveDeuteron } from "./nuclei/nucleon-nucleon/deuteron.ts";
export { solveNucleonNucleon } from "./nuclei/nucleon-nucleon/solve.ts";
export type {
  DeuteronResult,
  NucleonNucleonOptions,
  NucleonNucleonResult,
  NucleonObservables,
  NucleonSystem,
  WolfensteinAmplitudes,
} from "./nuclei/nucleon-nucleon/types.ts";
export { solveOptical } from "./nuclei/optical/solve.ts";
export type {
  EnergyDependent,
  OpticalChannel,
  OpticalLevel,
  OpticalOptions,
  OpticalPotential,
  OpticalResult,
  OpticalSystem,
  OpticalWave,
  SeparableOptions,
  SeparableWave,
  WoodsSaxon,
} from "./nuclei/optical/types.ts";
export { solveNeutronDeuteron } from "./faddeev/neutron-deuteron/solve.ts";
export type {
  NeutronDeuteronOptions,
  NeutronDeuteronResult,
  NeutronDeuteronSystem,
} from "./faddeev/neutron-deuteron/types.ts";
export { solveElectronHydrogen } from "./atoms/electron-hydrogen/solve.ts";
export type {
  ElectronHydrogenOptions,
  ElectronHydrogenResult,
  ElectronHydrogenSystem,
  HydrogenChannel,
} from "./atoms/electron-hydrogen/types.ts";
export { solveBosons } from "./faddeev/bosons/solve.ts";
export type { BosonsOptions, BosonsResult, BosonsSystem, ThreeBosonState } from "./faddeev/bosons/types.ts";
export { solveTrinucleon } from "./faddeev/trinucleon/solve.ts";
export type {
  BetaDecay,
  Trinucleon,
  ThreeNucleonTerm,
  TrinucleonOptions,
  TrinucleonResult,
  TrinucleonState,
  TrinucleonSystem,
} from "./faddeev/trinucleon/types.ts";
export type {
  PairPotential,
  PotentialName,
  RadialFunction,
  SeparableSum,
  YukawaSum,
} from "./momentum/potential/types.ts";
