import { either, formula, group, list, named, type Key, type Keys } from "./key.ts";

export const coefficient = (description: string): Key => ({ description });

export const OPERATOR: Keys = {};

/** The top-level keys of every kind that states an equation on a domain. */
export const SETUP_KEYS = {
  domain: { description: "The coordinates and their ranges." },
  equation: { description: "The coefficients of L." },
  boundary: named("Conditions on the sides.", {}),
  element: { description: "The finite element." },
  mesh: { description: "The mesh." },
} satisfies Keys;

export const LEVELS: Key = either("Which levels to find.", formula(), group(undefined, {}), list());

export const REDUCE: Key = { description: "Kantorovich reduction." };
