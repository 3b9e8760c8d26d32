import { InputError } from "@kantor/base";
import type { Solution } from "@kantor/fem";
import { mapPoints } from "@kantor/mesh";
import { gaussLegendre } from "@kantor/numerics";
import type { Match } from "./match.ts";
import { meanMetric, separate, separatedLevel, sharperState, type TwoCenterProblem } from "./separated.ts";
import type { TwoCenterWave } from "./types.ts";

/** Places and values of a state, in ascending order of the place, several to each lobe. */
function samples(state: Solution): [x: number, value: number][] {
  const { points } = gaussLegendre(2 * state.degree);
  const places = new Float64Array(points.length);
  const cells = Array.from({ length: state.mesh.cellCount }, (_, cell) => {
    mapPoints(state.mesh, cell, points, points.length, places);
    return Array.from(state.inCell(cell, points), (value, q): [number, number] => [places[q], value]);
  });
  return cells.flat().sort(([x], [y]) => x - y);
}

/**
 * The sign of a state next to x = 0. Where the state lives past `middle`, its first lobes may be below round-off, so
 * the sign is read at the other end and carried over the nodes.
 */
function leadingSign(state: Solution, nodes: number, middle: number): number {
  const all = samples(state);
  const [place, peak] = all.reduce((best, next) => (Math.abs(next[1]) > Math.abs(best[1]) ? next : best));
  const isLarge = ([, value]: [number, number]): boolean => Math.abs(value) > 1e-3 * Math.abs(peak);
  return place <= middle ? Math.sign(all.find(isLarge)![1]) : (-1) ** nodes * Math.sign(all.findLast(isLarge)![1]);
}

function within(name: string, x: number, from: number, to: number): number {
  if (typeof x === "number" && x >= from && x <= to) return x;
  throw new InputError(`${name} must be a number from ${from} to ${to}, but it is ${String(x)}.`);
}

/** Solves the two separated equations at the state's own energy, and normalises their product. */
export function waveFunction(system: TwoCenterProblem, R: number, { pSquared, pSquaredError }: Match): TwoCenterWave {
  const { l, m } = system.state;
  const nodes = l - Math.abs(m);
  const equations = separate(system, R);
  const levels = equations.map((equation) => separatedLevel(equation, pSquared, 1e-14));
  const [radial, angular] = levels.map(({ state }, k) => sharperState(equations[k], pSquared, state));
  const [uEnd, thetaEnd] = equations.map((equation) => equation.end(pSquared));
  const isHalved = thetaEnd < Math.PI;

  // dV = (R/2)³ (ξ² - η²) dξ dη dφ, and ξ² - η² is the sum of the two metrics.
  const volume = meanMetric(equations[0], radial, 1) + meanMetric(equations[1], angular, 1);
  const radialFactor = leadingSign(radial, 0, Infinity) / Math.sqrt(volume) / (R / 2) ** 1.5;
  const angularFactor = leadingSign(angular, nodes, Math.PI / 2) * (isHalved ? Math.SQRT1_2 : 1);
  const alongU = (u: number): number => (u < uEnd ? (radialFactor * radial.at([u])) / Math.sqrt(Math.cosh(u)) : 0);
  /** Takes θ from the nearer pole, so that mirror images agree exactly. */
  const alongTheta = (fromPole: number, isNearA: boolean): number =>
    angularFactor *
    (isNearA && isHalved ? (-1) ** nodes : 1) *
    angular.at([isNearA && !isHalved ? Math.PI - fromPole : fromPole]);

  const mixing = (levels[1].error + pSquaredError * meanMetric(equations[1], angular, 1)) / levels[1].gap;
  const mixed =
    "A state on the other centre has nearly the same energy and separation constant, so the wave function may " +
    `hold a share of it as large as ${Math.min(mixing, 1).toExponential(0)}. The energy is not affected.`;
  return {
    radial: (xi) => alongU(Math.acosh(within("ξ", xi, 1, Infinity))),
    angular: (eta) => alongTheta(Math.acos(Math.abs(within("η", eta, -1, 1))), eta < 0),
    at(point) {
      if (point?.length !== 3 || !Array.from(point).every(Number.isFinite))
        throw new InputError(`A point is three finite numbers [x, y, z], but this one is [${String(point)}].`);
      const [x, y, z] = point;
      // z = cosh u cos θ and ρ = sinh u sin θ in units of R/2. The sines keep their digits next to the axis.
      const [rho, height] = [(2 * Math.hypot(x, y)) / R, (2 * Math.abs(z)) / R];
      const difference = rho * rho + (height - 1) * (height + 1);
      const larger = Math.sqrt((Math.hypot(difference, 2 * rho) + Math.abs(difference)) / 2);
      const smaller = larger > 0 ? rho / larger : 0;
      const [sinhU, sinTheta] = difference > 0 ? [larger, smaller] : [smaller, larger];
      const u = Math.asinh(sinhU);
      if (!(u < uEnd)) return [0, 0];
      const value =
        (alongU(u) * alongTheta(Math.atan2(sinTheta, height / Math.cosh(u)), z < 0)) / Math.sqrt(2 * Math.PI);
      const phase = m * Math.atan2(y, x);
      return [value * Math.cos(phase), value * Math.sin(phase)];
    },
    cutoff: Math.cosh(uEnd),
    notes: mixing < 1e-5 ? [] : [mixed],
  };
}
