import { brief, InputError, largest } from "@kantor/base";
import { multiply, symmetricEigen } from "@kantor/linalg";
import { matrixIn, type FarCoefficients } from "./far.ts";

/** The channels at infinity. */
export interface Channels {
  /** Ascending; those that round-off does not tell apart are equal. */
  readonly thresholds: number[];
  /** The eigenvectors, one in each row. */
  readonly vectors: Float64Array;
  /** The potential is not diagonal at infinity. */
  readonly mixed: boolean;
  /** The error of each threshold. */
  readonly uncertainties: number[];
}

/** The matrix between the rows of `vectors`. */
export function between(vectors: Float64Array, n: number, matrix: Float64Array): Float64Array {
  const count = vectors.length / n;
  const [half, whole] = [new Float64Array(count * n), new Float64Array(count * count)];
  multiply(count, n, n, vectors, matrix, half);
  multiply(count, count, n, half, vectors, whole, { transposeB: true });
  return whole;
}

/** The place of the largest entry; of several that are equal to round-off, the first. */
export function dominant(vector: ArrayLike<number> & Iterable<number>): number {
  const most = largest(vector);
  return Array.from(vector).findIndex((value) => Math.abs(value) >= (1 - 1e-9) * most);
}

/** Vectors with one eigenvalue. */
type Eigenspace = { value: number; members: Float64Array[] };

const stacked = (vectors: Float64Array[]): Float64Array => Float64Array.from(vectors.flatMap((vector) => [...vector]));

/** Turns the vectors so that the matrix is diagonal between them, and groups them by ascending eigenvalue. */
function split(group: Float64Array[], matrix: Float64Array, uncertainty: number): Eigenspace[] {
  const [count, n] = [group.length, group[0].length];
  const vectors = stacked(group);
  const block = between(vectors, n, matrix);
  let pairs = group.map((vector, i) => ({ value: block[i * count + i], vector }));
  if (block.some((value, k) => k % (count + 1) !== 0 && Math.abs(value) > uncertainty)) {
    const eigen = symmetricEigen(count, block);
    const turned = new Float64Array(count * n);
    multiply(count, n, count, eigen.vectors, vectors, turned);
    pairs = pairs.map((_, i) => ({ value: eigen.values[i], vector: turned.slice(i * n, (i + 1) * n) }));
  }
  const groups: Eigenspace[] = [];
  for (const { value, vector } of pairs.sort((a, b) => a.value - b.value)) {
    if (groups.length > 0 && value - groups.at(-1)!.value <= 4 * uncertainty) groups.at(-1)!.members.push(vector);
    else groups.push({ value, members: [vector] });
  }
  return groups;
}

/** The eigenvectors of the potential at infinity. Among equal thresholds, the 1/z and then the 1/z² terms choose them. */
export function readChannels({ channels: n, leading, errors, toward }: FarCoefficients): Channels {
  const [matrices, uncertainties] = [leading, errors].map((rows) => rows.map((row) => matrixIn(row, 0)));
  const isFull = (matrix: Float64Array): boolean => matrix.some((value, k) => k % (n + 1) !== 0 && value !== 0);
  const uncertainty = (k: number): number =>
    largest(uncertainties[k]) +
    (matrices.slice(0, k + 1).some(isFull) ? (2 + Math.sqrt(n)) * Number.EPSILON * largest(matrices[k]) : 0);
  const units: Float64Array[] = Array.from({ length: n }, (_, i) => new Float64Array(n).map((_, j) => Number(i === j)));
  const found = split(units, matrices[0], uncertainty(0)).flatMap(({ value, members }) => {
    const vectors = split(members, matrices[1], uncertainty(1))
      .flatMap((group) => split(group.members, matrices[2], uncertainty(2)).flatMap((last) => last.members))
      .map((vector) => vector.map((entry) => entry * Math.sign(vector[dominant(vector)]) + 0))
      .sort((a, b) => dominant(a) - dominant(b));
    const coupling = matrixIn(leading[1], 2);
    const within = between(stacked(vectors), n, coupling);
    if (largest(within) > 1e-11 * largest(coupling) + 10 * largest(matrixIn(errors[1], 2))) {
      throw new InputError(
        `The coupling between the channels of the threshold ${brief(value)} falls only as 1/z ${toward}, so they turn into each other for ever. Use channels in which it falls faster.`,
        ["equation", "coupling"],
      );
    }
    // A Rayleigh quotient has the round-off of the entries that the vector feels, not that of the largest.
    const [first] = vectors;
    const sizes = first.map(Math.abs);
    const [quotient] = between(first, n, matrices[0]);
    const felt = (matrix: Float64Array): number => between(sizes, n, matrix.map(Math.abs))[0];
    const error = felt(uncertainties[0]) + (largest(first) < 1 ? 2 * Number.EPSILON * felt(matrices[0]) : 0);
    return vectors.map((vector) => ({ value: quotient, vector, error }));
  });
  return {
    thresholds: found.map(({ value }) => value + 0),
    vectors: stacked(found.map(({ vector }) => vector)),
    mixed: found.some(({ vector }) => largest(vector) < 1),
    uncertainties: found.map(({ error }) => error),
  };
}
