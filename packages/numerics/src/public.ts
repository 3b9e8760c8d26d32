export * from "./complex/public.ts";
export * from "./convergence/public.ts";
export * from "./interpolation/public.ts";
export * from "./quadrature/public.ts";
export * from "./rational/public.ts";
export * from "./special/public.ts";
