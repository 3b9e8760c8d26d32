export * from "./public.ts";
export { sideNames } from "./generate/grid.ts";
export { invertJacobian } from "./geometry/jacobian.ts";
export { latticeSize } from "./geometry/lattice.ts";
export { isAffine, mapPoints } from "./geometry/map.ts";
export { embedPoints, facetNormal, type CellKind } from "./reference.ts";
export { entities, neighbours, type Entities } from "./topology/entities.ts";
export { tuples } from "./arrays.ts";
