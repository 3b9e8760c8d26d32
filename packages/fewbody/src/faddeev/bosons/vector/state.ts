import { Argument, dot, largest, sum } from "@kantor/base/public";
import { legendreP } from "@kantor/numerics/public";
import { angleRule, lengthRule, weightsOf } from "../../jacobi/basis.ts";
import type { FaddeevModel, FaddeevSolution } from "../../jacobi/plan.ts";
import type { Bound } from "../../jacobi/solve.ts";
import { checkPlaces, wholeAt, type Place } from "../../jacobi/wave.ts";
import type { Sampled, ThreeBosonState } from "../types.ts";

const WAVES = [0, 2, 4];

export function bosonState(
  { recoupling, kinetic }: FaddeevModel,
  { values, errors, solutions }: Bound,
): ThreeBosonState {
  const momentum = Math.sqrt(values.kineticEnergies[0] / (2 * kinetic));

  function waveAt({ grid, states: [{ component }] }: FaddeevSolution, places: readonly Place[]): Float64Array {
    const psi = wholeAt(grid, recoupling, component, [[momentum / 4, momentum / 4, 0], ...places]);
    return psi.subarray(1).map((entry) => (entry * Math.sign(psi[0])) / Math.sqrt(24 * Math.PI ** 2));
  }

  /**
   * With one momentum fixed, the integral of Ψ² over the rest, and those of its partial waves.
   * Ψ peaks where a boson is at rest: at q = 0, and at p = ±q/2. It is even in x.
   */
  function slice(solution: FaddeevSolution, of: "p" | "q", fixed: number, order: number): number[] {
    const sums = [0, ...WAVES.map(() => 0)];
    if (fixed === 0 || fixed > 2 * solution.grid.p.end) return sums;
    const [basis, center] = of === "q" ? [solution.grid.p, fixed / 2] : [solution.grid.q, 2 * fixed];
    const width = Math.sqrt((values.thresholds[0] - values.energies[0]) / kinetic);
    const lengths = lengthRule(basis, center, width, order);
    const rules = Array.from(lengths.points, (k) =>
      angleRule(center, k, width, { order, degree: 6, last: Math.PI / 2 }),
    );
    const places = rules.flatMap(({ points }, i) => {
      const [p, q] = of === "q" ? [lengths.points[i], fixed] : [fixed, lengths.points[i]];
      return Array.from(points, (angle): Place => [p, q, Math.cos(angle)]);
    });
    const psi = waveAt(solution, places);
    let at = 0;
    rules.forEach(({ points, weights }, i) => {
      const own = psi.subarray(at, (at += points.length));
      const weighted = own.map((entry, a) => entry * weights[a] * Math.sin(points[a]));
      const project = (l: number): number =>
        weighted.reduce((total, entry, a) => total + entry * legendreP(l, Math.cos(points[a])), 0);
      const projections = WAVES.map((l) => (2 * l + 1) * project(l) ** 2);
      const measure = lengths.weights[i] * (4 * Math.PI * lengths.points[i] * fixed) ** 2;
      [dot(weighted, own), ...projections].forEach((entry, j) => (sums[j] += measure * entry));
    });
    return sums;
  }

  function sampled(on: (solution: FaddeevSolution, order: number) => ArrayLike<number>): Sampled {
    // The rules are coarser on the earlier grids, so that their error shows too.
    const [best, ...earlier] = solutions.map((solution, age) => Array.from(on(solution, age > 0 ? 4 : 5)));
    return { values: best, errors: best.map((value, i) => largest(earlier.map((own) => own[i] - value))) };
  }

  const along =
    (of: "p" | "q"): ThreeBosonState["pairDistribution"] =>
    (given) => {
      const momenta = new Argument(given, ["momenta"]).list("a list of momenta").map((own) => own.number(0, 1e100));
      return sampled((solution, order) => momenta.map((k) => slice(solution, of, k, order)[0]));
    };

  return {
    kineticEnergy: values.kineticEnergies[0],
    kineticEnergyError: errors.kineticEnergies[0],
    momentum,
    waveFunction(points) {
      const places = checkPlaces(new Argument(points, ["points"]));
      return sampled((solution) => waveAt(solution, places));
    },
    momentumDistribution: along("q"),
    pairDistribution: along("p"),
    partialWaves: () =>
      sampled((solution, order) => {
        const { q } = solution.grid;
        const slices = Array.from(q.points, (own) => slice(solution, "q", own, order));
        const weights = weightsOf(q).map((weight, i) => weight / q.points[i] ** 2);
        const [total, ...waves] = slices[0].map((_, j) => sum(slices.map((own, i) => weights[i] * own[j])));
        return waves.map((wave) => wave / total);
      }),
  };
}
