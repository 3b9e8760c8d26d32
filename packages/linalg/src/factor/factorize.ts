import { InputError, suggestName, wholeNumber } from "@kantor/base";
import { copyBlock } from "../dense/multiply.ts";
import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";
import { STORE_SCRATCH, storeOf } from "../kernels/store.ts";
import type { CliqueValues, MatrixKind } from "../sparse/cliques.ts";
import { executorFor, type Executor } from "../threads/executor.ts";
import { isShared } from "../threads/shared.ts";
import { memoryNeeds, type Analysis } from "./analyse.ts";
import { SYMMETRY_CODES } from "./layout.ts";
import { eliminateTogether } from "./parallel.ts";
import { sharedPlan } from "./plan.ts";
import { LoneElimination } from "./serial.ts";
import { Tape } from "./storage.ts";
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
  return new Factor(analysis, values, keep ? new Tape(memoryNeeds(analysis.plan, values).records) : undefined);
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
const PER_SEAT = 0.001;

export class Factor implements Factorization {
  readonly negative: number;
  readonly singular: boolean;
  /** Per unknown, a scaled row sum of |L||D||Lᵀ|: the scale of the rounding errors in its row. */
  readonly weights: Float64Array;
  private readonly analysis: Analysis;
  private readonly kind: MatrixKind;
  private readonly tape: Tape | undefined;
  private readonly zeroPivots: number;
  private readonly largestFront: number;

  /** Writes over what is on the tape. Without one, only the inertia is found. */
  constructor(analysis: Analysis, values: CliqueValues, tape: Tape | undefined) {
    const { symmetry, complex } = values;
    if (!Object.hasOwn(SYMMETRY_CODES, symmetry)) {
      throw new InputError(
        `"${symmetry}" is no symmetry. ${suggestName(String(symmetry), Object.keys(SYMMETRY_CODES))}`,
      );
    }
    this.analysis = analysis;
    this.kind = { symmetry, complex };
    this.tape = tape;
    const elimination =
      eliminateTogether(analysis, values, tape) ?? new LoneElimination(analysis.plan, values, tape).run();
    this.weights = elimination.weights;
    this.negative = symmetry === "hermitian" || (symmetry === "symmetric" && !complex) ? elimination.negative : 0;
    this.singular = elimination.negligible > 0;
    this.zeroPivots = elimination.zero;
    this.largestFront = elimination.largestFront;
  }

  solve(real: Float64Array, width: number, imaginary?: Float64Array): void {
    const { size } = this.analysis;
    const { complex } = this.kind;
    if (!this.tape)
      throw new InputError("This factorisation holds the inertia only. Leave out keep: false to solve with it.");
    if (this.zeroPivots > 0) throw singularError();
    checkBlock(size, complex, real, width, imaginary);
    const most = Math.min(64, 4 * Math.ceil(BLOCK_LENGTH / (4 * size)));
    for (let lane = 0; lane < width; lane += most) {
      const lanes = Math.min(most, width - lane);
      this.substitute(this.tape, complex && imaginary ? [real, imaginary] : [real], width, lane, lanes);
      if (imaginary && !complex) this.substitute(this.tape, [imaginary], width, lane, lanes);
    }
  }

  /** Solves without a copy if the tape and x lie in one store, and says whether they do. x has room for `plan.rows` rows. */
  solveInPlace(x: Float64Array, lanes: number): boolean {
    const records = this.zeroPivots === 0 && storeOf(x, []) && this.tape?.whole();
    const workspace = records && storeOf(x, [records]);
    const localStep = 8 * Math.ceil((this.largestFront * lanes) / 8);
    if (!workspace || localStep > STORE_SCRATCH) return false;
    const { executor, seats } = this.staff(this.tape!, lanes);
    const places = { x: x.byteOffset / 8, plane: 0, local: 0, localStep, tape: records.byteOffset / 8, tapeStep: 0 };
    const job = { ...this.describe(this.tape!, lanes, seats), ...places };
    substitute(job, workspace, executor, Math.min(seats, Math.floor(STORE_SCRATCH / localStep)));
    return true;
  }

  /** The threads for one solve. */
  private staff(tape: Tape, lanes: number): { executor?: Executor; seats: number } {
    const { plan, factorEntries } = this.analysis;
    const seconds = 3e-10 * factorEntries * (this.kind.complex ? 3 : 1) * (4 + lanes);
    const most = Math.floor(Math.min(plan.branches.length / 2, seconds / PER_SEAT));
    const executor = most > 1 && tape.slabs.every(isShared) ? executorFor(seconds) : undefined;
    return { executor, seats: executor ? Math.floor(Math.min(most, executor.threads)) : 1 };
  }

  private describe(
    { cuts }: Tape,
    lanes: number,
    seats: number,
  ): Pick<Substitution, "plan" | "symmetry" | "cuts" | "lanes"> {
    const { plan } = this.analysis;
    return { plan: seats > 1 ? sharedPlan(plan) : plan, symmetry: SYMMETRY_CODES[this.kind.symmetry], cuts, lanes };
  }

  private substitute(tape: Tape, parts: Float64Array[], width: number, lane: number, lanes: number): void {
    const { size, plan } = this.analysis;
    const { executor, seats } = this.staff(tape, lanes);
    const [tapeStep, localStep] = [tape.longestSegment, this.largestFront * lanes].map((n) => 8 * Math.ceil(n / 8));
    const x = seats * tapeStep;
    const local = x + plan.rows * lanes;
    const plane = plan.rows * lanes + seats * localStep;
    const workspace = borrowWorkspace(plan, 8 * (x + parts.length * plane), seats > 1);
    const { doubles } = workspace;
    parts.forEach((part, i) => copyBlock(size, lanes, part, lane, width, doubles, x + i * plane, lanes));
    const places = { x, plane: parts.length > 1 ? plane : 0, local, localStep, tape: 0, tapeStep, slabs: tape.slabs };
    substitute({ ...this.describe(tape, lanes, seats), ...places }, workspace, executor, seats);
    parts.forEach((part, i) => copyBlock(size, lanes, doubles, x + i * plane, lanes, part, lane, width));
    returnWorkspace(plan, workspace);
  }
}
