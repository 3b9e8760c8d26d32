export * from "./public.ts";
export { expandDerivative } from "./definition/functionals.ts";
export { cellTransform } from "./transform/transform.ts";
export type { CellTransform } from "./definition/element.ts";
