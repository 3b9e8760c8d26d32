// Runs an eigensolver that is not trusted, and confirms its answer by residuals and by Sylvester's law of inertia.
import { brief, ConvergenceError, describeBytes, LimitError, limits, sum } from "@kantor/base";
import { checkOptions, countWithinLimit, toLevels } from "../eigen/find-levels.ts";
import type { LevelOptions, Levels } from "../eigen/pencil.ts";
import type { Span } from "../eigen/slices.ts";
import { Goal } from "../eigen/window.ts";
import { factorize } from "../factor/factorize.ts";
import type { Pencil } from "../operator/pencil.ts";
import { analysePencil, type Eigensolver } from "./eigensolver.ts";
import { statedBytes } from "./linear.ts";
import { measurePairs, overlap, type MeasuredPair } from "./residuals.ts";

/** The tightest relative accuracy that a user's solver is held to. */
const TIGHTEST = 1e-12;
/** Eigenvalues that are nearer than this many times their uncertainties are bounded together, as a cluster. */
const SEPARATION = 16;

/** Neighbouring pairs, with an interval that holds their eigenvalues and ends well clear of them. */
interface Cluster extends Span {
  readonly pairs: MeasuredPair[];
}

function clustersOf(pairs: MeasuredPair[]): Cluster[] {
  const clusters: Cluster[] = [];
  for (const pair of pairs) {
    const margin = SEPARATION * (pair.residual + pair.noise) + TIGHTEST * Math.abs(pair.value);
    let cluster = { pairs: [pair], low: pair.value - margin, high: pair.value + margin };
    while (clusters.length > 0 && clusters.at(-1)!.high >= cluster.low) {
      const { pairs, low, high } = clusters.pop()!;
      cluster = {
        pairs: [...pairs, ...cluster.pairs],
        low: Math.min(low, cluster.low),
        high: Math.max(high, cluster.high),
      };
    }
    clusters.push(cluster);
  }
  return clusters;
}

/** The bound residual² / gap (Kato 1949), plus the coupling within the cluster, if `free` holds no other eigenvalue. */
function errorBound({ pairs }: Cluster, free: Span, complex: boolean): number {
  const gap = Math.min(pairs[0].value - free.low, free.high - pairs.at(-1)!.value);
  const squares = sum(pairs.map(({ residual }) => residual ** 2));
  const couplings = pairs.map((own) =>
    sum(pairs.map((other) => (other === own ? 0 : overlap(other.vector, own.defect, complex)))),
  );
  return 2 * (squares / gap + squares / pairs[0].height + Math.max(...couplings));
}

function checkAccuracy(
  { value, claimed, residual, noise, height }: MeasuredPair,
  error: number,
  tolerance: number,
): void {
  const allowed = tolerance * Math.max(Math.abs(value), height) + SEPARATION * noise;
  if (!(error <= allowed)) {
    throw new ConvergenceError(
      `The eigensolver's pair at ${brief(claimed)} has not converged: its residual allows an error of ${brief(error)}, and ${brief(allowed)} was asked for.`,
    );
  }
  if (Math.abs(claimed - value) > residual + allowed)
    throw new ConvergenceError(`The eigensolver gave the value ${claimed}, but its vector belongs to ${value}.`);
}

