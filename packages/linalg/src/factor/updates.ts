// The update of a large front, in runs of columns that idle threads can take. An entry gets the same sum from anyone.
import type { Kernels } from "../kernels/signatures.ts";
import { sharedIntegers } from "../threads/shared.ts";
import type { Team } from "../threads/team.ts";

/** Each seat has a line of the board: the runs not yet taken, those not yet finished, and then the `Update`. */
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

export const createUpdateBoard = (seats: number): Int32Array => sharedIntegers(seats * LINE);

export function postUpdate(board: Int32Array, team: Team, seat: number, update: Update): void {
  const columns = update[3] - update[2];
  const runs = Math.ceil(columns / runWidth(columns));
  board.set(update, seat * LINE + UPDATE);
  Atomics.store(board, seat * LINE + UNFINISHED, runs);
  Atomics.store(board, seat * LINE + UNTAKEN, runs);
  team.ring();
}

export const isUpdated = (board: Int32Array, seat: number): boolean =>
  Atomics.load(board, seat * LINE + UNFINISHED) === 0;

/** Does one run of a seat's update, the longest first. False if none is left. */
export function takeRun(board: Int32Array, team: Team, seat: number, kernels: Kernels): boolean {
  const line = seat * LINE;
  let left = Atomics.load(board, line + UNTAKEN);
  while (left > 0 && Atomics.compareExchange(board, line + UNTAKEN, left, left - 1) !== left)
    left = Atomics.load(board, line + UNTAKEN);
  if (left === 0) return false;
  const [matrix, stride, first, size, depth, strips, general] = board.subarray(line + UPDATE, line + LINE);
  const width = runWidth(size - first);
  const from = first + (left - 1) * width;
  const to = Math.min(size, from + width);
  kernels.updateColumns(8 * matrix, stride, first, general ? size : to, depth, 8 * strips, from, to, general);
  if (Atomics.sub(board, line + UNFINISHED, 1) === 1) team.ring();
  return true;
}
