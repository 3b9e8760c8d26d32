// Runs an eigensolver that is not trusted, and confirms its answer by residuals and by Sylvester's law of inertia.
import { brief, ConvergenceError, limits, sum } from "@kantor/base";
import { RESOLUTION, type Interval } from "../eigen/slices.ts";
import { checkOptions, countWithinLimit, toEigenpairs } from "../eigen/solve.ts";
import type { EigenpairOptions, IndexedEigenpairs } from "../eigen/types.ts";
import { SpectralWindow } from "../eigen/window.ts";
import { checkMemory } from "../factor/analyse.ts";
import { factorize } from "../factor/factorize.ts";
import type { Pencil } from "../operator/pencil.ts";
import { analysePencil, type Eigensolver } from "./eigensolver.ts";
import { statedBytes } from "./linear.ts";
import { measurePairs, overlap, type MeasuredPair } from "./residuals.ts";

/** Eigenvalues that are nearer than this many times their uncertainties are bounded together, as a cluster. */
const SEPARATION = 16;

/** Neighbouring pairs, with an interval that holds their eigenvalues and ends well clear of them. */
interface Cluster extends Interval {
  readonly pairs: MeasuredPair[];
}

/** The shortest interval that holds both. */
const hull = (a: Interval, b: Interval): Interval => ({ low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) });

function clustersOf(pairs: MeasuredPair[]): Cluster[] {
  const clusters: Cluster[] = [];
  for (const pair of pairs) {
    const margin = SEPARATION * (pair.residual + pair.noise) + RESOLUTION * Math.abs(pair.value);
    let cluster = { pairs: [pair], low: pair.value - margin, high: pair.value + margin };
    while (clusters.length > 0 && clusters.at(-1)!.high >= cluster.low) {
      const earlier = clusters.pop()!;
      cluster = { pairs: [...earlier.pairs, ...cluster.pairs], ...hull(earlier, cluster) };
    }
    clusters.push(cluster);
  }
  return clusters;
}

/** The bound residual² / gap (Kato 1949), plus the coupling within the cluster, if `around` holds no other eigenvalue. */
function errorBound({ pairs }: Cluster, around: Interval, complex: boolean): number {
  const gap = Math.min(pairs[0].value - around.low, around.high - pairs.at(-1)!.value);
  const squares = sum(pairs.map(({ residual }) => residual ** 2));
  const couplings = pairs.map((own) =>
    sum(pairs.map((other) => (other === own ? 0 : overlap(other.vector, own.defect, complex)))),
  );
  return 2 * (squares / gap + squares / pairs[0].height + Math.max(...couplings));
}

function checkAccuracy(pair: MeasuredPair, error: number, tolerance: number): void {
  const { value, claimed, residual, noise, height } = pair;
  const allowed = tolerance * Math.max(Math.abs(value), height) + SEPARATION * noise;
  if (!(error <= allowed)) {
    throw new ConvergenceError(
      `The eigensolver's pair at ${brief(claimed)} has not converged: its residual allows an error of ${brief(error)}, and ${brief(allowed)} was asked for.`,
    );
  }
  if (Math.abs(claimed - value) > residual + allowed)
    throw new ConvergenceError(`The eigensolver gave the value ${claimed}, but its vector belongs to ${value}.`);
}

/**
 * Where to count eigenvalues so as to confirm those in `needed`: midway to the next cluster on each side, or else to the
 * end of `claimed`, the interval in which the solver says there are no others. Nothing if that does not reach far enough.
 */
function countingShifts(clusters: Cluster[], needed: Interval, claimed: Interval): Interval | undefined {
  const under = clusters.findLast(({ high }) => high < needed.low)?.high ?? claimed.low;
  const over = clusters.find(({ low }) => low > needed.high)?.low ?? claimed.high;
  if (under > needed.low || over < needed.high) return undefined;
  const midway = (end: number, next: number): number => (Number.isFinite(next) ? (end + next) / 2 : next);
  return { low: midway(needed.low, under), high: midway(needed.high, over) };
}

