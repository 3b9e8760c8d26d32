export { threeBodyCurves } from "./hyperspherical/curves.ts";
export { solveThreeBody } from "./solve.ts";
export type { ThreeBodyCurveOptions, ThreeBodyOptions, ThreeBodyResult, ThreeBodySystem } from "./types.ts";
