import { brief, largest, sum } from "@kantor/base";
import {
  complexMatrix,
  complexProduct as product,
  complexTranspose,
  difference,
  entryOf,
  tabulate,
  type ComplexMatrix,
} from "@kantor/linalg";
import { modulus, polar, times } from "@kantor/numerics";
import { RATIO } from "./far.ts";
import { partialWaves, reactionMatrix } from "./partial-waves.ts";
import type { Incidence, OpenBoundary } from "./system.ts";
import type { OpenChannel, ScatteringResult } from "./types.ts";

/** The square of a smaller amplitude underflows. */
export const SMALLEST = 1e-150;

const END_NAMES = ["min", "max"] as const;

/** The rows of the open channels: the amplitude of G + i F in a, after G - i F has entered by b. */
export function openRows(boundaries: readonly OpenBoundary[], amplitudes: readonly ComplexMatrix[]): ComplexMatrix {
  const rows = boundaries.flatMap(({ exterior }, p) => exterior.phases.map((_, c) => [p, c]));
  return complexMatrix(rows.length, rows.length, (a, b) => entryOf(amplitudes[rows[a][0]], rows[a][1], b));
}

export const sizesOf = ({ re, im }: ComplexMatrix): Float64Array => re.map((x, k) => Math.hypot(x, im[k]));

export const isAtThreshold = ({ exterior }: OpenBoundary): boolean => exterior.waves[0].terms[0] === 0;
const negated = (X: ComplexMatrix): ComplexMatrix => ({ ...X, re: X.re.map((x) => -x), im: X.im.map((x) => -x) });

/** The open channels that lie across from the first one. */
function across(boundaries: readonly OpenBoundary[]): number[] {
  const far = boundaries.filter(({ exterior }) => exterior.open > 0)[1];
  return far?.exterior.phases.map((_, c) => far.first + c) ?? [];
}

/** The solution is x + K, so a = -K · radius; and the change of a over that of the amplitude. */
function lengthOf(X: ComplexMatrix, radius: number): { re: number; im: number; gain: number } {
  const [re, im] = entryOf(reactionMatrix(negated(X)), 0, 0);
  return { re: -re * radius + 0, im: -im * radius + 0, gain: (radius * ((1 + im) ** 2 + re ** 2)) / 2 };
}

/** The error that each entry of S may have if all results are to meet the tolerance. */
export function allowedErrors(boundaries: readonly OpenBoundary[], X: ComplexMatrix, tolerance: number): Float64Array {
  const allowed = new Float64Array(X.re.length).fill(tolerance / 2);
  const atThreshold = boundaries.find(isAtThreshold);
  if (atThreshold) {
    const { radius } = atThreshold.exterior;
    const { re, im, gain } = lengthOf(X, radius);
    return allowed.fill((tolerance * Math.max(Math.hypot(re, im), Math.min(1, radius))) / gain / 1.01);
  }
  const far = across(boundaries);
  if (far.length === 0) return allowed.fill(tolerance / Math.max(2, 0.55 * X.rows));
  const crossing = Math.hypot(...far.map((a) => modulus(entryOf(X, a, 0))));
  for (const a of far) allowed[a * X.rows] = Math.max(SMALLEST, (tolerance * crossing) / (2.1 * Math.sqrt(far.length)));
  return allowed;
}

function describe({ exterior, end }: OpenBoundary): OpenChannel[] {
  const n = exterior.waves.length;
  return exterior.waves.slice(0, exterior.open).map(({ sommerfeld, order, terms }, c) => ({
    end: END_NAMES[end.side],
    threshold: end.thresholds[c],
    waveNumber: Math.sqrt(Math.abs(terms[0])) / exterior.radius,
    sommerfeld,
    order,
    vector: [...end.vectors.subarray(c * n, (c + 1) * n)],
  }));
}

/** A note on each open channel whose tail is too attractive to have a regular wave. */
function supercriticalNotes({ exterior, end }: OpenBoundary): string[] {
  const fault = `is below ${brief(-0.25 / end.far.leading[0][RATIO])}/z², so it has no regular wave`;
  const note = (c: number): string =>
    `The 1/z² tail of channel ${c + 1} ${fault}. Phases are measured against that of order 0.`;
  return exterior.waves.flatMap(({ open, supercritical }, c) => (open && supercritical ? [note(c)] : []));
}

type Observed = Omit<ScatteringResult, "converged" | "errorsCover" | "unknowns" | "waves" | "energy">;

/** All that follows from the amplitudes X of `openRows` and their errors. */
export function observe({ line, boundaries }: Incidence, X: ComplexMatrix, errors: number[]): Observed {
  const { complex } = line.task.operator;
  const count = X.rows;
  const phases = boundaries.flatMap(({ exterior }) => exterior.phases);
  const S = complexMatrix(count, count, (a, b) => times(entryOf(X, a, b), polar(1, phases[a] + phases[b])));
  const transpose = complexTranspose(S);
  const gram = product({ ...transpose, im: transpose.im.map((value) => -value) }, S);
  const identity = complexMatrix(count, count, (a, b) => [Number(a === b), 0]);
  const [min, max] = [0, 1].map((side) => boundaries.find(({ end }) => end.side === side));
  const common = {
    openChannels: boundaries.flatMap(describe),
    thresholds: { min: min?.end.thresholds ?? [], max: max?.end.thresholds ?? [] },
    matchingRadii: { min: min?.exterior.radius, max: max?.exterior.radius },
    unitarityDefect: largest(sizesOf(difference(gram, identity))),
    symmetryDefect: largest(sizesOf(difference(S, transpose))),
  };
  const atThreshold = boundaries.find(isAtThreshold);
  if (atThreshold) {
    const { radius } = atThreshold.exterior;
    const { re, im, gain } = lengthOf(X, radius);
    const swing = errors[0] * Math.sqrt(gain / radius);
    return {
      ...common,
      S: [],
      probabilities: [],
      errors: [],
      scatteringLength: re,
      imaginaryScatteringLength: complex ? im : undefined,
      scatteringLengthError: swing < 0.5 ? (gain * errors[0]) / (1 - swing) : Number.MAX_VALUE,
      notes: swing < 0.5 ? [] : ["The scattering length cannot be told from infinity: a level lies at the threshold."],
    };
  }

  const probabilities = tabulate(count, count, (a, b) => modulus(entryOf(S, a, b)) ** 2);
  const far = across(boundaries);
  const transmission = sum(far.map((a) => probabilities[a][0]));
  const errorOf = (a: number): number => (2 * modulus(entryOf(S, a, 0)) + errors[a * count]) * errors[a * count];
  const crossing = !line.range.some(Number.isFinite) && {
    transmission,
    transmissionError: sum(far.map((a) => errorOf(a) + SMALLEST ** 2)),
    reflection: sum(probabilities.slice(0, far[0]).map(([first]) => first)),
  };
  const waves = boundaries.flatMap(({ exterior }) => exterior.waves.slice(0, exterior.open));
  const notes = far.length === 0 ? boundaries.flatMap(supercriticalNotes) : [];
  if (far.length > 0 && transmission < 1e-280)
    notes.push("The transmission is below 1e-280, where double precision loses its digits.");
  const turned = errors.map(
    (error, k) => error + (Math.PI / 2) * (waves[k % count].uncertainty + waves[Math.floor(k / count)].uncertainty),
  );
  return {
    ...common,
    S: tabulate(count, count, (a, b) => entryOf(S, a, b)),
    probabilities,
    errors,
    ...crossing,
    ...(far.length === 0 && partialWaves(negated(X), turned, complex)),
    notes,
  };
}
