import { InputError, seededRandom } from "@kantor/base";
import type { Dense } from "../dense/small.ts";
import { memoryNeeds } from "../factor/analyse.ts";
import { Factor } from "../factor/factorize.ts";
import { FactorStorage } from "../factor/storage.ts";
import { Arena, LARGEST_ARENA, SHORTEST_IN_PLACE } from "../kernels/arena.ts";
import { isSelfAdjoint } from "../sparse/cliques.ts";
import { availableExecutor } from "../threads/executor.ts";
import type { AnalysedPencil } from "./types.ts";

/** T = (A − σB)⁻¹ B, whose eigenvalues are θ = 1/(λ − σ), and the vectors it acts on. It holds one factor at a time. */
export class ShiftInvert {
  readonly size: number;
  readonly complex: boolean;
  shift = NaN;
  factor!: Factor;
  /** Vectors to be used again: waiting for the garbage collector would double the peak memory. */
  readonly spareVectors: Float64Array[] = [];
  private readonly blocks: Float64Array[] = [];
  private readonly pencil: AnalysedPencil;
  private readonly random = seededRandom(1);
  private readonly arena: Arena | undefined;
  private readonly storage: FactorStorage;

  /** `vectors` is about how many will be in use at once. */
  constructor(pencil: AnalysedPencil, vectors: number) {
    this.pencil = pencil;
    this.size = pencil.analysis.size;
    this.complex = pencil.complex;
    const { plan } = pencil.analysis;
    const { records, storageStarts } = memoryNeeds(plan, { symmetry: "hermitian", complex: pencil.complex });
    // Room for delayed pivots, and for the ghost rows of some blocks, costs nothing until it is touched.
    const [forFactor, forVectors] = [storageStarts.at(-1)!, vectors * (this.size + 16) + 64 * (plan.rows - this.size)];
    const fits = forFactor + forVectors < LARGEST_ARENA;
    if (!this.complex && this.size >= SHORTEST_IN_PLACE)
      this.arena = new Arena(forVectors + (fits ? forFactor : 0), availableExecutor() !== undefined);
    this.storage = new FactorStorage(records, fits ? this.arena?.take(forFactor) : undefined);
  }

  /** A vector that can outlive this operator without holding on to its memory. */
  release(vector: Float64Array): Float64Array {
    return this.arena ? vector.slice() : vector;
  }

  private allocate(length: number): Float64Array {
    return this.arena?.take(length) ?? new Float64Array(length);
  }

  moveTo(shift: number): Factor {
    this.shift = shift;
    this.factor = this.factorAt(shift, true);
    return this.factor;
  }

  countBelow(shift: number): number {
    return this.factorAt(shift, false).negative;
  }

  private factorAt(shift: number, keep: boolean): Factor {
    const values = this.pencil.shifted(shift);
    if (values.complex !== this.complex || !isSelfAdjoint(values))
      throw new InputError("Levels need a real symmetric or a Hermitian matrix, complex only if the pencil says so.");
    return new Factor(this.pencil.analysis, values, keep ? this.storage : undefined);
  }

  vector(): Float64Array {
    return this.spareVectors.pop() ?? this.allocate((this.complex ? 2 : 1) * this.size);
  }

  /** Blocks with the same `slot` share memory. After a real one there is room for the ghost rows of a solve. */
  block(slot: number, columns: number): Dense {
    const { size, complex, blocks } = this;
    const length = (complex ? 2 : 1) * size * columns;
    const room = complex ? length : this.pencil.analysis.plan.rows * columns;
    if (!(blocks[slot]?.length >= room)) blocks[slot] = this.allocate(room);
    return { rows: size, columns, complex, data: blocks[slot].subarray(0, length) };
  }

  /** Solves for one of the blocks. */
  solve({ data, columns }: Dense): void {
    if (this.factor.solveInPlace(data, columns)) return;
    this.factor.solve(data, columns, this.complex ? data.subarray(data.length / 2) : undefined);
  }

  mass(x: Dense, y: Dense): void {
    const length = this.size * x.columns;
    if (!this.complex) return this.pencil.applyMass(x.data, y.data, x.columns);
    for (const from of [0, length])
      this.pencil.applyMass(x.data.subarray(from, from + length), y.data.subarray(from, from + length), x.columns);
  }

  /** Fills a column with noise that is even across the unknowns, however they are scaled; `power` is ½ for a right-hand side, −½ for a solution. */
  randomise({ data, columns }: Dense, column: number, power: 0.5 | -0.5): void {
    const { weights } = this.factor;
    for (let at = column; at < data.length;) {
      for (let i = 0; i < this.size; i++, at += columns) {
        const root = Math.sqrt(weights[i]);
        data[at] = root === 0 ? 0 : (this.random() - 0.5) * (power > 0 ? root : 1 / root);
      }
    }
  }

  /** About the least of |A − σB|ᵢᵢ / Bᵢᵢ: a size for the low eigenvalues when nothing else is known. */
  typicalEigenvalue(): number {
    const x = this.block(0, 1);
    const y = this.block(1, 1);
    this.randomise(x, 0, -0.5);
    this.mass(x, y);
    const value = 1 / ((12 * x.data.reduce((sum, value, i) => sum + value * y.data[i], 0)) / this.size);
    return value > 0 && value < Infinity ? value : 1;
  }
}

/** Σ wᵢ |xᵢ|² with the weights of a factor: rounding the matrix moves the eigenvalue of the unit vector x by about ε times this. */
export function sensitivity(weights: Float64Array, x: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < x.length;) for (let i = 0; i < weights.length; i++, at++) sum += weights[i] * x[at] * x[at];
  return sum;
}
