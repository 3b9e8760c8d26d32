export * from "./public.ts";
export { POTENTIAL_NAMES } from "./momentum/potential/local.ts";
export { FORCE_NAMES, LOCAL_TERMS, MOMENTUM_TERMS } from "./nuclei/forces/types.ts";
