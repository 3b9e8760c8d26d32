// The update of a large front, in runs of columns that idle threads can take. An entry gets the same sum from anyone.
import type { Kernels } from "../kernels/workspace.ts";
import { sharedIntegers } from "../threads/shared.ts";
import type { Team } from "../threads/team.ts";

/** Each rank has a line of the table: the runs not yet taken, those not yet finished, and then the `Update`. */
const [UNTAKEN, UNFINISHED, UPDATE, LINE] = [0, 1, 2, 16];

/** As for the kernel `updateColumns`, with addresses in doubles. */
type Update = [
  matrix: number,
  stride: number,
  first: number,
  size: number,
  depth: number,
  strips: number,
  general: number,
];

const runWidth = (columns: number): number => (columns < 1024 ? 64 : 128);

export const createUpdateTable = (threads: number): Int32Array => sharedIntegers(threads * LINE);

export function postUpdate(table: Int32Array, team: Team, rank: number, update: Update): void {
  const columns = update[3] - update[2];
  const runs = Math.ceil(columns / runWidth(columns));
  table.set(update, rank * LINE + UPDATE);
  Atomics.store(table, rank * LINE + UNFINISHED, runs);
  Atomics.store(table, rank * LINE + UNTAKEN, runs);
  team.signal();
}

export const isUpdated = (table: Int32Array, rank: number): boolean =>
  Atomics.load(table, rank * LINE + UNFINISHED) === 0;

/** Does one run of a rank's update, the longest first. False if none is left. */
export function takeRun(table: Int32Array, team: Team, rank: number, kernels: Kernels): boolean {
  const line = rank * LINE;
  let left = Atomics.load(table, line + UNTAKEN);
  while (left > 0 && Atomics.compareExchange(table, line + UNTAKEN, left, left - 1) !== left)
    left = Atomics.load(table, line + UNTAKEN);
  if (left === 0) return false;
  const [matrix, stride, first, size, depth, strips, general] = table.subarray(line + UPDATE, line + LINE);
  const width = runWidth(size - first);
  const from = first + (left - 1) * width;
  const to = Math.min(size, from + width);
  kernels.updateColumns(8 * matrix, stride, first, general ? size : to, depth, 8 * strips, from, to, general);
  if (Atomics.sub(table, line + UNFINISHED, 1) === 1) team.signal();
  return true;
}
