export { checkAccuracy, type Accuracy, type AccuracyOptions, type RefinementStep, type Verdict } from "./accuracy.ts";
export { Argument } from "./argument.ts";
export { dot, largest, range, sum } from "./arrays.ts";
export { ConvergenceError, InputError, LimitError, type InputPath } from "./errors.ts";
export { describeBytes, limits } from "./limits.ts";
export { lazy, remember } from "./memo.ts";
export { reportProgress, withProgress, type Progress } from "./progress.ts";
export { seededRandom } from "./random.ts";
