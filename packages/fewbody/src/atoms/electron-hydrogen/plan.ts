// Rydberg units throughout: the energy is k² - 1, and shell n of the atom lies at -1/n².
import { range } from "@kantor/base/public";

/** One discretisation of the strip r₁ ≤ r₂, r₁ ≤ a, r₂ ≤ b. Cell (i, j) spans the intervals i in r₁ and j in r₂. */
export interface StripDiscretisation {
  /** Of r₂, from 0 to the matching radius b. The first `strips` + 1 are also those of r₁, and end at a. */
  readonly nodes: readonly number[];
  readonly strips: number;
  /** The degree in r₁ of strip i. */
  readonly across: (i: number) => number;
  /** The degree in r₂ of a cell. */
  readonly along: (i: number, j: number) => number;
  /** The number of polynomials in r₁₂ in a cell. */
  readonly modes: (i: number, j: number) => number;
  /** Of the atom's states outside b: their polynomial degree, and their highest l. */
  readonly atomDegree: number;
  readonly highestL: number;
}

/** The square of the wave number of an electron that leaves the atom in shell n; negative if the shell is closed. */
export function squaredWaveNumber(momentum: number, n: number): number {
  // The square of the leading half is exact, so no digit is lost at a threshold.
  const lead = Math.fround(momentum);
  return ((n * lead) ** 2 - (n * n - 1)) / (n * n) + (momentum - lead) * (momentum + lead);
}

export function openShells(momentum: number): number {
  let n = 1;
  while (squaredWaveNumber(momentum, n + 1) > 0) n++;
  return n;
}

/** The e-foldings by which an electron of energy -1/n² has died away at r. */
function decay(n: number, r: number): number {
  const y = Math.max(1, r / (2 * n * n));
  return 2 * n * (Math.sqrt(y * (y - 1)) - Math.acosh(Math.sqrt(y)));
}

/** The degree that follows a wave through `phase` radians to within exp(-folds). */
function degreeFor(phase: number, folds: number): number {
  let degree = 0;
  for (let term = phase / 4; folds > 0 && term > Math.exp(-folds); term *= phase / 4 / (degree + 1)) degree++;
  return degree;
}

const FIRST_FOLDS = 4;
const FOLDS_PER_LEVEL = 1.4;
const LONGEST_CELL = 30;

/**
 * The plan for all momenta up to the given one. From one level to the next, every degree rises, and so do both radii:
 * no source of error is the same in two levels.
 */
export function planFor(momentum: number, level: number): StripDiscretisation {
  const open = openShells(momentum);
  // An electron that took all the energy would have this principal quantum number.
  const highest = 1 / Math.sqrt(1 - momentum ** 2);
  const shells = [...range(open).map((n) => n + 1), highest];
  let reach = 2;
  while (decay(highest, reach) < FIRST_FOLDS + FOLDS_PER_LEVEL * level) reach += 0.25;

  const nodes = [0];
  for (let x = 1, step = 2; x + step / 3 < reach; x += step, step = 2 * Math.sqrt(x) + 0.5) nodes.push(x);
  const strips = nodes.push(reach) - 1;
  const rest = 0.6 * reach;
  const outer = Math.ceil(rest / LONGEST_CELL);
  nodes.push(...range(outer).map((j) => reach + (rest * (j + 1)) / outer));

  const degree = (i: number, j: number, folds: number, waveNumber: (n: number) => number): number => {
    const length = nodes[j + 1] - nodes[j];
    const need = (more: number): number =>
      Math.max(1, ...shells.map((n) => degreeFor(length * waveNumber(n), folds + more - decay(n, nodes[i]))));
    // In a long cell, one degree gains less than a level should.
    return Math.max(need(0) + level, need(FOLDS_PER_LEVEL * level) + 1);
  };
  const pull = (j: number): number => 2 / (nodes[j] + 0.5);
  return {
    nodes,
    strips,
    across: (i) => degree(i, i, FIRST_FOLDS, (n) => Math.sqrt(1 / n ** 2 + pull(i))),
    along: (i, j) =>
      degree(i, j, FIRST_FOLDS + 2, (n) => Math.sqrt(Math.max(0, squaredWaveNumber(momentum, n)) + pull(j) / 2)),
    // P_l(cos θ₁₂) has the degree 2l in r₁₂. Each further mode gains about two digits.
    modes: (i, j) => Math.round(2 * open - 1 + 0.6 * level + ((highest - open + 1.3) * nodes[i + 1]) / nodes[j + 1]),
    atomDegree: Math.min(40, Math.ceil(Math.sqrt(reach * (6 + FOLDS_PER_LEVEL * level))) + 4),
    highestL: open + 2 + Math.floor(level / 2),
  };
}
