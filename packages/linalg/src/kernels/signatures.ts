type Name =
  | "addClique"
  | "addRemainder"
  | "applyCopies"
  | "backward"
  | "chooseField"
  | "closeFront"
  | "diagonalise"
  | "eliminatePanel"
  | "forward"
  | "gauss"
  | "negativePivots"
  | "negligiblePivots"
  | "openFront"
  | "packPanel"
  | "products"
  | "resetCounts"
  | "times"
  | "updateColumns"
  | "updateFront"
  | "writePanel"
  | "zeroPivots";

/** The exports of ../../assembly, where each is described. All arguments are numbers; addresses are in bytes. */
export type Kernels = Record<Name, (...values: number[]) => number>;

/** How `times` treats C. */
export const SET = 0;
export const ADD = 1;
export const SUBTRACT = 2;
