export { dot, largest, permutations, range, sum } from "./arrays.ts";
export { ConvergenceError, InputError, LimitError, wholeNumber, type InputPath } from "./errors.ts";
export { DEFAULT_MEMORY, describeBytes, limits } from "./limits.ts";
export { reportProgress, withProgress, type Progress } from "./progress.ts";
export { seededRandom } from "./random.ts";
export { suggestName } from "./suggest.ts";
