export * from "./public.ts";
export { POTENTIAL_NAMES } from "./potential/named.ts";
