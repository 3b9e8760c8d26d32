export { solveOptical } from "./solve.ts";
export type * from "./types.ts";
