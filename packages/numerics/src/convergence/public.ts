export { convergeSequence, convergeSequences } from "./sequence.ts";
export { tailBound, tailFactor } from "./tail.ts";
export type {
  Pass,
  PassEstimate,
  Sequence,
  SequenceOptions,
  SequenceResult,
  SharedStep,
  Step,
  StepSize,
} from "./types.ts";
