import { IDENTITY, SPIN_SPIN, spinOrbit, spinPair, type SpinOperator } from "../spin/operator.ts";
import { cross, type Vector, type Vectors } from "../spin/vector.ts";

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

/** The operators of `MOMENTUM_TERMS`, in the vectors of `forceVectors`. */
export const FORCE_OPERATORS: readonly SpinOperator[] = [
  IDENTITY,
  SPIN_SPIN,
  spinOrbit("normal"),
  spinPair("normal"),
  spinPair("sum"),
  spinPair("transfer"),
];

export function forceVectors(outgoing: Vector, incoming: Vector): Vectors {
  const mixed = (sign: number): Vector => [
    outgoing[0] + sign * incoming[0],
    outgoing[1] + sign * incoming[1],
    outgoing[2] + sign * incoming[2],
  ];
  return { normal: cross(outgoing, incoming), sum: mixed(1), transfer: mixed(-1) };
}
