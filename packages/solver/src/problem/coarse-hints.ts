import { ConvergenceError, InputError } from "@kantor/base";
import { nodesOf, rayleighQuotients, sampleBox, totals } from "@kantor/fem";
import { bounds, box, measure } from "@kantor/mesh";
import { discretise, type Discrete } from "../equation/discretise.ts";
import { discreteEigenpairs, LARGE, type Hints, type Window } from "../solve/eigen.ts";
import type { Resources } from "../solve/size.ts";

/** By dimension, the degree of the coarse problem and its most cells along an axis. In three dimensions it saves nothing. */
const GRIDS = [
  { degree: 8, side: 50 },
  { degree: 8, side: 7 },
];
/** The coarse problem has at most this share of the unknowns. */
const SHARE = 1 / 16;
const MOST_LEVELS = 30;

/**
 * Hints for the lowest levels of a large problem on a box, from the same equation on a few cells of high degree. Its
 * levels place the shift where one factorisation is enough, and its states start the iteration.
 */
export function coarseHints(fine: Discrete, { count, near }: Window, resources: Resources): Hints {
  const { operator, space, layout } = fine;
  const { mesh } = layout;
  const grid = GRIDS[mesh.dimension - 1];
  if (!grid || count === undefined || count > MOST_LEVELS || near !== undefined || operator.complex) return {};
  const side = Math.min(grid.side, Math.round((SHARE * space.size) ** (1 / mesh.dimension) / grid.degree));
  if (space.size * space.channels <= LARGE || side < 2 || mesh.periodic.length > 0) return {};
  const { from, to } = bounds(mesh);
  const volume = Array.from(from).reduce((product, start, a) => product * (to[a] - start), 1);
  const nodes = Math.abs(measure(mesh) / volume - 1) < 1e-9 && nodesOf(space);
  if (!nodes) return {};
  try {
    const cubes = box({ from: [...from], to: [...to], cells: side, axes: mesh.axes });
    const coarse = discretise(operator, { mesh: cubes, degrees: new Array(cubes.cellCount).fill(grid.degree) });
    // The block of states takes in the guard level, and is a multiple of the kernels' width.
    const width = 4 * Math.ceil((count + 1) / 4);
    const levels = discreteEigenpairs(coarse, { count: width - 1 }, { tolerance: 1e-12 }, resources);
    const { values, vectors, local } = rayleighQuotients(coarse, levels, true);
    const spacing = (values[values.length - 1] - values[0]) / values.length;
    if (values.length < width || !totals(local.errors, values.length).every((error) => error < 0.1 * spacing))
      return {};
    const write = (block: Float64Array): void => sampleBox(coarse.space, side, vectors.slice(0, width), nodes, block);
    return { estimates: values, starts: { width, write } };
  } catch (error) {
    // The box may lack a named side, or have a quadrature point on a singularity. The problem itself is judged later.
    if (error instanceof InputError || error instanceof ConvergenceError) return {};
    throw error;
  }
}
