import { Argument, dot } from "@kantor/base/public";
import type { Bound } from "../jacobi/solve.ts";
import { checkPlaces, wholeAt, type Place } from "../jacobi/wave.ts";
import { toScalarFunctions } from "./operators.ts";
import { COMPONENTS, recoupling } from "./spin.ts";
import type { Trinucleon, TrinucleonState } from "./types.ts";

export function nucleonState(nucleus: Trinucleon, index: number, bound: Bound): TrinucleonState {
  const { values, errors, solutions } = bound;
  const [{ grid, states }] = solutions;
  const count = COMPONENTS.length;

  function componentsOf(places: readonly Place[]): Float64Array[] {
    const all = wholeAt(grid, recoupling, states[index].component, places).map(
      (entry) => entry / Math.sqrt(24 * Math.PI ** 2),
    );
    return places.map((_, i) => all.subarray(i * count, (i + 1) * count));
  }
  const scalars = (places: readonly Place[]): number[][][] =>
    componentsOf(places).map((own, i) => toScalarFunctions(own, places[i][2], nucleus === "triton" ? -1 : 1));

  return {
    nucleus,
    kineticEnergy: values.kineticEnergies[index],
    kineticEnergyError: errors.kineticEnergies[index],
    threshold: values.thresholds[index],
    thresholdError: errors.thresholds[index],
    density: (points) => componentsOf(checkPlaces(new Argument(points, ["points"]))).map((own) => dot(own, own)),
    scalarFunctions(points) {
      const given = new Argument(points, ["points"]);
      const places = checkPlaces(given);
      const parallel = places.findIndex(([, , x]) => Math.abs(x) > 1 - 1e-8);
      if (parallel >= 0)
        given.fail(`Point ${parallel + 1} has p along q, where the eight operators are not independent. Take |x| < 1.`);
      // The first function of (1, 1/2) is made positive at small momenta.
      const [origin, ...rest] = scalars([[0.1, 0.1, 0], ...places]);
      return rest.map((point) => point.map((row) => row.map((phi) => (origin[1][0] < 0 ? -phi : phi))));
    },
  };
}
