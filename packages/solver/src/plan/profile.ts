import { evaluateField, type CoefficientField } from "@kantor/fem";
import { multiply, symmetricEigen } from "@kantor/linalg";
import type { Operator } from "../equation/operator.ts";

/** The coefficients at one point, as a wave along one axis feels them. They may have overflowed. */
export interface LocalCoefficients {
  readonly x: number;
  /** The stiffness g along the axis. */
  readonly stiffness: number;
  /** w / g, so that the squared wave number is (E - potential) · ratio. */
  readonly ratio: number;
  /** The lowest eigenvalue of the real part of V + (g/w) Q². */
  readonly potential: number;
  /** The least size of the imaginary part of V in any channel. */
  readonly loss: number;
  /** |w f| */
  readonly drive: number;
  /** As `traceFields` gives them. */
  readonly traces: number[];
}

/** The fields that vary from point to point. */
export const varyingFields = (operator: Operator): CoefficientField[] =>
  operator.coefficients.filter((field) => !field.source.constant);

/** One number for each point that has every feature of any entry: a sum with unrelated weights. */
export function mixEntries(values: Float64Array, size: number): Float64Array {
  if (size === 1) return values;
  const mixed = new Float64Array(values.length / size);
  for (let k = 0; k < size; k++) {
    const weight = (1 + ((k * k * 0.6180339887498949) % 1)) / Math.sqrt(size);
    for (let q = 0; q < mixed.length; q++) mixed[q] += weight * values[q * size + k];
  }
  return mixed;
}

type Evaluate = (field: CoefficientField) => Float64Array;

function evaluator(points: Float64Array, count: number): Evaluate {
  const known = new Map<CoefficientField, Float64Array>();
  return (field) => known.get(field) ?? known.set(field, evaluateField(field, points, count)).get(field)!;
}

/** For each varying field, its mixed entries as they stand in the weak form: w, g, w V, g Q or w f. */
export function traceFields(operator: Operator, points: Float64Array, evaluate?: Evaluate): Float64Array[] {
  const values = evaluate ?? evaluator(points, points.length / operator.axes.length);
  return varyingFields(operator).map((field) => {
    const trace = mixEntries(values(field), field.size);
    if (field.name === "weight" || field.name === "stiffness") return trace;
    const factors = values(field.name === "coupling" ? operator.stiffness[0] : operator.weight[0]);
    return trace.map((value, q) => value * factors[q]);
  });
}

/** The points of a line along `axis` through `base`. */
export function pointsAlong(base: readonly number[], axis: number, places: ArrayLike<number>): Float64Array {
  const d = base.length;
  const points = new Float64Array(places.length * d);
  for (let q = 0; q < places.length; q++)
    for (let a = 0; a < d; a++) points[q * d + a] = a === axis ? places[q] : base[a];
  return points;
}

/** The lowest eigenvalue of the Hermitian part of real + i · imaginary. */
function lowestEigenvalue(n: number, real: Float64Array, imaginary?: Float64Array): number {
  let [diagonal, bound] = [Infinity, Infinity];
  for (let i = 0; i < n; i++) {
    let radius = 0;
    for (let j = 0; j < n; j++)
      if (j !== i) radius += Math.abs(real[i * n + j]) + Math.abs(imaginary?.[i * n + j] ?? 0);
    [diagonal, bound] = [Math.min(diagonal, real[i * n + i]), Math.min(bound, real[i * n + i] - radius)];
  }
  if (!(diagonal - bound > 1e-15 * Math.abs(diagonal))) return bound;
  const scale = real.reduce((most, value) => Math.max(most, Math.abs(value)), diagonal - bound);
  if (!Number.isFinite(scale)) return bound;
  const m = imaginary ? 2 * n : n;
  const matrix = new Float64Array(m * m).map((_, k) => {
    const [row, column] = [Math.floor(k / m), k % m];
    const [ij, ji] = [(row % n) * n + (column % n), (column % n) * n + (row % n)];
    if (row < n === column < n) return (real[ij] + real[ji]) / 2 / scale;
    return ((row < n ? -1 : 1) * (imaginary![ij] - imaginary![ji])) / 2 / scale;
  });
  // Beside a huge entry the eigenvalue is lost in round-off, and the two bounds are better.
  return Math.min(diagonal, Math.max(bound, scale * symmetricEigen(m, matrix, { vectors: false }).values[0]));
}

