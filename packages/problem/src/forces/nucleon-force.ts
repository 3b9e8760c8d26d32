import {
  FORCE_NAMES,
  LOCAL_TERMS,
  MOMENTUM_TERMS,
  type ForceParts,
  type MomentumFunction,
  type NucleonForce,
  type PairChannel,
} from "@kantor/fewbody";
import { curve } from "../equation/keys.ts";
import { choice, either, formula, group, type Key, type Keys } from "../file/key.ts";
import { FileValue } from "../file/value.ts";
import type { Variables } from "../registry/kind.ts";
import { readRadial } from "./pair-potential.ts";

const LOCAL_OPERATORS = ["1", "σ₁·σ₂", "S₁₂", "L·S", "L²", "L² σ₁·σ₂", "(L·S)²"];
const MOMENTUM_OPERATORS = ["1", "σ₁·σ₂", "i (σ₁ + σ₂)·n", "D(n)", "D(k′ + k)", "D(k′ − k)"];

const termKeys = (terms: readonly string[], operators: readonly string[], key: (description: string) => Key): Keys =>
  Object.fromEntries(terms.map((term, j) => [term, key(`The factor of ${operators[j]}.`)]));

export const FORCE_KEY: Key = either(
  "The force between two nucleons: a name, or terms whose formulas may use tau (τ₁·τ₂) and protons (0, 1 or 2).",
  choice(undefined, FORCE_NAMES),
  group(undefined, {
    base: choice("A named force that the terms are added to.", FORCE_NAMES),
    local: group("In MeV, as formulas in r (fm) or tables.", termKeys(LOCAL_TERMS, LOCAL_OPERATORS, curve)),
    momentum: group(
      "In MeV fm³, as formulas in the momenta kp and k (1/fm) and their cosine x; n = k′ × k and D(a) = σ₁·a σ₂·a.",
      termKeys(MOMENTUM_TERMS, MOMENTUM_OPERATORS, formula),
    ),
  }),
);

function readMomentumTerm(field: FileValue): MomentumFunction {
  field.text("a formula in kp, k and x");
  const coefficient = field.coefficient();
  const [point, target] = [new Float64Array(3), new Float64Array(1)];
  return (outgoing, incoming, cosine) => {
    point[0] = outgoing;
    point[1] = incoming;
    point[2] = cosine;
    coefficient.evaluate(point, 1, target);
    return target[0];
  };
}

const constantsIn = ({ pair, isospin }: PairChannel): Variables["constants"] => ({
  tau: String(4 * isospin - 3),
  protons: String(["nn", "np", "pp"].indexOf(pair)),
});

/** Outside the force's own terms, `tau` and `protons` are those of the deuteron. */
export const forceVariables = (root: FileValue): Variables => ({
  coordinates: root.at("force").optional("momentum") ? ["kp", "k", "x"] : ["r"],
  constants: root.at("force").isMap ? constantsIn({ pair: "np", isospin: 0 }) : {},
});

/** The key `force`. */
export function readNucleonForce(root: FileValue): NucleonForce {
  const field = root.require("force", "av18");
  const [local, momentum] = [field.optional("local"), field.optional("momentum")];
  if (!field.isMap) return field.keyword(FORCE_NAMES);
  const base = field.allow(["base", "local", "momentum"]).optional("base")?.keyword(FORCE_NAMES);
  if (!base && !local && !momentum)
    field.fail("force has no terms. Give it base, local or momentum, or a name such as av18.");
  if (local && momentum)
    momentum.fail("force has both local and momentum terms. Give one kind, and base for a named force.");

  return (channel): ForceParts => {
    const names = root.names.withConstants(constantsIn(channel));
    return {
      base,
      local: local?.withNames(names).each(LOCAL_TERMS, readRadial),
      momentum: momentum?.withNames(names).each(MOMENTUM_TERMS, readMomentumTerm),
    };
  };
}
