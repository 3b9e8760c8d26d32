import { Argument, checkAccuracy, LimitError, limits } from "@kantor/base/public";
import type { FusionOptions, FusionSystem } from "./types.ts";

// The ranges are far wider than any nucleus needs. They catch wrong units and shifted fields.
const MOST_ENERGY = 1e4;
const MOST_BETA = 5;
const MOST_ENERGIES = 10_000;
const NUCLEUS_KEYS = ["mass", "charge", "radiusParameter", "vibration", "rotation"];

function checkOnce(seen: Set<string>, place: Argument, key: string): void {
  if (seen.has(key)) place.fail(`${place.name} is given twice. Remove one.`);
  seen.add(key);
}

/** The overrides of a mode with levels up to `top`. A coupling spans at most `reach` levels. */
function checkOverrides(mode: Argument, top: number, betas: readonly string[], reach: number): void {
  const seen = new Set<string>();
  for (const entry of mode.optional("levels")?.list("a list such as [{ level: 2, energy: 3.4 }]") ?? []) {
    const level = entry.allow(["level", "energy"]).at("level");
    checkOnce(seen, level, String(level.whole(1, top)));
    entry.at("energy").number(0, MOST_ENERGY);
  }
  const couplings = mode.optional("couplings")?.list(`a list such as [{ between: [1, 2], ${betas[0]}: 0.2 }]`);
  for (const entry of couplings ?? []) {
    const between = entry.allow(["between", ...betas]).at("between");
    const [m, n] = between.list("two levels, as in [1, 2]", 2).map((level) => level.whole(0, top));
    if (Math.abs(m - n) > reach)
      between.fail(`${between.name}: beta2 joins only neighbouring levels. Level n has spin 2n.`);
    checkOnce(seen, between, `${Math.min(m, n)} ${Math.max(m, n)}`);
    betas.forEach((key, k) => (k === 0 ? entry.at(key) : entry.optional(key))?.number(-MOST_BETA, MOST_BETA));
  }
}

/** Returns the highest level of a mode. With 0 the mode is off, and its other values are not used. */
function checkMode(nucleus: Argument, kind: string): number {
  const mode = nucleus.optional(kind);
  if (!mode) return 0;
  const isRotor = kind === "rotation";
  const [count, first, second] = isRotor ? ["excitations", "beta2", "beta4"] : ["phonons", "beta", "nuclearBeta"];
  mode.allow(["energy", first, second, count, "couplings", "levels", ...(isRotor ? [] : ["multipole"])]);
  const top = mode.at(count).whole(0, limits.channels - 1);
  if (top === 0) return 0;
  nucleus.at("radiusParameter").number(0.1, 10);
  mode.at("energy").number(0, MOST_ENERGY);
  mode.at(first).number(-MOST_BETA, MOST_BETA);
  mode.optional(second)?.number(-MOST_BETA, MOST_BETA);
  if (!isRotor) mode.at("multipole").whole(0, 20);
  checkOverrides(mode, top, isRotor ? [first] : [first, second], isRotor ? 1 : top);
  return top;
}

function checkNucleus(nucleus: Argument, keys: readonly string[]): number {
  const mass = nucleus.allow(keys).at("mass").number(0.5, 1000);
  const charge = nucleus.at("charge");
  if (charge.number(0.1, 1000) > mass)
    charge.fail(`${charge.name} is larger than the mass number. The two may be swapped.`);
  const rotation = nucleus.optional("rotation");
  if (nucleus.optional("vibration"))
    rotation?.fail(
      `${nucleus.name} has both a vibration and a rotation. Keep one; a rotating target may have a secondVibration.`,
    );
  return checkMode(nucleus, "vibration") + checkMode(nucleus, "rotation");
}

