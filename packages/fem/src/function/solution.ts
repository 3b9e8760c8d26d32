import { InputError, suggestName, wholeNumber } from "@kantor/base";
import { lagrange, quadratureRule } from "@kantor/element";
import { multiply } from "@kantor/linalg";
import { isAffine, locate, type Location, type Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import { basisAt } from "../cell/basis.ts";
import type { Point } from "../coefficient/types.ts";
import type { DofMap } from "../dofs/dof-map.ts";
import { tabulateAlong } from "../dofs/traces.ts";
import { cellCoefficients, type Vector } from "../dofs/vectors.ts";
import { mapRule } from "../quadrature/mapped-rule.ts";
import type { Sample, Solution } from "./types.ts";

/** What the user's domain has that the mesh may lack. */
export interface DomainExtent {
  /** The ranges of a box, of which the mesh may cover only a part. */
  readonly ranges?: readonly (readonly [number, number])[];
  /** On a line, the intervals of each named region. */
  readonly regions?: Map<string, (readonly [number, number])[]>;
}

/** The cell that holds a point; nothing if the point is in the domain but beyond a cut-off. */
export function findPoint(mesh: Mesh, frame: DomainExtent, point: Point): Location | undefined {
  const d = mesh.dimension;
  if (point?.length !== d || !Array.from(point).every(Number.isFinite)) {
    throw new InputError(
      `A point needs ${d} finite coordinate${d > 1 ? "s" : ""} in a list, but this one is [${String(point)}].`,
    );
  }
  const found = locate(mesh, point);
  if (found || frame.ranges?.every(([from, to], a) => point[a] >= from && point[a] <= to)) return found;
  throw new InputError(`The point (${point.join(", ")}) lies outside the domain.`);
}

/** A real function on a space: one part of a vector. */
export function toSolution(
  space: DofMap,
  vector: Vector,
  frame: DomainExtent,
  rule?: (cell: number, degree: number) => Rule | undefined,
  part = 0,
): Solution {
  const { mesh, channels, elements } = space;
  const d = mesh.dimension;
  const lanes = space.parts * channels;
  const column = (cell: number, channel: number): Float64Array => {
    wholeNumber(channel, "The channel", 0, channels - 1);
    const all = cellCoefficients(space, cell, [vector]);
    return lanes === 1
      ? all
      : new Float64Array(all.length / lanes).map((_, i) => all[i * lanes + part * channels + channel]);
  };
  const combine = (table: Float64Array, coefficients: Float64Array): Float64Array => {
    const values = new Float64Array(table.length / coefficients.length);
    multiply(values.length, 1, coefficients.length, table, coefficients, values);
    return values;
  };

  const derivative = (point: Point, orders: readonly number[], channel = 0): number => {
    if (orders?.length !== d)
      throw new InputError(
        `A derivative needs one order for each of the ${d} axes, such as [${mesh.axes.map((_, a) => Number(a === 0))}].`,
      );
    const directions = orders.flatMap((order, a) =>
      new Array<number[]>(wholeNumber(order, "An order", 0, 40)).fill(mesh.axes.map((_, b) => Number(a === b))),
    );
    const found = findPoint(mesh, frame, point);
    if (!found) return 0;
    const { cell, reference } = found;
    let [element, coefficients] = [elements[cell], column(cell, channel)];
    // On a curved cell a derivative is no polynomial, so each but the last is interpolated before the next is taken.
    while (directions.length > 1 && !isAffine(mesh, cell)) {
      const [direction, nodal] = [directions.pop()!, lagrange().on(mesh.cell, element.degree + 2)];
      const slope = (_: number, i: number): number =>
        combine(
          tabulateAlong(mesh, cell, element, nodal.nodes!.subarray(i * d, (i + 1) * d), [direction]),
          coefficients,
        )[0];
      [element, coefficients] = [nodal, new Float64Array(nodal.size).map(slope)];
    }
    return combine(tabulateAlong(mesh, cell, element, reference, directions), coefficients)[0];
  };

  const overCell = (cell: number, cellRule: Rule, integrand: (sample: Sample) => number): number => {
    const { points, count, stretch, inverse, affine } = mapRule(mesh, cell, cellRule);
    const coefficients = cellCoefficients(space, cell, [vector]);
    const jets = Array.from({ length: d + 1 }, () => new Float64Array(count * lanes));
    jets.forEach((target, jet) => basisAt(elements[cell], cellRule).evaluate(jet, coefficients, lanes, target));
    const zeros = (length: number): number[] => new Array<number>(length).fill(0);
    const sample = { point: zeros(d), value: zeros(channels), gradient: zeros(channels).map(() => zeros(d)) };
    let sum = 0;
    for (let q = 0; q < count; q++) {
      const at = affine ? 0 : q;
      for (let a = 0; a < d; a++) sample.point[a] = points[q * d + a];
      for (let c = 0, lane = q * lanes + part * channels; c < channels; c++, lane++) {
        sample.value[c] = jets[0][lane];
        sample.gradient[c].fill(0);
        for (let k = 0; k < d * d; k++)
          sample.gradient[c][k % d] += inverse[at * d * d + k] * jets[1 + Math.floor(k / d)][lane];
      }
      const value = integrand(sample);
      if (!Number.isFinite(value))
        throw new InputError(`The integrand gives ${String(value)} at (${sample.point.join(", ")}).`);
      sum += value * cellRule.weights[q] * stretch[at];
    }
    return sum;
  };

  const integrate: Solution["integrate"] = (integrand, within) => {
    const intervals = typeof within === "string" ? frame.regions?.get(within) : undefined;
    if (intervals) return intervals.reduce((sum, interval) => sum + integrate(integrand, interval), 0);
    const cells = typeof within === "string" ? mesh.regions.get(within) : elements.keys();
    if (!cells)
      throw new InputError(
        `The mesh has no region "${within}". ${suggestName(String(within), (frame.regions ?? mesh.regions).keys())}`,
      );
    const bounds = typeof within === "object" ? within : undefined;
    if (bounds && !(d === 1 && bounds[0] <= bounds[1])) {
      throw new InputError(
        "Bounds of integration are [from, to] in ascending order, on a line only. Elsewhere name a region.",
      );
    }
    let sum = 0;
    for (const cell of cells) {
      const degree = 2 * elements[cell].degree + (d > 2 ? 4 : 16);
      const plain = quadratureRule(mesh.cell, degree);
      const [start, end] = [0, 1].map((v) => mesh.coordinates[mesh.cells[2 * cell + v]]);
      const [low, high] = bounds?.map((x) => Math.min(1, Math.max(0, (x - start) / (end - start)))) ?? [0, 1];
      const share = Math.abs(high - low);
      const clipped = (): Rule => ({
        dimension: 1,
        points: plain.points.map((t) => low + t * (high - low)),
        weights: plain.weights.map((w) => w * share),
      });
      if (share > 0) sum += overCell(cell, share < 1 ? clipped() : (rule?.(cell, degree) ?? plain), integrand);
    }
    return sum;
  };

  return {
    mesh,
    channels,
    degree: elements.reduce((most, element) => Math.max(most, element.degree), 0),
    imaginary: part === 0 && space.parts > 1 ? toSolution(space, vector, frame, rule, 1) : undefined,
    at: (point, channel) =>
      derivative(
        point,
        mesh.axes.map(() => 0),
        channel,
      ),
    derivative,
    integrate,
    inCell: (cell, reference, channel = 0) =>
      combine(
        elements[wholeNumber(cell, "The cell", 0, mesh.cellCount - 1)].tabulate(reference),
        column(cell, channel),
      ),
  };
}
