import { Argument, brief, InputError } from "@kantor/base";
import type { ThreeBodySystem } from "./types.ts";

/** A checked system. Particle 2 (counting from 0) attracts the other two, which repel each other. */
export interface Particles {
  readonly inverseMasses: readonly number[];
  readonly charges: readonly number[];
  /** The sign under exchange of particles 0 and 1, or 0 if none is imposed. */
  readonly parity: number;
  /** Whether particles 0 and 1 have one mass and one charge. */
  readonly twins: boolean;
  /** Which of particles 0 and 1 forms the lower pair with particle 2. */
  readonly inner: number;
  readonly threshold: number;
  /** Whether that pair's net charge attracts the third particle, so that levels crowd without end under the threshold. */
  readonly endless: boolean;
}

const PARITIES = { symmetric: 1, antisymmetric: -1, none: 0 };
const RANGE = 1e12;
const inRange = (size: number): boolean => size >= 1 / RANGE && size <= RANGE;

function checkNumbers({ masses, charges }: ThreeBodySystem): void {
  for (const [name, list] of Object.entries({ masses, charges })) {
    if (!Array.isArray(list) || list.length !== 3 || [...list].some((entry) => typeof entry !== "number"))
      throw new InputError(`${name} must be a list of three numbers, one for each particle.`, [name]);
  }
  for (let i = 0; i < 3; i++) {
    const refuse = (name: string, fault: string): never => {
      throw new InputError(`Particle ${i + 1} has ${fault}`, [name, i]);
    };
    if (masses[i] !== Infinity && !inRange(masses[i]))
      refuse("masses", `mass ${masses[i]}. A mass must be positive: from 1e-12 to 1e12 electron masses, or infinite.`);
    if (charges[i] === 0)
      refuse("charges", "no charge, so nothing holds it and the system has no bound level. Give it a charge.");
    if (!inRange(Math.abs(charges[i])))
      refuse("charges", `charge ${charges[i]}. A charge must be from 1e-12 to 1e12 elementary charges in size.`);
  }
  if (masses.filter((mass) => mass === Infinity).length > 1) {
    throw new InputError(
      "At most one mass may be infinite: two such particles keep any distance they are given, so there are no levels. " +
        "Give finite masses, or solve the two-center problem at a fixed distance.",
      ["masses"],
    );
  }
}

function readParity({ masses, charges, symmetry = "none" }: ThreeBodySystem): number {
  const given = new Argument(symmetry, ["symmetry"]);
  given.keyword(Object.keys(PARITIES));
  const alike = (i: number, j: number): boolean => masses[i] === masses[j] && charges[i] === charges[j];
  if (symmetry === "none" || alike(0, 1)) return PARITIES[symmetry];
  const [name, [first, second]] = masses[0] === masses[1] ? ["charges", charges] : ["masses", masses];
  const mend = alike(0, 2) || alike(1, 2) ? "List the two identical particles first, or use" : "Use";
  const need = `The symmetry "${symmetry}" needs the first two particles to be identical`;
  return given.fail(`${need}, but their ${name} are ${first} and ${second}. ${mend} the symmetry "none".`);
}

export function readParticles(system: ThreeBodySystem): Particles {
  const given = new Argument(system).allow(["masses", "charges", "symmetry"]);
  checkNumbers(system);
  const parity = readParity(system);
  const odd = system.charges.findIndex((charge, _, all) => all.filter((other) => other * charge > 0).length === 1);
  if (odd < 0) {
    const fault = `The charges ${system.charges.map(brief).join(", ")} all repel each other`;
    given.at("charges").fail(`${fault}, so the system has no bound level. Give one of them the opposite sign.`);
  }
  const order = [...[0, 1, 2].filter((i) => i !== odd), odd];
  const inverseMasses = order.map((i) => 1 / system.masses[i]);
  const charges = order.map((i) => system.charges[i]);
  const pairs = [0, 1].map((i) => -((charges[i] * charges[2]) ** 2) / (2 * (inverseMasses[i] + inverseMasses[2])));
  const inner = pairs[0] < pairs[1] ? 0 : 1;
  const twins = inverseMasses[0] === inverseMasses[1] && charges[0] === charges[1];
  const endless = Math.abs(charges[2]) > Math.abs(charges[inner]);
  return { inverseMasses, charges, parity, twins, inner, threshold: pairs[inner], endless };
}

/** The inverse Bohr radius of particle i about particle 2. */
export function pairDecay({ inverseMasses, charges }: Particles, i: number): number {
  return Math.abs(charges[i] * charges[2]) / (inverseMasses[i] + inverseMasses[2]);
}
