import { Argument, InputError, wholeNumber } from "@kantor/base";
import { copyBlock } from "../dense/multiply.ts";
import { ARENA_SCRATCH, arenaOf } from "../kernels/arena.ts";
import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";
import { isSelfAdjoint, SYMMETRIES, type CliqueValues, type MatrixKind } from "../sparse/cliques.ts";
import { executorFor, type Executor } from "../threads/executor.ts";
import { isShared } from "../threads/shared.ts";
import { memoryNeeds, type Analysis } from "./analyse.ts";
import { SYMMETRY_CODES } from "./layout.ts";
import type { PivotCounts } from "./multifrontal.ts";
import { eliminateInParallel } from "./parallel.ts";
import { sharedPlan } from "./plan.ts";
import { SerialElimination } from "./serial.ts";
import { FactorStorage } from "./storage.ts";
import { substitute, type Substitution } from "./substitute.ts";

/** The factors of a square matrix. */
export interface Factorization {
  /** Number of negative eigenvalues of a real symmetric or Hermitian matrix; 0 for other kinds, which have no inertia. */
  readonly negative: number;
  /** Whether a pivot is zero or lost in round-off. A nearly singular matrix need not show that. */
  readonly singular: boolean;
  /** Overwrites `width` right-hand sides, stored as x[unknown · width + lane], with the solutions. */
  solve(real: Float64Array, width: number, imaginary?: Float64Array): void;
}

/** LDLᵀ, LDLᴴ or LU, as the symmetry asks. With `keep: false` only the inertia is found and no factor is stored. */
export function factorize(analysis: Analysis, values: CliqueValues, options?: { keep?: boolean }): Factor {
  const keep = options?.keep ?? true;
  return new Factor(analysis, values, keep ? new FactorStorage(memoryNeeds(analysis.plan, values).records) : undefined);
}

export const singularError = (): InputError =>
  new InputError("The matrix is singular, so the solution is not unique or does not exist.");

export function checkBlock(
  size: number,
  complex: boolean,
  real: Float64Array,
  width: number,
  imaginary?: Float64Array,
): void {
  wholeNumber(width, "The number of right-hand sides", 0);
  if (complex && !imaginary)
    throw new InputError("The matrix is complex, so solve needs an array for the imaginary parts.");
  if (Math.min(real.length, imaginary?.length ?? Infinity) < size * width) {
    throw new InputError(
      `${width} right-hand sides of ${size} unknowns need ${size * width} numbers, but the array is shorter.`,
    );
  }
}

/** Most doubles of right-hand sides that go to the kernels at once. */
const BLOCK_LENGTH = 2 ** 24;
/** Seconds of a solve that make one more thread worth waking. */
const SECONDS_PER_THREAD = 0.001;

/** A number of doubles, rounded up to whole cache lines so that no two threads share one. */
const wholeLines = (length: number): number => 8 * Math.ceil(length / 8);

type Sweep = Pick<Substitution, "plan" | "symmetry" | "cuts" | "lanes">;

export class Factor implements Factorization {
  readonly negative: number;
  readonly singular: boolean;
  /** Per unknown, a scaled row sum of |L||D||Lᵀ|: the scale of the rounding errors in its row. */
  readonly weights: Float64Array;
  private readonly analysis: Analysis;
  private readonly kind: MatrixKind;
  private readonly storage: FactorStorage | undefined;
  private readonly pivots: PivotCounts;

  /** Writes over what is in the storage. Without one, only the inertia is found. */
  constructor(analysis: Analysis, values: CliqueValues, storage: FactorStorage | undefined) {
    const { symmetry, complex } = values;
    new Argument(symmetry, ["symmetry"]).keyword(SYMMETRIES);
    this.analysis = analysis;
    this.kind = { symmetry, complex };
    this.storage = storage;
    const elimination =
      eliminateInParallel(analysis, values, storage) ?? new SerialElimination(analysis.plan, values, storage).run();
    this.weights = elimination.weights;
    this.negative = isSelfAdjoint(values) ? elimination.negative : 0;
    this.singular = elimination.negligible > 0;
    this.pivots = elimination;
  }

