import { IDENTITY, SPIN_SPIN, spinOrbit, spinPair, type SpinOperator } from "../../momentum/spin/operator.ts";

export const LOCAL_TERMS = [
  "central",
  "spinSpin",
  "tensor",
  "spinOrbit",
  "orbitSquared",
  "orbitSquaredSpinSpin",
  "spinOrbitSquared",
] as const;

export const MOMENTUM_TERMS = ["central", "spinSpin", "spinOrbit", "normal", "sum", "transfer"] as const;

export const FORCE_NAMES = ["av18", "soft"] as const;

/** The operators of `MOMENTUM_TERMS`, in the vectors normal = k′ × k, sum = k′ + k and transfer = k′ − k. */
export const FORCE_OPERATORS: readonly SpinOperator[] = [
  IDENTITY,
  SPIN_SPIN,
  spinOrbit("normal"),
  spinPair("normal"),
  spinPair("sum"),
  spinPair("transfer"),
];
