import { Argument } from "@kantor/base/public";
import { boundedList } from "../../options.ts";
import { CHARGE_SQUARED, HBAR_C } from "../constants.ts";
import type { OpticalPotential, SeparableOptions } from "./types.ts";

export interface Term {
  readonly name: keyof OpticalPotential;
  readonly depth: number;
  readonly radius: number;
  readonly diffuseness: number;
}

/** A system that has passed its checks. */
export interface OpticalModel {
  readonly spin: number;
  /** ħ²/2μ, and the share of the laboratory energy that is that of the centre-of-mass frame. */
  readonly kinetic: number;
  readonly share: number;
  /** Z₁Z₂e² */
  readonly coulomb: number;
  readonly chargeRadius: number;
  /** Level n has the spin 2n. */
  readonly levels: readonly number[];
  readonly deformations: readonly number[];
  termsAt(energy: number): Term[];
}

const PROJECTILES = {
  neutron: { mass: 939.565, charge: 0, spin: 0.5 },
  proton: { mass: 938.272, charge: 1, spin: 0.5 },
};
const TERMS = ["real", "volume", "surface", "spinOrbit"] as const;
const RANGES = { depth: [-2000, 2000], radius: [0.1, 20], diffuseness: [0.02, 3] } as const;

function termsAt(potential: Argument, energy: number): Term[] {
  return TERMS.flatMap((name) => {
    const term = potential.optional(name)?.allow(Object.keys(RANGES));
    if (!term) return [];
    const [depth, radius, diffuseness] = Object.entries(RANGES).map(([key, [least, most]]) => {
      const part = term.at(key);
      if (typeof part.value !== "function") return part.number(least, most);
      const value = part.value(energy);
      if (typeof value === "number" && value >= least && value <= most) return value;
      return part.fail(`${part.name} is ${String(value)} at ${energy} MeV, but must be from ${least} to ${most}.`);
    });
    return [{ name, depth, radius, diffuseness }];
  });
}

export function checkSystem(system: unknown): OpticalModel {
  const root = new Argument(system).allow(["projectile", "target", "potential"]);
  const given = root.at("projectile");
  if (typeof given.value !== "object") given.keyword(Object.keys(PROJECTILES));
  const projectile = new Argument(PROJECTILES[given.value as "neutron"] ?? given.value, given.path);
  const { value: spin } = projectile.allow(["mass", "charge", "spin"]).at("spin");
  if (spin !== 0 && spin !== 0.5) projectile.at("spin").expected("0 or 1/2");
  const target = root.at("target").allow(["mass", "charge", "chargeRadius", "excitations", "deformations"]);
  const [m, M] = [projectile, target].map((body) => {
    const mass = body.at("mass");
    if (typeof mass.value === "number" && mass.value > 0 && mass.value < 400)
      mass.fail(`${mass.name} is ${mass.value}, but masses are in MeV. A mass number must be multiplied by 931.494.`);
    return mass.number(400, 1e9);
  });
  const coulomb = CHARGE_SQUARED * projectile.at("charge").number(0, 120) * target.at("charge").number(0, 120);
  const potential = root.at("potential").allow(TERMS);
  if (!TERMS.some((name) => potential.optional(name))) potential.expected(`a set of some of ${TERMS.join(", ")}`);
  const deformations = boundedList(target.optional("deformations"), 0, 4, "deformations β₂, β₄, ...");
  const excitations = boundedList(target.optional("excitations"), 0, 4, "energies of 2⁺, 4⁺, ...");
  return {
    spin: spin as number,
    kinetic: (HBAR_C ** 2 * (m + M)) / (2 * m * M),
    share: M / (m + M),
    coulomb,
    chargeRadius: coulomb > 0 ? target.at("chargeRadius").number(0.1, 20) : 0,
    levels: [0, ...excitations.map((energy) => energy.number(0, 1000))],
    deformations: deformations.map((beta) => beta.number(-1, 1)),
    termsAt: (energy) => termsAt(potential, energy),
  };
}

export function checkEnergy(given: Argument, { share, levels }: OpticalModel): number {
  const energy = given.number(1e-4, 1000);
  const level = levels.findIndex((own) => Math.abs(energy * share - own) < 1e-6);
  if (level > 0)
    given.fail(`${given.name} is within 1 eV of the threshold of the ${2 * level}⁺ level. Move it a little.`);
  return energy;
}

export type Separable = Required<SeparableOptions>;

export function checkSeparable(given: Argument, model: OpticalModel): Separable {
  given.allow(["form", "support", "highestSpin"]);
  const form = given.optional("form")?.keyword(["est", "eest", "interpolated"] as const) ?? "eest";
  const list = given.at("support");
  const support = boundedList(list, 0, 8, "energies").map((energy) => checkEnergy(energy, model));
  if (new Set(support).size < support.length) list.fail(`${list.name} holds an energy twice. Remove one.`);
  if (support.length < (form === "interpolated" ? 2 : 1))
    list.fail(`${list.name} needs at least ${form === "interpolated" ? "two energies to interpolate" : "one energy"}.`);
  const highestSpin = given.optional("highestSpin")?.number(model.spin, 50) ?? 6.5;
  return { form, support: support.sort((a, b) => a - b), highestSpin };
}