/** The eigenpairs that `findLevels` would give, from a user's solver. */
export function confirmedEigenpairs(
  pencil: Pencil,
  solver: Eigensolver,
  options: LevelOptions,
  memory: number,
): Levels {
  checkOptions(options);
  const { size, complex } = pencil.stiffness;
  const { below, near, guards = 0, ceiling = Infinity } = options;
  const analysed = analysePencil(pencil, memory);
  const countBelow = (shift: number): number => {
    if (!Number.isFinite(shift)) return shift < 0 ? 0 : size;
    return factorize(analysed.analysis, analysed.shifted(shift), { keep: false }).negative;
  };
  const wanted = below === undefined ? options.count! : countWithinLimit(countBelow(below), below);
  const goal = new Goal(
    size,
    wanted,
    { shift: wanted > 0 ? (near ?? -Infinity) : -Infinity, below: 0 },
    guards,
    ceiling,
  );
  if (goal.total === 0) return toLevels({ levels: [], errors: [], first: 0 }, goal, analysed, below);
  const tolerance = Math.max(options.tolerance ?? 0, TIGHTEST);
  const estimates = Array.from(options.estimates ?? []).filter(Number.isFinite);

  // Further pairs show where the gap after the last needed one ends.
  for (let extra = 1; extra <= limits.levels; extra *= 4) {
    const count = Math.min(size, goal.total + extra);
    const request = { count, ...(goal.near > -Infinity && { near }), tolerance, estimates, memory };
    const bytes = statedBytes(solver.cost?.(pencil, request));
    if (bytes > memory) {
      const message = `The eigensolver needs ${describeBytes(bytes)}, but ${describeBytes(memory)} are allowed.`;
      throw new LimitError(`${message} Raise the option memory.`, ["memory"]);
    }
    const pairs = measurePairs(pencil, analysed, solver.solve(pencil, request), count);
    // A pair that fails even with the widest gap is refused at once, as it would swallow its neighbours in a cluster.
    const span = goal.span(pairs.map(({ value }) => value));
    for (const pair of pairs)
      if (pair.value >= span.low && pair.value <= span.high)
        checkAccuracy(pair, pair.residual ** 2 / pair.height, tolerance);
    const clusters = clustersOf(pairs);
    const needed = clusters.filter(({ low, high }) => high >= span.low && low <= span.high);
    if (needed.length === 0) return toLevels({ levels: [], errors: [], first: 0 }, goal, analysed, below);

    // The solver claims that there are no other eigenvalues as near as its farthest one. Inertia shows if any lie beyond.
    const reach = Math.max(...pairs.map(({ value }) => Math.abs(value - goal.near)));
    const [lowest, highest] = [clusters[0], clusters.at(-1)!];
    let under = clusters[clusters.indexOf(needed[0]) - 1]?.high ?? goal.near - reach;
    let over =
      clusters[clusters.indexOf(needed.at(-1)!) + 1]?.low ?? (reach < Infinity ? goal.near + reach : -Infinity);
    if (needed[0] === lowest && countBelow(goal.near > -Infinity ? lowest.low : -Infinity) === 0) under = -Infinity;
    if (needed.at(-1) === highest && countBelow(highest.high) === size) over = Infinity;
    const covered = { low: Math.min(span.low, needed[0].low), high: Math.max(span.high, needed.at(-1)!.high) };
    if (count < size && (under > covered.low || over < covered.high)) continue;
    const whole = count === size;
    const free = {
      low: whole && needed[0] === lowest ? -Infinity : Math.min(covered.low, (under + covered.low) / 2),
      high: whole && needed.at(-1) === highest ? Infinity : Math.max(covered.high, (over + covered.high) / 2),
    };

    const levels = needed.flatMap((cluster) => cluster.pairs);
    const errors = needed.flatMap((cluster, k) => {
      const around = { low: needed[k - 1]?.high ?? free.low, high: needed[k + 1]?.low ?? free.high };
      const error = errorBound(cluster, around, complex);
      for (const pair of cluster.pairs) checkAccuracy(pair, error, tolerance);
      return cluster.pairs.map(() => error);
    });
    const first = countBelow(free.low);
    const counted = countBelow(free.high) - first;
    if (counted === levels.length) return toLevels({ levels, errors, first }, goal, analysed, below);
    throw new ConvergenceError(
      `The eigensolver has missed an eigenvalue: inertia counts ${counted} from ${brief(free.low)} to ${brief(free.high)}, but it gave ${levels.length} there.`,
    );
  }
  throw new ConvergenceError(
    "The eigensolver's values show no gap after the wanted ones, so inertia cannot confirm them.",
  );
}
