export * as complex from "./scalar.ts";
export type { Complex } from "./scalar.ts";