/** V + (g/w) Q² at point q as a matrix over channels, or one number if both act on each channel alike. */
function channelMatrix(operator: Operator, values: Evaluate, q: number, ratio: number, n: number): Float64Array[] {
  const parts = (fields: readonly CoefficientField[]): Float64Array[] => {
    const matrices = [new Float64Array(n * n), new Float64Array(n * n)];
    for (const field of fields) {
      const [from, to] = [values(field), matrices[Number(field.imaginary)]];
      if (field.size === n * n) to.set(from.subarray(q * n * n, (q + 1) * n * n));
      else for (let c = 0; c < n; c++) to[c * n + c] = from[q];
    }
    return matrices;
  };
  const matrix = parts(operator.potential);
  if (operator.coupling.length === 0) return matrix;
  const coupling = parts(operator.coupling);
  const product = new Float64Array(n * n);
  for (let k = 0; k < (operator.complex ? 4 : 1); k++) {
    multiply(n, n, n, coupling[k & 1], coupling[k >> 1], product);
    product.forEach((value, entry) => (matrix[(k & 1) ^ (k >> 1)][entry] += ((k === 3 ? -1 : 1) * value) / ratio));
  }
  return matrix;
}

export function sampleProfile(operator: Operator, points: Float64Array, axis: number): LocalCoefficients[] {
  const d = operator.axes.length;
  const count = points.length / d;
  const most = Math.ceil(2 ** 21 / Math.max(...operator.coefficients.map((field) => field.size)));
  if (count > most) {
    const half = (count >> 1) * d;
    return [points.subarray(0, half), points.subarray(half)].flatMap((part) => sampleProfile(operator, part, axis));
  }
  const values = evaluator(points, count);
  const traces = traceFields(operator, points, values);
  const [weight, stiffness] = [values(operator.weight[0]), values(operator.stiffness[0])];
  const n = [...operator.potential, ...operator.coupling].some((field) => field.size > 1) ? operator.channels : 1;
  const plain = n === 1 && operator.coupling.length === 0 && !operator.complex;
  const scalar = operator.potential[0] && values(operator.potential[0]);
  const samples: LocalCoefficients[] = [];
  let previous: Float64Array[] | undefined;
  for (let q = 0; q < count; q++) {
    const g = operator.stiffness[0].size === 1 ? stiffness[q] : stiffness[(q * d + axis) * d + axis];
    const ratio = weight[q] / g;
    let [potential, loss, drive] = [plain && scalar ? scalar[q] : 0, 0, 0];
    if (!plain) {
      const matrix = channelMatrix(operator, values, q, ratio, n);
      const same = previous?.every((part, k) => part.every((value, entry) => value === matrix[k][entry]));
      potential = same
        ? samples[q - 1].potential
        : lowestEigenvalue(n, matrix[0], operator.complex ? matrix[1] : undefined);
      loss = Math.min(...Array.from({ length: n }, (_, c) => Math.abs(matrix[1][c * n + c])));
      previous = matrix;
    }
    for (const field of operator.source) {
      for (let k = 0; k < field.size; k++) drive += Math.abs(weight[q] * values(field)[q * field.size + k]);
    }
    samples.push({
      x: points[q * d + axis],
      stiffness: g,
      ratio,
      potential,
      loss,
      drive,
      traces: traces.map((trace) => trace[q]),
    });
  }
  return samples;
}

/** Whether nothing has overflowed or underflowed. */
export const isUsable = ({ stiffness, ratio, potential, traces }: LocalCoefficients): boolean =>
  stiffness > 1e-280 &&
  ratio * stiffness > 1e-280 &&
  Math.abs(ratio * potential) < 1e280 &&
  traces.every((trace) => Math.abs(trace) < 1e280);
