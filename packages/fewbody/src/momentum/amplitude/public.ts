export { matchPackets } from "./matching.ts";
export { solveAmplitude } from "./solve.ts";
export type {
  AmplitudeOptions,
  AmplitudeResult,
  AmplitudeSystem,
  LineSystem,
  MatchingOptions,
  MatchingResult,
  WavePacket,
} from "./types.ts";
