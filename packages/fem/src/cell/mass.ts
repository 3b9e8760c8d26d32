import { applyCopies, type Copies } from "@kantor/linalg";
import type { Rule } from "@kantor/numerics";
import { gatherRows, plainPlaces, scatterRows } from "../dofs/vectors.ts";
import { mapRule } from "../quadrature/mapped-rule.ts";
import { recycler, scratch } from "../quadrature/scratch.ts";
import { basisAt, type Basis } from "./basis.ts";
import { cellRule, type DiscreteProblem } from "./discrete.ts";
import { pullBack } from "./pullback.ts";

/** Numbers at quadrature points that are handled at once: few enough to stay in the cache. */
const BATCH = 16384;
/** Most basis functions for which a matrix is faster than going through the points. */
const LARGEST_MATRIX = 128;
const [local, sampled] = [scratch(), scratch()];

/** Cells with one basis, and the weight times the quadrature weights as [cell][point]. */
interface Sampled {
  readonly basis: Basis;
  readonly cells: number[];
  readonly weights: Float64Array;
}

const referenceMatrices = new WeakMap<Basis, Float64Array>();

function referenceMatrix(basis: Basis, { weights }: Rule): Float64Array {
  let matrix = referenceMatrices.get(basis);
  if (matrix) return matrix;
  const { size, count } = basis;
  matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) matrix[i * size + i] = 1;
  const values = sampled(count * size);
  basis.evaluate(0, matrix, size, values);
  for (let at = 0; at < count * size; at++) values[at] *= weights[Math.floor(at / size)];
  basis.integrate(0, values, size, matrix, false);
  referenceMatrices.set(basis, matrix);
  return matrix;
}

/** Sorts cells with one basis into those whose mass matrix is a multiple of the reference cell's, and the others. */
function sortCells(discrete: DiscreteProblem, basis: Basis, members: number[]): { copies?: Copies; others: Sampled } {
  const { space, operator } = discrete;
  const { size: order, count } = basis;
  const rule = cellRule(discrete, members[0]);
  const recycle = recycler();
  const places = new Int32Array(order);
  const [scales, unknowns] = [new Float64Array(members.length), new Int32Array(members.length * order)];
  const cells: number[] = [];
  let weights = new Float64Array(0);
  let alike = 0;
  for (const cell of members) {
    const mapped = mapRule(space.mesh, cell, rule, undefined, recycle());
    const { uniform, factor, values } = pullBack(mapped, operator.mass(mapped))[0];
    if (order > LARGEST_MATRIX || !uniform || !plainPlaces(space, cell, places)) {
      if (cells.length === 0) weights = new Float64Array((members.length - alike) * count);
      weights.set(values, (cells.push(cell) - 1) * count);
      continue;
    }
    for (let i = 0, first = space.cliqueStarts[cell]; i < order; i++)
      unknowns[alike * order + i] = places[i] < 0 ? -1 : space.cliques[first + places[i]];
    scales[alike++] = factor;
  }
  const others = { basis, cells, weights };
  if (alike === 0) return { others };
  const matrix = referenceMatrix(basis, rule);
  return {
    others,
    copies: { matrix, order, scales: scales.subarray(0, alike), unknowns: unknowns.subarray(0, alike * order) },
  };
}

/** y = B x for blocks x[unknown · width + lane], without assembling B: cells that share a basis go through it together. */
export function massProduct(discrete: DiscreteProblem): (x: Float64Array, y: Float64Array, width: number) => void {
  const { space } = discrete;
  const members = new Map<Basis, number[]>();
  space.elements.forEach((element, cell) => {
    const basis = basisAt(element, cellRule(discrete, cell));
    if (!members.get(basis)?.push(cell)) members.set(basis, [cell]);
  });
  const sorted = [...members].map(([basis, cells]) => sortCells(discrete, basis, cells));
  const copies = sorted.flatMap((group) => group.copies ?? []);
  const groups = sorted.map(({ others }) => others);

  return (x, y, width) => {
    const lanes = width * space.channels;
    if (copies.length > 0) applyCopies(space.size, copies, x, y, lanes);
    else y.fill(0, 0, space.size * lanes);
    for (const { basis, cells, weights } of groups) {
      const { size, count } = basis;
      const most = Math.ceil(BATCH / (count * lanes));
      for (let first = 0; first < cells.length; first += most) {
        const batch = Math.min(most, cells.length - first);
        const stride = batch * lanes;
        const coefficients = local(size * stride).fill(0, 0, size * stride);
        const values = sampled(count * stride);
        for (let c = 0; c < batch; c++) gatherRows(space, cells[first + c], x, lanes, coefficients, c * lanes, stride);
        basis.evaluate(0, coefficients, stride, values);
        for (let q = 0, at = 0; q < count; q++) {
          for (let c = 0; c < batch; c++) {
            for (let lane = 0, weight = weights[(first + c) * count + q]; lane < lanes; lane++) values[at++] *= weight;
          }
        }
        basis.integrate(0, values, stride, coefficients, false);
        for (let c = 0; c < batch; c++) scatterRows(space, cells[first + c], y, lanes, coefficients, c * lanes, stride);
      }
    }
  };
}
