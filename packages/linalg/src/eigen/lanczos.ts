import { addInto, hermitianEigen, modulus, pickColumns, product, zeros, type Dense } from "../dense/small.ts";
import { SET, SUBTRACT } from "../kernels/workspace.ts";
import { combine, innerProducts, readColumns } from "../tall/products.ts";
import { orthonormalise } from "./orthonormalise.ts";
import type { ShiftInvert } from "./shift-invert.ts";
import type { Starts } from "./types.ts";

/** A Ritz value θ of T, the B-norm of T y − θ y, and the pair's place in ascending θ. */
export interface RitzPair {
  theta: number;
  residual: number;
  place: number;
}

/**
 * Block Lanczos with full reorthogonalisation and thick restarts, in the complement of the locked vectors:
 * T V = V H + Q [0 C], where Q is the next block and C the coupling.
 */
export class Lanczos {
  readonly basis: Float64Array[] = [];
  /** No further direction exists, or none can be told from round-off. */
  exhausted: boolean;
  private readonly operator: ShiftInvert;
  private readonly locked: Float64Array[];
  private readonly next: Dense;
  private readonly massNext: Dense;
  private projected: Dense;
  private coupling: Dense;

  constructor(operator: ShiftInvert, locked: Float64Array[], width: number, capacity: number, starts?: Starts) {
    this.operator = operator;
    this.locked = locked;
    this.next = operator.block(0, width);
    this.massNext = operator.block(1, width);
    this.projected = zeros(capacity, capacity, operator.complex);
    this.coupling = zeros(width, 0, operator.complex);
    if (starts) starts.write(this.next.data);
    else {
      for (let j = 0; j < width; j++) operator.randomise(this.next, j, 0.5);
      operator.solve(this.next);
    }
    this.exhausted = !orthonormalise(operator, this.next, this.massNext, locked);
  }

  step(): void {
    const { operator, basis, next, massNext, coupling, projected, locked } = this;
    const { columns: width, complex } = next;
    const start = basis.length;
    const coupled = coupling.columns;
    for (let j = 0; j < width; j++) basis.push(operator.vector());
    readColumns(next, basis.slice(start));
    next.data.set(massNext.data);
    operator.solve(next);
    const known = addInto(zeros(coupled + width, width, complex), 0, 0, coupling, true);
    addInto(known, coupled, 0, innerProducts(massNext, next));
    combine(basis.slice(start - coupled), known, next, SUBTRACT);
    addInto(projected, start - coupled, start, known);
    const full = locked.length + basis.length >= operator.size;
    const result = full ? undefined : orthonormalise(operator, next, massNext, locked.concat(basis));
    if (result) addInto(projected, -locked.length, start, result.overlaps);
    this.coupling = result?.factor ?? zeros(width, width, complex);
    this.exhausted = !result;
  }

  private eigen(tail: number): { values: Float64Array; vectors: Dense } {
    const { length } = this.basis;
    return hermitianEigen(addInto(zeros(length, length, this.operator.complex), 0, 0, this.projected), tail);
  }

  ritzPairs(): RitzPair[] {
    const { values, vectors } = this.eigen(this.coupling.columns);
    const residuals = product(this.coupling, vectors);
    return Array.from(values, (theta, place) => {
      let sum = 0;
      for (let i = 0; i < residuals.rows; i++) sum += modulus(residuals, i, place) ** 2;
      return { theta, residual: Math.sqrt(sum), place };
    });
  }

  /** Shrinks the basis to the Ritz vectors of the given pairs, in their order. */
  restart(pairs: RitzPair[]): void {
    const { basis, coupling, operator } = this;
    const { complex } = operator;
    const { length } = basis;
    const places = pairs.map(({ place }) => place);
    const kept = pickColumns(this.eigen(length).vectors, places);
    combine(basis, kept, basis.slice(0, pairs.length), SET);
    operator.spareVectors.push(...basis.splice(pairs.length));
    const lastRows = addInto(zeros(coupling.columns, pairs.length, complex), coupling.columns - length, 0, kept);
    this.coupling = product(coupling, lastRows);
    this.projected = zeros(this.projected.rows, this.projected.rows, complex);
    pairs.forEach(({ theta }, i) => (this.projected.data[i * (this.projected.rows + 1)] = theta));
  }
}
