import { Argument, checkAccuracy, LimitError, reportProgress, withProgress, type Accuracy } from "@kantor/base/public";
import { convergeSequence, type Pass } from "@kantor/numerics/public";
import { readSolving, type Solving } from "../../options.ts";
import { discretisationsFor, type Discretisations } from "./discretisations.ts";
import { channelsAt, measuresFor, observe, unpack } from "./observables.ts";
import { openShells, squaredWaveNumber } from "./plan.ts";
import type { ElectronHydrogenOptions, ElectronHydrogenResult, ElectronHydrogenSystem } from "./types.ts";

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

function checkCall(system: unknown, options: unknown): Call {
  const spin = new Argument(system).allow(["spin"]).at("spin");
  if (spin.value !== 0 && spin.value !== 1) spin.expected("0 for the singlet or 1 for the triplet");
  const accuracy = checkAccuracy(options, 1e-4, ["momentum", "linearSolver"]);
  const momentum = new Argument(options).at("momentum");
  const momenta = (Array.isArray(momentum.value) ? momentum.list("a list") : [momentum]).map(checkMomentum);
  if (momenta.length === 0) momentum.fail("The list of momenta is empty. Give at least one, such as [0.5].");
  return { ...accuracy, spin: Number(spin.value === 1), momenta, solving: readSolving(options, accuracy) };
}

function solveAt(
  momentum: number,
  spin: number,
  discretisations: Discretisations,
  accuracy: Accuracy,
): ElectronHydrogenResult {
  const openChannels = channelsAt(momentum);
  const { best, errors, ...verdict } = convergeSequence<Pass>({
    ...accuracy,
    ...measuresFor(openChannels.length),
    step(level) {
      const own = discretisations(level);
      return own && { ...own, solve: (previous) => observe(own.solve(momentum), openChannels, spin, previous) };
    },
  });
  return { ...verdict, momentum, spin, openChannels, ...unpack(openChannels.length, best.values, errors), notes: [] };
}

/** The ends of a list first, then its middle, then the quarters: later items lie between earlier ones. */
function byHalving<T>(items: readonly T[]): T[] {
  const order = new Set([0, items.length - 1]);
  for (let parts = 2; order.size < items.length; parts *= 2)
    for (let k = 1; k < parts; k += 2) order.add(Math.round((k * (items.length - 1)) / parts));
  return [...order].map((k) => items[k]);
}

/**
 * S-wave scattering of an electron by a hydrogen atom, up to the threshold of n = 5. A list of momenta gives a list of
 * results, much sooner than separate calls. Check `converged` before using the values.
 */
export function solveElectronHydrogen(
  system: ElectronHydrogenSystem,
  options: ElectronHydrogenOptions & { readonly momentum: number },
): ElectronHydrogenResult;
export function solveElectronHydrogen(
  system: ElectronHydrogenSystem,
  options: ElectronHydrogenOptions & { readonly momentum: readonly number[] },
): ElectronHydrogenResult[];
export function solveElectronHydrogen(
  system: ElectronHydrogenSystem,
  options: ElectronHydrogenOptions,
): ElectronHydrogenResult | ElectronHydrogenResult[];
export function solveElectronHydrogen(
  system: ElectronHydrogenSystem,
  options: ElectronHydrogenOptions,
): ElectronHydrogenResult | ElectronHydrogenResult[] {
  const { spin, momenta, solving, ...accuracy } = checkCall(system, options);
  // The highest needs the most memory, so a refusal comes before any work.
  const falling = [...new Set(momenta)].sort((a, b) => b - a);
  const results = new Map<number, ElectronHydrogenResult>();
  for (const shells of new Set(falling.map(openShells))) {
    const group = falling.filter((momentum) => openShells(momentum) === shells);
    const discretisations = discretisationsFor(group, spin, solving);
    byHalving(group).forEach((momentum, k) => {
      const work = (): ElectronHydrogenResult => solveAt(momentum, spin, discretisations, accuracy);
      if (k > 0) reportProgress(`${falling.length} momenta`, results.size / falling.length);
      results.set(momentum, k > 0 ? withProgress(undefined, work) : work());
    });
  }
  const inOrder = momenta.map((momentum) => results.get(momentum)!);
  return Array.isArray(options.momentum) ? inOrder : inOrder[0];
}
