import { reportProgress, withProgress, type Accuracy } from "@kantor/base/public";
import { convergeSequence, type Pass } from "@kantor/numerics/public";
import { checkCall } from "./check.ts";
import { discretisationsFor, type Discretisations } from "./discretisations.ts";
import { channelsAt, measuresFor, observe, unpack } from "./observables.ts";
import { openShells } from "./plan.ts";
import type { ElectronHydrogenOptions, ElectronHydrogenResult, ElectronHydrogenSystem } from "./types.ts";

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