/** Returns the number of the target's states. */
function checkTarget(target: Argument): number {
  const first = checkNucleus(target, [...NUCLEUS_KEYS, "secondVibration", "mutual"]);
  const second = checkMode(target, "secondVibration");
  const phonons = target.at("secondVibration").at("phonons");
  if (second > 0 && first === 0)
    phonons.fail("The target's second mode is on, but its first has no excited level. Make the second mode the first.");
  const mutual = target.optional("mutual");
  if (!mutual || mutual.value === "all") return (first + 1) * (second + 1);
  const pairs = mutual.value === "none" ? [] : mutual.list("all, none, or pairs of levels such as [[1, 1], [2, 1]]");
  const seen = new Set<string>();
  for (const pair of pairs) {
    if (second === 0)
      mutual.fail(`${mutual.name} picks states of two modes, but the target has no second one. Remove it.`);
    const [m, n] = pair.list("a level of each mode, as in [1, 1]", 2);
    checkOnce(seen, pair, `${m.whole(1, first)} ${n.whole(1, second)}`);
  }
  return 1 + first + second + pairs.length;
}

export function checkSystem(given: FusionSystem): void {
  const system = new Argument(given).allow(["projectile", "target", "potential", "transfer", "matchingRadius"]);
  const states = (checkNucleus(system.at("projectile"), NUCLEUS_KEYS) + 1) * checkTarget(system.at("target"));
  const potential = system.at("potential").allow(["depth", "radiusParameter", "diffuseness", "power"]);
  potential.at("depth").number(0.01, MOST_ENERGY);
  potential.at("radiusParameter").number(0.1, 10);
  potential.at("diffuseness").number(0.01, 10);
  potential.optional("power")?.number(0.01, 100);
  const transfer = system.optional("transfer")?.allow(["qValue", "strength", "protons"]);
  transfer?.at("qValue").number(-1000, 1000);
  transfer?.at("strength").number(-100, 100);
  transfer?.optional("protons")?.whole(-Math.floor(given.projectile.charge), Math.floor(given.target.charge));
  system.at("matchingRadius").number(1, 1e4);
  const channels = states + (transfer ? 1 : 0);
  if (channels > limits.channels)
    throw new LimitError(`The modes give ${channels} channels, and the limit is ${limits.channels}. Use fewer levels.`);
}

function listEnergies(energy: Argument): number[] {
  const read = (entry: Argument): number => entry.number(1e-3, MOST_ENERGY);
  const checkCount = (count: number, { path }: Argument): void => {
    if (count > MOST_ENERGIES)
      throw new LimitError(`There are ${count} energies, and the limit is ${MOST_ENERGIES}. Take larger steps.`, path);
  };
  if (typeof energy.value !== "object") return [read(energy)];
  if (Array.isArray(energy.value)) {
    checkCount(energy.value.length || energy.expected("at least one energy"), energy);
    return energy.list("a list").map(read);
  }
  energy.allow(["from", "to", "step"]);
  const from = read(energy.at("from"));
  const step = energy.at("step").number(-MOST_ENERGY, MOST_ENERGY);
  if (step === 0) return [from];
  const to = read(energy.at("to"));
  const count = Math.floor((to - from) / step + 1e-6) + 1;
  if (count < 1) energy.at("to").fail(`Steps of ${step} do not lead from ${from} to ${to} MeV. Swap the two energies.`);
  checkCount(count, energy.at("step"));
  return Array.from({ length: count }, (_, k) => Number((from + k * step).toPrecision(15)));
}

/** The options with their defaults. */
export type Settings = Required<Omit<FusionOptions, "energy">> & { readonly energies: number[] };

export function readOptions(given: FusionOptions): Settings {
  const accuracy = checkAccuracy(given, 1e-6, ["energy", "inner", "sum"]);
  const options = new Argument(given);
  return {
    ...accuracy,
    inner: options.optional("inner")?.keyword(["ccfull", "kantbp"] as const) ?? "ccfull",
    sum: options.optional("sum")?.keyword(["ccfull", "converged"] as const) ?? "ccfull",
    energies: listEnergies(options.at("energy")),
  };
}