  solve(real: Float64Array, width: number, imaginary?: Float64Array): void {
    const { size } = this.analysis;
    const { complex } = this.kind;
    if (!this.storage)
      throw new InputError("This factorisation holds the inertia only. Leave out keep: false to solve with it.");
    if (this.pivots.zero > 0) throw singularError();
    checkBlock(size, complex, real, width, imaginary);
    const most = Math.min(64, 4 * Math.ceil(BLOCK_LENGTH / (4 * size)));
    for (let lane = 0; lane < width; lane += most) {
      const lanes = Math.min(most, width - lane);
      this.substitute(this.storage, complex && imaginary ? [real, imaginary] : [real], width, lane, lanes);
      if (imaginary && !complex) this.substitute(this.storage, [imaginary], width, lane, lanes);
    }
  }

  /** Solves without a copy if the storage and x lie in one arena, and says whether they do. x has room for `plan.rows` rows. */
  solveInPlace(x: Float64Array, lanes: number): boolean {
    const records = this.pivots.zero === 0 && arenaOf(x, []) && this.storage?.whole();
    const workspace = records && arenaOf(x, [records]);
    const localStep = wholeLines(this.pivots.largestFront * lanes);
    if (!workspace || localStep > ARENA_SCRATCH) return false;
    const { executor, threads, job } = this.prepare(this.storage!, lanes);
    const places = { x: x.byteOffset / 8, plane: 0, local: 0, localStep, records: records.byteOffset / 8 };
    const ranks = Math.min(threads, Math.floor(ARENA_SCRATCH / localStep));
    substitute({ ...job, ...places, recordsStep: 0 }, workspace, executor, ranks);
    return true;
  }

  /** The threads for one solve, and the part of its job that does not depend on where the numbers lie. */
  private prepare(storage: FactorStorage, lanes: number): { executor?: Executor; threads: number; job: Sweep } {
    const { plan, factorEntries } = this.analysis;
    const seconds = 3e-10 * factorEntries * (this.kind.complex ? 3 : 1) * (4 + lanes);
    const most = Math.floor(Math.min(plan.branches.length / 2, seconds / SECONDS_PER_THREAD));
    const executor = most > 1 && storage.slabs.every(isShared) ? executorFor(seconds) : undefined;
    const threads = executor ? Math.floor(Math.min(most, executor.threads)) : 1;
    const symmetry = SYMMETRY_CODES[this.kind.symmetry];
    const job = { plan: threads > 1 ? sharedPlan(plan) : plan, symmetry, cuts: storage.cuts, lanes };
    return { executor, threads, job };
  }

  private substitute(storage: FactorStorage, parts: Float64Array[], width: number, lane: number, lanes: number): void {
    const { size, plan } = this.analysis;
    const { executor, threads, job } = this.prepare(storage, lanes);
    const [recordsStep, localStep] = [storage.longestSegment, this.pivots.largestFront * lanes].map(wholeLines);
    const x = threads * recordsStep;
    const local = x + plan.rows * lanes;
    const plane = plan.rows * lanes + threads * localStep;
    const workspace = borrowWorkspace(plan, 8 * (x + parts.length * plane), threads > 1);
    const { doubles } = workspace;
    parts.forEach((part, i) => copyBlock(size, lanes, part, lane, width, doubles, x + i * plane, lanes));
    const places = { x, plane: parts.length > 1 ? plane : 0, local, localStep, records: 0, recordsStep };
    substitute({ ...job, ...places, slabs: storage.slabs }, workspace, executor, threads);
    parts.forEach((part, i) => copyBlock(size, lanes, doubles, x + i * plane, lanes, part, lane, width));
    returnWorkspace(plan, workspace);
  }
}
