import { LimitError, sum } from "@kantor/base/public";
import { symmetricEigen } from "@kantor/linalg/public";
import type { FusionModel } from "../model/model.ts";

/** The values, ascending, of scale E and of l (l + 1) that one mesh has to serve. */
export interface Workload {
  readonly energies: readonly number[];
  readonly spins: readonly number[];
}

/** A cell, with the extreme eigenvalues of W at its middle. */
export interface RadialCell {
  readonly from: number;
  readonly to: number;
  readonly lowest: number;
  readonly highest: number;
}

/** The cells of one sector. */
export type Span = readonly RadialCell[];

/** The e-foldings by which solutions can grow apart across a span. Growth that all share costs only range, so it counts little. */
export function growthAcross(span: Span, energy: number, spin: number): number {
  let growth = 0;
  for (const { from, to, lowest, highest } of span) {
    const offset = spin / (from * to) - energy;
    growth += (to - from) * (Math.sqrt(Math.max(0, highest + offset)) - 0.9 * Math.sqrt(Math.max(0, lowest + offset)));
  }
  return growth;
}

/** How finely one pass works. A hundredth of the accuracy adds a degree, so that it lowers every part of the error. */
export interface Resolution {
  readonly accuracy: number;
  readonly degree: number;
  /** Radians or e-foldings in one cell. */
  readonly phase: number;
  /** E-foldings that solutions may grow apart before round-off matters. */
  readonly growth: number;
}

const MOST_CELLS = 20_000;
/** The most e-foldings in one sector, by which the error of its interpolation is magnified. */
const RISE = 10;

export function resolution(accuracy: number): Resolution {
  const digits = -Math.log10(accuracy);
  const degree = Math.round(digits / 2 + 3.01);
  // The error of the phase, for each radian, is (p! / (2p)!)^2 (kh)^(2p) / (4p + 2).
  let ratio = 1;
  for (let k = degree + 1; k <= 2 * degree; k++) ratio *= k;
  const phase = (accuracy * ratio ** 2 * (4 * degree + 2)) ** (0.5 / degree);
  return { accuracy, degree, phase, growth: Math.max(4, Math.min(16, Math.LN10 * (15 - digits))) };
}

/** Cells short enough for the fastest wave and for the potential, gathered into sectors. */
export function planSpans(
  model: FusionModel,
  start: number,
  workload: Workload,
  { phase, growth }: Resolution,
): Span[] {
  const { energies, spins } = workload;
  const extremes = (r: number): { lowest: number; highest: number } => {
    const { values } = symmetricEigen(model.channels, model.matrix(r), { vectors: false });
    return { lowest: values[0], highest: values.at(-1)! };
  };
  const steepest = (r: number, highest: number): number => Math.max(0, highest + spins.at(-1)! / r ** 2 - energies[0]);
  const longest = (r: number): number => {
    const { lowest, highest } = extremes(r);
    const fastest = Math.sqrt(Math.max(steepest(r, highest), energies.at(-1)! - lowest - spins[0] / r ** 2));
    return Math.min(phase / fastest, model.smoothness(r) / 2);
  };
  // How far the square of a sector's phase may vary. Long sectors need large grids, which only many solves repay.
  const widest = Math.max(30, Math.min(400, (energies.length * spins.length) / 25));
  const isShort = (span: Span): boolean => {
    const [{ from }, { to }] = [span[0], span.at(-1)!];
    const spread = energies.at(-1)! - energies[0] + (spins.at(-1)! - spins[0]) / from ** 2;
    const rise = sum(span.map((cell) => (cell.to - cell.from) * Math.sqrt(steepest(cell.from, cell.highest))));
    return rise <= Math.min(growth, RISE) && (to - from) ** 2 * spread <= widest;
  };

  const spans: RadialCell[][] = [];
  for (let from = start, cells = 0; from < model.matchingRadius; cells++) {
    if (cells > MOST_CELLS)
      throw new LimitError(`The waves need more than ${MOST_CELLS} cells. Lower the matching radius or the energy.`, [
        "matchingRadius",
      ]);
    const end = Math.min(model.matchingRadius, ...model.kinks.filter((kink) => kink > from));
    const trial = longest(from);
    const count = Math.ceil((end - from) / Math.min(trial, longest(Math.min(end, from + trial))));
    const to = count === 1 ? end : from + (end - from) / count;
    const cell = { from, to, ...extremes((from + to) / 2) };
    const last = spans.at(-1);
    if (last && isShort([...last, cell])) last.push(cell);
    else spans.push([cell]);
    from = to;
  }
  return spans;
}
