import type { Keys } from "./key.ts";

export const FUSION_KEYS: Keys = Object.fromEntries(
  ["projectile", "target", "potential", "transfer", "matchingRadius", "energy", "inner", "sum"].map((key) => [key, {}]),
);
