export { gaussJacobi, gaussLegendre, gaussLobatto, jacobiMatrixFactor } from "./gauss.ts";
export { tensorRule, type Rule } from "./rule.ts";
