import { describeBytes, dot, InputError, largest, LimitError, sum } from "@kantor/base";
import {
  addMoments,
  cellPoints,
  massMatrix,
  massProduct,
  sampleField,
  storeMatrix,
  systemMatrices,
  toSolution,
  type Layout,
  type Solution,
} from "@kantor/fem";
import {
  cliqueOperator,
  complexArray,
  copyComplex,
  difference,
  inverseBytes,
  invert,
  linearCombination,
  scaleComplex,
  type CliquePattern,
  type ComplexArray,
  type Inverse,
  type LinearSolveOptions,
} from "@kantor/linalg";
import { scaled, type Complex } from "@kantor/numerics";
import { discretise, type Discrete } from "../equation/discretise.ts";
import { discreteEigenpairs } from "../solve/eigen.ts";
import { checkLayout, patternWithin } from "../solve/size.ts";
import { zeroState, type Wave } from "./initial.ts";
import { Observer } from "./observer.ts";
import type { Request } from "./request.ts";
import type { Matrix, Sum } from "./sum.ts";

const elementEntries = ({ starts }: CliquePattern): number =>
  sum(Array.from(starts.subarray(1), (end, cell) => (end - starts[cell]) ** 2));

/** The memory of an evolution, given that of one inverse. The factors of two exponentials are kept at a time. */
function bytesNeeded(request: Request, pattern: CliquePattern, inverse: number): number {
  const { task, system, spectrum } = request;
  const states =
    request.snapshots.length + (request.keepStates ? request.samples.length : 0) + 2 * spectrum.values.length;
  const matrices = 2 + system.drives.length + (system.varying.length > 0 ? 4 : task.axes.length);
  const entries = matrices * elementEntries(pattern) * (task.operator.complex ? 2 : 1);
  return request.order * inverse + 8 * entries + 32 * (states + 8) * pattern.size;
}

/** All of a problem that depends on the space but not on the steps. */
export class SpatialModel {
  readonly discrete: Discrete;
  readonly pattern: CliquePattern;
  readonly size: number;
  readonly bytes: number;
  /** A measure of the work of one step: half the entries of the element matrices, which is about those of a factor. */
  readonly stepCost: number;
  readonly mass: Matrix;
  readonly applyMass: ReturnType<typeof massProduct>;
  readonly observer: Observer;
  readonly levels: ComplexArray[];
  /** Of norm 1. */
  readonly start: ComplexArray;
  /** The norm of the initial state as it was given. */
  readonly givenNorm: number = 1;
  /** The share of its probability that the space does not hold. */
  readonly missed: number = 0;
  private readonly solverOptions: LinearSolveOptions;

  constructor(
    readonly request: Request,
    layout: Layout,
  ) {
    const { task, initial, spectrum } = request;
    checkLayout(layout, task.operator.channels, task.memory, task.linearSolver);
    // The rule must suit the coefficients of all times, and the observables.
    const discrete = (this.discrete = discretise({ ...task.operator, constant: false }, layout));
    if (discrete.space.size === 0)
      throw new InputError("The mesh leaves no unknowns. Use more cells or a higher degree.", ["domain"]);
    this.pattern = patternWithin(discrete);
    this.size = this.pattern.size;
    const mass = massMatrix(discrete);
    const typical = linearCombination(this.pattern, [[[1, 0], mass]], task.operator.complex ? "general" : "symmetric");
    const inverse = inverseBytes(typical, task.linearSolver);
    this.bytes = bytesNeeded(request, this.pattern, inverse);
    if (this.bytes > task.memory) {
      const [needed, limit] = [this.bytes, task.memory].map(describeBytes);
      throw new LimitError(
        `The evolution has ${this.size} unknowns and needs about ${needed} of memory; the limit is ${limit}. ` +
          "Use a looser tolerance, a lower order or fewer snapshots, or allow more memory.",
      );
    }
    // Each inverse may take what the rest leaves, and its own part of the estimate twice over.
    this.solverOptions = { solver: task.linearSolver, memory: task.memory - this.bytes + 2 * inverse };
    this.stepCost = elementEntries(this.pattern) / 2;
    this.mass = { ...storeMatrix(discrete.space, mass), symmetric: true };
    this.applyMass = massProduct(discrete);
    this.observer = new Observer(request, discrete);
    this.levels = this.findLevels(spectrum.values);
    if ("level" in initial) this.start = this.levels[initial.level - 1];
    else [this.start, this.givenNorm, this.missed] = this.project(initial);
  }

  /** (B + c H)⁻¹ */
  invertShifted(c: Complex, hamiltonian: Sum): Inverse {
    const terms = [...hamiltonian].map(([matrix, factor]) => [scaled(c, factor), matrix] as const);
    const symmetry = terms.every(([, matrix]) => matrix.symmetric) ? "symmetric" : "general";
    return invert(linearCombination(this.pattern, [[[1, 0], this.mass], ...terms], symmetry), this.solverOptions);
  }

  /** B u */
  weighted(u: ComplexArray): ComplexArray {
    const product = complexArray(this.size);
    this.applyMass(u.re, product.re, 1);
    this.applyMass(u.im, product.im, 1);
    return product;
  }

  norm(u: ComplexArray): number {
    const product = this.weighted(u);
    return Math.sqrt(dot(u.re, product.re) + dot(u.im, product.im));
  }

  distance(u: ComplexArray, v: ComplexArray): number {
    return this.norm(difference(u, v));
  }

  solution({ re, im }: ComplexArray): Solution {
    const { space, layout } = this.discrete;
    return toSolution({ ...space, parts: 2 }, { parts: [re, im] }, this.request.task.frame, layout.rule);
  }

  private normalised(u: ComplexArray): ComplexArray {
    const norm = this.norm(u);
    if (!(norm > 0)) throw zeroState();
    return scaleComplex(copyComplex(u), [1 / norm, 0]);
  }

  private findLevels(estimates: number[]): ComplexArray[] {
    const count = estimates.length;
    if (count === 0) return [];
    const { vectors } = discreteEigenpairs(this.discrete, { count }, { estimates }, this.request.task);
    if (vectors.length < count)
      throw new InputError(`The mesh has fewer than ${count} levels. Use more cells or a higher degree.`, ["domain"]);
    return vectors
      .slice(0, count)
      .map(({ parts: [re, im = new Float64Array(re.length)] }) => this.normalised({ re, im }));
  }

  /** The L² projection onto the space, normalised; the norm of the given function; and the share that is missed. */
  private project({ fields }: Wave): [ComplexArray, number, number] {
    const { discrete } = this;
    const samples = discrete.space.elements.flatMap((_, cell) => {
      const at = cellPoints(discrete, cell, true);
      return fields.map((field) => ({ at, field, values: sampleField(field, at.points, at.weights.length) }));
    });
    // In units of the peak, so that no square overflows.
    const peak = largest(samples.map(({ values }) => largest(values)));
    if (peak === 0) throw zeroState();
    const u = complexArray(this.size);
    let squared = 0;
    for (const { at, field, values } of samples)
      squared += addMoments(discrete.space, at, { ...field, values: values.map((value) => value / peak) }, u);
    const real = { ...discrete, operator: { ...discrete.operator, complex: false, symmetry: "symmetric" as const } };
    invert(cliqueOperator(this.pattern, systemMatrices(real, 0, 1, true)), this.solverOptions).solve(u.re, 1, u.im);
    return [this.normalised(u), peak * Math.sqrt(squared), Math.abs(1 - this.norm(u) ** 2 / squared)];
  }
}