/** The eigenpairs that the default solver would give, from a user's. */
export function confirmedEigenpairs(
  pencil: Pencil,
  solver: Eigensolver,
  options: EigenpairOptions,
  memory: number,
): IndexedEigenpairs {
  checkOptions(options);
  const { size, complex } = pencil.stiffness;
  const { below, guards = 0, ceiling = Infinity } = options;
  const analysed = analysePencil(pencil, memory);
  const countBelow = (shift: number): number => {
    if (!Number.isFinite(shift)) return shift < 0 ? 0 : size;
    return factorize(analysed.analysis, analysed.shifted(shift), { keep: false }).negative;
  };
  const wanted = below === undefined ? options.count! : countWithinLimit(countBelow(below), below);
  const near = wanted > 0 ? options.near : undefined;
  const window = new SpectralWindow(size, wanted, { shift: near ?? -Infinity, below: 0 }, guards, ceiling);
  if (window.total === 0) return toEigenpairs({ pairs: [], errors: [], first: 0 }, window, analysed, below);
  const tolerance = Math.max(options.tolerance ?? 0, RESOLUTION);
  const estimates = Array.from(options.estimates ?? []).filter(Number.isFinite);

  /** The interval out to the farthest pair, or to infinity on a side where inertia shows that nothing lies beyond. */
  const claimedBy = (values: number[], clusters: Cluster[]): Interval => {
    if (values.length === size) return { low: -Infinity, high: Infinity };
    if (near === undefined) return { low: -Infinity, high: values.at(-1)! };
    const radius = Math.max(near - values[0], values.at(-1)! - near);
    return {
      low: countBelow(clusters[0].low) === 0 ? -Infinity : near - radius,
      high: countBelow(clusters.at(-1)!.high) === size ? Infinity : near + radius,
    };
  };

  // Further pairs show where the gap after the last needed one ends.
  for (let extra = 1; extra <= limits.levels; extra *= 4) {
    const count = Math.min(size, window.total + extra);
    const request = { count, near, tolerance, estimates, memory };
    checkMemory("The eigensolver", statedBytes(solver.cost?.(pencil, request)), memory);
    const found = measurePairs(pencil, analysed, solver.solve(pencil, request), count);
    const values = found.map(({ value }) => value);
    const asked = window.interval(values);
    const clusters = clustersOf(found);
    const chosen = clusters.filter(({ low, high }) => high >= asked.low && low <= asked.high);
    const pairs = chosen.flatMap((cluster) => cluster.pairs);
    // A pair that fails even with the widest gap is refused at once, as it swallows its neighbours in one cluster.
    for (const pair of pairs) checkAccuracy(pair, pair.residual ** 2 / pair.height, tolerance);
    const needed = chosen.reduce(hull, asked);
    const shifts = countingShifts(clusters, needed, claimedBy(values, clusters));
    if (!shifts) continue;
    const errors = chosen.flatMap((cluster, k) => {
      const around = { low: chosen[k - 1]?.high ?? shifts.low, high: chosen[k + 1]?.low ?? shifts.high };
      const error = errorBound(cluster, around, complex);
      for (const pair of cluster.pairs) checkAccuracy(pair, error, tolerance);
      return cluster.pairs.map(() => error);
    });
    const first = countBelow(shifts.low);
    const counted = countBelow(shifts.high) - first;
    if (counted === pairs.length) return toEigenpairs({ pairs, errors, first }, window, analysed, below);
    throw new ConvergenceError(
      `The eigensolver has missed an eigenvalue: inertia counts ${counted} from ${brief(shifts.low)} to ${brief(shifts.high)}, but it gave ${pairs.length} there.`,
    );
  }
  throw new ConvergenceError(
    "The eigensolver's values show no gap after the wanted ones, so inertia cannot confirm them.",
  );
}
