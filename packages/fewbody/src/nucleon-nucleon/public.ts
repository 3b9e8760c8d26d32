export type {
  ForceName,
  ForceParts,
  LocalTerms,
  MomentumFunction,
  MomentumTerms,
  NucleonForce,
  NucleonPair,
  PairChannel,
} from "../forces/types.ts";
