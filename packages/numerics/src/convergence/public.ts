export { convergeSequence, type Pass, type SequenceResult, type Sequence, type Step } from "./sequence.ts";
export { tailFactor } from "./tail.ts";
