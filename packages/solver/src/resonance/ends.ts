import { brief, InputError, range } from "@kantor/base";
import { evaluateField, type CoefficientField } from "@kantor/fem";
import { multiply, symmetricEigen } from "@kantor/linalg";
import { limitOf, thresholdAt } from "../plan/asymptote.ts";
import { LONGEST, sliceSamples, type Slice } from "../plan/slice.ts";

/** An infinite end through which waves can leave. */
export interface OpenEnd {
  /** The outward direction. */
  readonly sign: 1 | -1;
  /** The farthest place at which the coefficients can be evaluated. */
  readonly limit: number;
  /** One for each channel; infinite where its potential grows or falls without bound. */
  readonly thresholds: readonly number[];
  /** What a weight that grows exponentially adds to the potential. */
  readonly lift: number;
  /** The power of the distance with which the potential grows or falls without bound, or else 0. */
  readonly growth: number;
  /** The channels in which the far potential is diagonal, one in each row. Absent if they are the given ones. */
  readonly basis?: Float64Array;
}

/** The diagonal of matrices in an end's channels: [point][channel]. */
export function diagonals(values: Float64Array, size: number, n: number, basis?: Float64Array): Float64Array {
  const count = values.length / size;
  const curves = new Float64Array(count * n);
  const turned = basis && size > 1 ? new Float64Array(values.length) : undefined;
  if (turned) multiply(n, n, n, basis!, values, turned, { batches: count });
  for (let q = 0; q < count; q++) {
    for (let c = 0; c < n; c++) {
      if (!turned) curves[q * n + c] = values[size > 1 ? q * size + c * n + c : q];
      else for (let k = c * n; k < (c + 1) * n; k++) curves[q * n + c] += turned[q * size + k] * basis![k];
    }
  }
  return curves;
}

/** Reads the channels of an infinite end from the coefficients. Nothing if the end is a wall. */
export function readEnd(slice: Slice, limit: number): OpenEnd | undefined {
  const { axes, potential, coupling, stiffness, channels: n } = slice.operator;
  const refuse = ({ path }: CoefficientField, fault: string): InputError =>
    new InputError(`Toward ${axes[0]} = ${limit > 0 ? "inf" : "-inf"} the ${fault}, as resonances need.`, path);
  const lowest = thresholdAt(slice, limit);
  if (lowest === Infinity) return undefined;
  const step = Math.abs(limit) > LONGEST / 2 ? 4 : 1.1;
  const places = new Float64Array(12).map((_, k) => limit * step ** (k - 11));
  const along = (values: Float64Array, entry: number): number[] =>
    Array.from(places, (_, q) => values[(q * values.length) / 12 + entry]);

  const inertia = limitOf(sliceSamples(slice, places).map(({ ratio }) => ratio));
  if (!(inertia > 0 && inertia < Infinity))
    throw refuse(stiffness[0], "stiffness over the weight does not tend to a positive constant");
  for (const field of [...coupling, ...potential.slice(1)]) {
    const values = evaluateField(field, places, 12);
    const name = field.imaginary ? `imaginary part of the ${field.name}` : field.name;
    if (range(field.size).some((entry) => limitOf(along(values, entry)) !== 0))
      throw refuse(field, `${name} does not vanish`);
  }

  const size = potential[0]?.size ?? 1;
  const values = potential[0] ? evaluateField(potential[0], places, 12) : new Float64Array(12);
  const farthest = values.slice(-size);
  const mixed = size > 1 && farthest.some((entry, k) => k % (n + 1) !== 0 && limitOf(along(values, k)) !== 0);
  const basis = mixed ? symmetricEigen(n, farthest).vectors : undefined;
  const table = diagonals(values, size, n, basis);
  const curves = Array.from({ length: n }, (_, c) => along(table, c));
  const limits = curves.map(limitOf);
  if (limits.some(Number.isNaN) || Number.isNaN(lowest))
    throw refuse(potential[0] ?? stiffness[0], "potential does not settle to a limit");
  const powers = curves.map((curve, c) =>
    Number.isFinite(limits[c]) ? 0 : Math.log(curve[11] / curve[10]) / Math.log(step),
  );
  const growth = Math.max(...powers);
  const reached = curves[powers.indexOf(growth)]?.[11] ?? NaN;
  if (!(growth < 20)) throw refuse(potential[0], `potential reaches ${brief(reached)} and is not bounded by a power`);
  const excess = lowest - Math.min(...limits);
  const lift = excess > 1e-9 * Math.max(...limits.filter(Number.isFinite).map(Math.abs)) ? excess : 0;
  return { sign: limit > 0 ? 1 : -1, limit, thresholds: limits.map((value) => value + lift), lift, growth, basis };
}
