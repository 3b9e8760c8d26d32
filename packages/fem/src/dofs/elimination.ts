import type { Rank } from "./numbering.ts";

/** A degree of freedom as Σ values · dofs[columns] + offset, where the offset has one entry for each lane. */
export interface Dependent {
  readonly columns: readonly number[];
  readonly values: readonly number[];
  readonly offset: Float64Array;
}

/** Linear conditions: `matrix` [row][column] times the degrees of freedom `columns` equals `right` [row][lane]. */
export interface Conditions {
  readonly columns: readonly number[];
  /** The size of each degree of freedom's basis function, which makes values and derivatives comparable. */
  readonly scales: readonly number[];
  readonly matrix: Float64Array;
  readonly right?: Float64Array;
}

/** A row that shrinks to this share of its size follows from the others. */
const REDUNDANT = 1e-8;
/** Entries of a scaled row below this are round-off. */
const NOISE = 1e-13;
/** Threshold pivoting: among entries of at least this share of the largest, the rank decides. */
const PIVOT_THRESHOLD = 0.02;

const compareRanks = (a: Rank, b: Rank): number => a.dimension - b.dimension || a.degree - b.degree;

/** Turns linear conditions, redundant ones among them, into the map u = C x + d by Gauss-Jordan elimination. */
export class Elimination {
  readonly lanes: number;
  private readonly ranks: readonly Rank[];
  private readonly dependents = new Map<number, Dependent>();
  private readonly scales = new Map<number, number>();

  constructor(ranks: readonly Rank[], lanes: number) {
    this.ranks = ranks;
    this.lanes = lanes;
  }

  /** Prescribes a degree of freedom, unless an earlier condition has done so. */
  fix(dof: number, offset: Float64Array): void {
    if (!this.dependents.has(dof)) this.dependents.set(dof, { columns: [], values: [], offset });
  }

  /** A degree of freedom in terms of the free ones; undefined if it is free itself. */
  resolve(dof: number): Dependent | undefined {
    const known = this.dependents.get(dof);
    if (!known?.columns.some((column) => this.dependents.has(column))) return known;
    const sums = new Map<number, number>();
    const offset = known.offset.slice();
    known.columns.forEach((column, k) => {
      const inner = this.resolve(column) ?? { columns: [column], values: [1], offset: new Float64Array(0) };
      inner.columns.forEach((free, m) => sums.set(free, (sums.get(free) ?? 0) + known.values[k] * inner.values[m]));
      inner.offset.forEach((value, lane) => (offset[lane] += known.values[k] * value));
    });
    const resolved = { columns: [...sums.keys()], values: [...sums.values()], offset };
    this.dependents.set(dof, resolved);
    return resolved;
  }

  add(conditions: Conditions): void {
    const { free, rows } = this.substitute(conditions);
    const n = free.length;
    const open = new Set(rows);
    const pivots: [column: number, row: Float64Array][] = [];
    for (;;) {
      const best = new Float64Array(n);
      for (const row of open) for (let j = 0; j < n; j++) best[j] = Math.max(best[j], Math.abs(row[j]));
      const largest = best.reduce((a, b) => Math.max(a, b), 0);
      if (largest <= REDUNDANT) break;
      let column = -1;
      for (let j = 0; j < n; j++) {
        if (best[j] < PIVOT_THRESHOLD * largest) continue;
        const lead = column < 0 ? 1 : compareRanks(this.ranks[free[j]], this.ranks[free[column]]);
        if (lead > 0 || (lead === 0 && best[j] > best[column])) column = j;
      }
      const pivot = [...open].find((row) => Math.abs(row[column]) === best[column])!;
      open.delete(pivot);
      for (let j = 0, divisor = pivot[column]; j < pivot.length; j++) pivot[j] /= divisor;
      for (const row of rows) {
        const factor = row[column];
        if (row !== pivot && factor !== 0) for (let j = 0; j < row.length; j++) row[j] -= factor * pivot[j];
      }
      pivots.push([column, pivot]);
    }
    for (const [column, row] of pivots) {
      const scale = this.scales.get(free[column])!;
      const kept = free.map((_, j) => j).filter((j) => j !== column && Math.abs(row[j]) > NOISE);
      const values = kept.map((j) => (-row[j] * this.scales.get(free[j])!) / scale);
      this.dependents.set(free[column], {
        columns: kept.map((j) => free[j]),
        values: values.map((value) => (Math.abs(Math.abs(value) - 1) < NOISE ? Math.sign(value) : value)),
        offset: row.slice(n).map((value) => value / scale),
      });
    }
  }

  /** The conditions on free degrees of freedom alone, scaled to unit size, each row followed by its right side. */
  private substitute({ columns, scales, matrix, right }: Conditions): { free: number[]; rows: Float64Array[] } {
    const { lanes } = this;
    columns.forEach((column, j) => this.scales.set(column, scales[j]));
    const dependents = columns.map((column) => this.resolve(column));
    const free = [...new Set(columns.flatMap((column, j) => dependents[j]?.columns ?? [column]))];
    const places = new Map(free.map((dof, place) => [dof, place]));
    const rows = Array.from({ length: matrix.length / columns.length }, (_, r) => {
      const row = new Float64Array(free.length + lanes);
      if (right) row.set(right.subarray(r * lanes, (r + 1) * lanes), free.length);
      let size = 0;
      columns.forEach((column, j) => {
        const entry = matrix[r * columns.length + j];
        const dependent = dependents[j];
        size = Math.max(size, Math.abs(entry / scales[j]));
        if (!dependent) row[places.get(column)!] += entry;
        dependent?.columns.forEach((other, k) => (row[places.get(other)!] += entry * dependent.values[k]));
        dependent?.offset.forEach((value, lane) => (row[free.length + lane] -= entry * value));
      });
      return row.map((value, j) => value / (size || 1) / (j < free.length ? this.scales.get(free[j])! : 1));
    });
    return { free, rows };
  }
}
