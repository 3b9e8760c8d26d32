import { largest, range, reportProgress, seededRandom } from "@kantor/base/public";
import { matrixOf } from "../../dense.ts";
import { radialBasis, weightsOf, type RadialBasis } from "./basis.ts";
import { symmetriser } from "./exchange.ts";
import { JacobiGrid, transfer, transferPairs } from "./grid.ts";
import type { FaddeevModel, FaddeevSolution, Sizes } from "./plan.ts";
import { KRYLOV_VECTORS, lowestState, type Equation, type ForceMap, type State } from "./search.ts";

/** Below this share of the force's typical kinetic energy, a state is not looked for. */
const WEAKEST = 1e-7;

/** Half the points lie below a mean of the momentum of the force and that of the state's tail, which the gap to a threshold sets. */
function gridFor({ kinetic, components, reach }: FaddeevModel, sizes: Sizes, previous?: FaddeevSolution): JacobiGrid {
  const states = previous?.states ?? [];
  const momentum = (energy: number): number => Math.sqrt(Math.max(0, energy) / kinetic);
  const spread = momentum(largest(states.map(({ kineticEnergy }) => kineticEnergy)));
  const high = Math.max(reach(0.02), 1.5 * spread);
  // The end moves out with each grid, so that its error shows even where the force stops abruptly.
  const end = 1.1 * Math.max(reach(sizes.share), 4 * spread, previous?.grid.p.end ?? 0);
  function basis(count: number, gaps: readonly number[]): RadialBasis {
    const low = Math.min(high / 4, Math.max(high / 3000, momentum(Math.min(...gaps))));
    return radialBasis(count, 1.6 * Math.sqrt(high * low), end);
  }
  const depths = states.map(({ energy }) => -energy);
  const gaps = depths.map((depth, s) => depth + previous!.pairs[s].energy);
  return new JacobiGrid(basis(sizes.p, depths), basis(sizes.q, gaps), sizes.cosines, components);
}

/** All systems on one grid, or nothing if an iteration fails. */
export function solveOnGrid(
  model: FaddeevModel,
  sizes: Sizes,
  tolerance: number,
  previous?: FaddeevSolution,
): FaddeevSolution | undefined {
  const grid = gridFor(model, sizes, previous);
  const { p, q, width } = grid;
  const line = p.points.length * width;
  const pairKinetic = matrixOf(p.points.length, width, (i) => model.kinetic * p.points[i] ** 2);
  const kinetic = matrixOf(q.points.length, line, (j, at) => pairKinetic[at] + 0.75 * model.kinetic * q.points[j] ** 2);
  const typical = model.kinetic * (model.reach(0.5) / 2) ** 2;
  const [pWeights, qWeights] = [p, q].map(weightsOf);
  const random = seededRandom(1);
  const weightOf = (at: number): number => (model.components[Math.floor(at / grid.cosines)].order ? 0.1 : 1);
  const mixture = range(width).map((at) => weightOf(at) * (0.5 + random()));
  const guess = (diagonal: Float64Array): Float64Array =>
    diagonal.map((entry, at) => {
      const weight = pWeights[Math.floor((at % line) / width)] * qWeights[Math.floor(at / line)];
      return (mixture[at % width] * Math.sqrt(weight)) / (1 + entry / typical) ** 3;
    });
  const find = (equation: Equation, move: typeof transfer, last?: State): State | undefined =>
    lowestState(equation, {
      start: last?.energy ? move(last.component, previous!.grid, grid) : guess(equation.kinetic),
      energy: last ? Math.min(last.energy, -WEAKEST * typical) : -typical,
      ceiling: -WEAKEST * typical,
      tolerance,
    });
  const symmetrise = symmetriser(grid, model.recoupling, sizes.angles);
  const [states, pairs]: State[][] = [[], []];
  for (const [s, { pair, all = pair }] of model.forces(grid, sizes).entries()) {
    let steps = 0;
    const force: ForceMap = (x, transposed) => {
      if (++steps % 50 === 0) reportProgress(`${model.names[s]} with ${grid.size} unknowns: step ${steps}`);
      return all(x, transposed);
    };
    const two = find({ kinetic: pairKinetic, force: pair, symmetrise: (x) => x }, transferPairs, previous?.pairs[s]);
    const three = two && find({ kinetic, force, symmetrise }, transfer, previous?.states[s]);
    if (!three) return undefined;
    states.push(three);
    pairs.push(two);
  }
  return { grid, states, pairs };
}

export function bytesFor({ components, names, storage }: FaddeevModel, sizes: Sizes): number {
  const { p, q, cosines, angles } = sizes;
  const tables = q * q * angles * (p + (Math.min(6, components.length) * cosines + 2 * components.length));
  // Beside the Krylov basis: the states of earlier grids, and vectors that wait to be collected.
  return 8 * (storage(sizes) + tables + (KRYLOV_VECTORS + 40 + 6 * names.length) * p * q * cosines * components.length);
}
