// Products with tall matrices, which pass through the kernels some rows at a time unless they lie in an arena.
import { copyBlock } from "../dense/multiply.ts";
import { zeros, type Dense } from "../dense/small.ts";
import { ADD, scratchWorkspace, SET, type Workspace } from "../kernels/workspace.ts";
import { combineInPlace, innerProductsInPlace, type Tall } from "./bands.ts";

/** Doubles and rows of one pass: few enough for the cache, and enough to pay for starting a copy. */
const PASS = 2 ** 17;
const LONGEST = 1020;

const widthOf = (tall: Tall): number => (Array.isArray(tall) ? tall.length : tall.columns);

/** The workspace holds a small matrix at 0, then `rows` rows of each of two tall ones. */
class Passes {
  readonly workspace: Workspace;
  readonly rows: number;
  readonly left: number;
  readonly right: number;
  readonly plane: number;
  private readonly size: number;
  private readonly parts: number;

  constructor(size: number, complex: boolean, m: number, n: number) {
    this.size = size;
    this.parts = complex ? 2 : 1;
    this.rows = Math.min(size, Math.max(32, Math.min(LONGEST, Math.floor(PASS / (m + n)))) | 4);
    this.left = m * n;
    this.right = this.left + m * this.rows;
    this.plane = complex ? this.right + n * this.rows : 0;
    this.workspace = scratchWorkspace(8 * this.parts * (this.right + n * this.rows));
    this.workspace.kernels.chooseField(0, 8 * this.plane);
  }

  /** Copies rows [from, from + count) of a matrix with `size` rows to the workspace, or back. */
  move(tall: Tall, from: number, count: number, at: number, back = false, size = this.size): void {
    const { doubles } = this.workspace;
    const separate = Array.isArray(tall);
    const width = separate ? 1 : tall.columns;
    for (let j = 0; j < (separate ? tall.length : 1); j++) {
      const data = separate ? tall[j] : tall.data;
      const length = count * width;
      for (let part = 0; part < this.parts; part++) {
        const outer = (part * size + from) * width;
        const inner = at + part * this.plane + j * this.rows;
        if (back) copyBlock(1, length, doubles, inner, length, data, outer, length);
        else copyBlock(1, length, data, outer, length, doubles, inner, length);
      }
    }
  }
}

/** Xᴴ Y */
export function innerProducts(x: Tall, y: Dense): Dense {
  const m = widthOf(x);
  const { rows: size, columns: n, complex } = y;
  const result = zeros(m, n, complex);
  if (m === 0 || innerProductsInPlace(x, y, result)) return result;
  const passes = new Passes(size, complex, m, n);
  const { rows, left, right, plane } = passes;
  const { kernels } = passes.workspace;
  const [row, step] = Array.isArray(x) ? [rows, 1] : [1, m];
  for (let from = 0; from < size; from += rows) {
    const count = Math.min(rows, size - from);
    passes.move(x, from, count, left);
    passes.move(y, from, count, right);
    kernels.times(m, n, count, 8 * left, 8 * plane, -1, row, step, 8 * right, n, 0, n, from > 0 ? ADD : SET);
  }
  passes.move(result, 0, m, 0, true, m);
  return result;
}

/** Sets Y to X C, or adds or subtracts that. Y may share memory with X, and has separate columns only if X has. */
export function combine(x: Tall, coefficients: Dense, y: Tall, mode: number): void {
  const { rows: m, columns: n, complex } = coefficients;
  if (m === 0 || n === 0 || (!Array.isArray(y) && combineInPlace(x, coefficients, y, mode))) return;
  const size = Array.isArray(y) ? y[0].length / (complex ? 2 : 1) : y.rows;
  const passes = new Passes(size, complex, m, n);
  const { rows, left, right, plane } = passes;
  const { kernels } = passes.workspace;
  const [row, step] = Array.isArray(x) ? [1, rows] : [m, 1];
  passes.move(coefficients, 0, m, 0, false, m);
  for (let from = 0; from < size; from += rows) {
    const count = Math.min(rows, size - from);
    passes.move(x, from, count, left);
    if (mode !== SET) passes.move(y, from, count, right);
    if (Array.isArray(y)) kernels.times(n, count, m, 0, 8 * plane, 1, 1, n, 8 * left, rows, 8 * right, rows, mode);
    else kernels.times(count, n, m, 8 * left, 8 * plane, 1, row, step, 0, n, 8 * right, n, mode);
    passes.move(y, from, count, right, true);
  }
}

export function readColumns({ data, columns }: Dense, targets: Float64Array[]): void {
  const length = data.length / columns;
  for (let from = 0; from < length; from += LONGEST) {
    const to = Math.min(length, from + LONGEST);
    for (let j = 0; j < columns; j++) {
      const target = targets[j];
      for (let i = from; i < to; i++) target[i] = data[i * columns + j];
    }
  }
}

export function writeColumns({ data, columns }: Dense, sources: Float64Array[]): void {
  const length = data.length / columns;
  for (let from = 0; from < length; from += LONGEST) {
    const to = Math.min(length, from + LONGEST);
    for (let j = 0; j < columns; j++) {
      const source = sources[j];
      for (let i = from; i < to; i++) data[i * columns + j] = source[i];
    }
  }
}
