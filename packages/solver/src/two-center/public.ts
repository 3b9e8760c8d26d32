export { solveTwoCenter, twoCenterCurve } from "./solve.ts";
export type {
  TwoCenterLevel,
  TwoCenterOptions,
  TwoCenterResult,
  TwoCenterState,
  TwoCenterSystem,
  TwoCenterUnbound,
  TwoCenterWave,
} from "./types.ts";
