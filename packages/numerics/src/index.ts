export * from "./public.ts";
export * from "./complex/scalar.ts";
export { cubicSpline, type Spline } from "./interpolation/spline.ts";
export { chebyshevCoefficient, differentiation, lobattoGrid } from "./interpolation/chebyshev.ts";
export { hessenbergValues, type HessenbergColumns } from "./polynomial/hessenberg.ts";
export { collapsedRule, gaussCount } from "./quadrature/collapsed.ts";
