export * from "./public.ts";
export { readAccuracy } from "./accuracy.ts";
export { permutations } from "./arrays.ts";
export { brief, quote, wholeNumber } from "./errors.ts";
export { DEFAULT_MEMORY } from "./limits.ts";
export { suggestName } from "./suggest.ts";
