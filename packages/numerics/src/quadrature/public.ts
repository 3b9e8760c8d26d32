export { gaussJacobi, gaussLegendre, gaussLobatto, jacobiFactor } from "./gauss.ts";
export { tensorRule, type Rule } from "./rule.ts";
