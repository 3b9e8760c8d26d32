export * from "./public.ts";
export { POTENTIAL_NAMES } from "./potential/named.ts";
export { FORCE_NAMES, LOCAL_TERMS, MOMENTUM_TERMS } from "./forces/operators.ts";
