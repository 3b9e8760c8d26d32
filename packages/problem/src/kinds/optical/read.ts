import type { OpticalSystem, SeparableOptions } from "@kantor/fewbody";
import { choice, either, formula, group, list, values, type Key, type Keys } from "../../file/key.ts";
import type { FileValue } from "../../file/value.ts";

const PROJECTILES = ["neutron", "proton"] as const;
const FORMS = ["eest", "est", "interpolated"] as const;

const BODY = { mass: formula("In MeV."), charge: formula("In units of e.") };
const PROJECTILE = { ...BODY, spin: formula("0 or 1/2.") };
const TARGET = {
  ...BODY,
  chargeRadius: formula("Of a uniformly charged sphere, in fm."),
  excitations: list("The energies of the levels 2⁺, 4⁺, ... in MeV."),
  deformations: list("β₂, β₄, ..."),
};
const SHAPE = { depth: formula("In MeV."), radius: formula("In fm."), diffuseness: formula("In fm.") };
const shape = (description: string): Key => group(description, SHAPE);
const TERMS = {
  real: shape("-depth f"),
  volume: shape("-i depth f"),
  surface: shape("-4i depth f (1 - f)"),
  spinOrbit: shape("(2 depth / r) f′ l·σ"),
};
const SEPARABLE = {
  form: choice("Default eest.", FORMS),
  support: list("The laboratory energies at which it is exact."),
  highestSpin: formula("The highest J that takes this form; default 13/2."),
  momenta: values("In 1/fm: where the form factors are sampled for --curves; default 0.1 to 6 in 60 points."),
};

export const OPTICAL_KEYS: Keys = {
  projectile: either("A name, or its properties.", choice(undefined, PROJECTILES), group(undefined, PROJECTILE)),
  target: group("An even-even rotor.", TARGET),
  potential: group("Woods-Saxon terms f, as formulas in the laboratory energy E or tables.", TERMS),
  energy: formula("In the laboratory, in MeV."),
  angles: values("In degrees, in the centre of mass."),
  separable: group("Replaces the potential by a form of low rank.", SEPARABLE),
};

/** Reads each key that is there. The solver names those that are missing. */
const readEach = <T>(field: FileValue, keys: Keys, read: (entry: FileValue) => unknown): T =>
  field.each(Object.keys(keys), read) as T;

export function readOpticalSystem(root: FileValue): OpticalSystem {
  const projectile = root.require("projectile", "neutron");
  const numeric = (field: FileValue): number | number[] => (field.isList ? field.series() : field.number());
  return {
    projectile: projectile.isMap ? readEach(projectile, PROJECTILE, numeric) : projectile.keyword(PROJECTILES),
    target: readEach(root.require("target", "{ mass: 11174.86, charge: 6 }"), TARGET, numeric),
    potential: readEach(
      root.require("potential", "{ real: { depth: 50, radius: 2.5, diffuseness: 0.6 } }"),
      TERMS,
      (term) => readEach(term, SHAPE, (part) => part.toFunction()),
    ),
  };
}

export function readSeparable(field: FileValue): SeparableOptions {
  const highestSpin = field.allow(Object.keys(SEPARABLE)).optional("highestSpin");
  return {
    form: field.optional("form")?.keyword(FORMS),
    support: field.require("support", "[6, 40]").series(),
    highestSpin: highestSpin?.number(),
  };
}
