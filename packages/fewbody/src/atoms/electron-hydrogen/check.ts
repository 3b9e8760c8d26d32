import { Argument, checkAccuracy, LimitError, type Accuracy } from "@kantor/base/public";
import { readSolving, type Solving } from "../../options.ts";
import { squaredWaveNumber } from "./plan.ts";

/** The first shell that must stay closed. */
const CLOSED_SHELL = 5;
const SLOWEST = 1e-8;
/** In Ry. A momentum this near to a threshold is taken to mean the threshold itself. */
const NEAREST = 1e-13;

function checkMomentum(given: Argument): number {
  const k = given.value;
  if (typeof k !== "number" || !(k >= 0)) return given.expected("a positive wave number in 1/a₀, such as 0.5");
  if (k < SLOWEST)
    given.fail(`${given.name} is ${k}, and the least is ${SLOWEST}. There, -K/k is the scattering length.`);
  if (k >= 1 || squaredWaveNumber(k, CLOSED_SHELL) > -NEAREST) {
    const limit = 1 - 1 / CLOSED_SHELL ** 2;
    const beyond = k < 1 ? "Higher shells are not included" : "Ionisation, from k = 1 on, is not included";
    throw new LimitError(
      `${given.name} is ${k}, but it must lie below the threshold of n = ${CLOSED_SHELL}, at k² = ${limit} Ry or k = ${Math.sqrt(limit).toFixed(6)}. ${beyond}. The momentum is in 1/a₀: an energy of E eV has k = sqrt(E / 13.6057).`,
      given.path,
    );
  }
  for (let n = 2; n < CLOSED_SHELL; n++) {
    if (Math.abs(squaredWaveNumber(k, n)) < NEAREST)
      given.fail(
        `${given.name} is ${k}, which is the threshold of n = ${n}. The scattering oscillates without end on both sides of it, and has no value there. Move k² by ${10 * NEAREST} or more.`,
      );
  }
  return k;
}

type Call = Accuracy & { spin: number; momenta: number[]; solving: Solving };

export function checkCall(system: unknown, options: unknown): Call {
  const spin = new Argument(system).allow(["spin"]).at("spin");
  if (spin.value !== 0 && spin.value !== 1) spin.expected("0 for the singlet or 1 for the triplet");
  const accuracy = checkAccuracy(options, 1e-4, ["momentum", "linearSolver"]);
  const momentum = new Argument(options).at("momentum");
  const momenta = (Array.isArray(momentum.value) ? momentum.list("a list") : [momentum]).map(checkMomentum);
  if (momenta.length === 0) momentum.fail("The list of momenta is empty. Give at least one, such as [0.5].");
  return { ...accuracy, spin: Number(spin.value === 1), momenta, solving: readSolving(options, accuracy) };
}
