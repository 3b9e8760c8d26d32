// Products with tall real matrices in one arena, in bands of rows. Their number depends on the size alone, and their
// sums are added in order, so any threads may take them.
import type { Dense } from "../dense/small.ts";
import { ARENA_SCRATCH, arenaOf } from "../kernels/arena.ts";
import { ADD, joinWorkspace, SET, type SharedMemory, type Workspace } from "../kernels/workspace.ts";
import { executorFor } from "../threads/executor.ts";
import { sharedIntegers } from "../threads/shared.ts";
import { claim, lead, type Team } from "../threads/team.ts";

/** A matrix by its separate columns, each laid out like a `Dense` of one column, or a `Dense` itself. */
export type Tall = Float64Array[] | Dense;

/** Columns that are streamed side by side. */
const STREAMS = 8;
const MOST_BANDS = 32;
/** Rows of one pass. */
const ROWS = 2044;
/** Seconds of work that make one more thread worth waking. */
const SECONDS_PER_THREAD = 0.0007;

/** Columns [first, first + count) at an address in bytes, with the doubles between columns and between rows. */
interface Run {
  first: number;
  count: number;
  address: number;
  across: number;
  down: number;
}

/**
 * X is `size` × m, and Y at the address `y` is `size` × n. Without a `mode`, band b leaves its part of XᵀY as the b-th
 * m × n matrix of the scratch memory. With one, X times the matrix at its start is put in Y.
 */
interface TallProduct {
  readonly runs: Run[];
  readonly size: number;
  readonly m: number;
  readonly n: number;
  readonly y: number;
  readonly bands: number;
  readonly mode?: number;
}

interface SharedTallProduct extends TallProduct {
  readonly memory: SharedMemory;
  /** The bands that are claimed, and those that are done. */
  readonly counts: Int32Array;
}

function multiplyBand(product: TallProduct, { kernels, doubles }: Workspace, rank: number, band: number): void {
  const { runs, size, m, n, y, bands, mode } = product;
  const [start, end] = [band, band + 1].map((b) => ROWS * Math.floor((b * Math.ceil(size / ROWS)) / bands));
  const spare = 8 * (m + rank * ROWS) * n;
  kernels.chooseField(0, 0);
  for (let from = start; from < end; from += ROWS) {
    const [rows, target] = [Math.min(ROWS, size - from), y + 8 * from * n];
    for (const { first, count, address, across, down } of runs) {
      const x = address + 8 * from * down;
      if (mode === undefined) {
        const sums = 8 * (band * m + first) * n;
        kernels.times(count, n, rows, x, 0, 1, across, down, target, n, sums, n, from > start ? ADD : SET);
      } else {
        // What is set goes by way of the scratch memory, as Y may be X.
        const own = mode === SET && first > 0 ? ADD : mode;
        kernels.times(rows, n, count, x, 0, 1, down, across, 8 * first * n, n, mode === SET ? spare : target, n, own);
      }
    }
    if (mode === SET) doubles.copyWithin(target / 8, spare / 8, spare / 8 + rows * n);
  }
}

function takeBands(product: SharedTallProduct, workspace: Workspace, team: Team, rank: number): void {
  for (let band; (band = claim(product.counts, 0, product.bands)) >= 0;) {
    multiplyBand(product, workspace, rank, band);
    if (Atomics.add(product.counts, 1, 1) === product.bands - 1) team.signal();
  }
}

function multiplyBands(product: TallProduct, workspace: Workspace): void {
  const { size, m, n, bands } = product;
  const seconds = 1e-10 * size * (m + n) * (6 + n);
  const most = Math.floor(Math.min(bands, seconds / SECONDS_PER_THREAD, (ARENA_SCRATCH / n - m) / ROWS));
  const executor = workspace.memory && most > 1 ? executorFor(seconds) : undefined;
  if (!executor) {
    for (let band = 0; band < bands; band++) multiplyBand(product, workspace, 0, band);
    return;
  }
  const input = { ...product, memory: workspace.memory!, counts: sharedIntegers(2) };
  lead(executor, { task: "bands", input, threads: most }, (team) => {
    takeBands(input, workspace, team, 0);
    team.until(() => Atomics.load(input.counts, 1) === bands);
  });
}

export function helpWithBands(product: SharedTallProduct, team: Team, rank: number): void {
  takeBands(product, joinWorkspace(product.memory), team, rank);
}

function runsOf(x: Tall): Run[] {
  if (!Array.isArray(x))
    return [{ first: 0, count: x.columns, address: x.data.byteOffset, across: 1, down: x.columns }];
  const runs: Run[] = [];
  x.forEach(({ byteOffset }, j) => {
    const run = runs.at(-1);
    const across = j > 0 ? (byteOffset - x[j - 1].byteOffset) / 8 : 0;
    if (run && run.count < STREAMS && (run.count === 1 || run.across === across))
      Object.assign(run, { across, count: run.count + 1 });
    else runs.push({ first: j, count: 1, address: byteOffset, across: 0, down: 1 });
  });
  return runs;
}

const arraysOf = (x: Tall): Float64Array[] => (Array.isArray(x) ? x : [x.data]);

/** `innerProducts` for real matrices that lie in one arena. It says whether they do. */
export function innerProductsInPlace(x: Tall, y: Dense, { data: result, rows: m }: Dense): boolean {
  const { rows: size, columns: n } = y;
  const workspace = arenaOf(y.data, arraysOf(x));
  if (!workspace || y.complex || m * n > ARENA_SCRATCH) return false;
  const bands = Math.min(MOST_BANDS, Math.ceil(size / ROWS), Math.floor(ARENA_SCRATCH / (m * n)));
  multiplyBands({ runs: runsOf(x), size, m, n, y: y.data.byteOffset, bands }, workspace);
  for (let at = 0; at < bands * m * n; at++) result[at % (m * n)] += workspace.doubles[at];
  return true;
}

/** Likewise for `combine`. */
export function combineInPlace(x: Tall, { data: coefficients, rows: m }: Dense, y: Dense, mode: number): boolean {
  const { rows: size, columns: n } = y;
  const workspace = arenaOf(y.data, arraysOf(x));
  if (!workspace || y.complex || (m + ROWS) * n > ARENA_SCRATCH) return false;
  const bands = Math.min(MOST_BANDS, Math.ceil(size / ROWS));
  workspace.doubles.set(coefficients);
  multiplyBands({ runs: runsOf(x), size, m, n, y: y.data.byteOffset, bands, mode }, workspace);
  return true;
}
