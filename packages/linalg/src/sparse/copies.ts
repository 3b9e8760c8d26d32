import { ARENA_SCRATCH, arenaOf } from "../kernels/arena.ts";
import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";

/** Cliques that go to the kernel at once. */
const BATCH = 1024;

/** Cliques that are multiples of one matrix, as the mass matrices of affine cells are. */
export interface Copies {
  /** Row-major, order × order. */
  readonly matrix: Float64Array;
  readonly order: number;
  readonly scales: Float64Array;
  /** The unknowns as [clique][row]. A row with −1 is left out. */
  readonly unknowns: Int32Array;
}

/** Overwrites y with the sum of all the cliques times x, both stored as [unknown · width + lane]. */
export function applyCopies(
  size: number,
  all: readonly Copies[],
  x: Float64Array,
  y: Float64Array,
  width: number,
): void {
  const length = size * width;
  const room = Math.max(0, ...all.map(({ order }) => (order + 3) * (order + 2 * width) + BATCH * (order + 1)));
  const arena = room <= ARENA_SCRATCH ? arenaOf(x, [y]) : undefined;
  const workspace = arena ?? borrowWorkspace(all, 8 * (room + 2 * length));
  const { kernels, doubles, integers } = workspace;
  const [source, result] = arena ? [x.byteOffset / 8, y.byteOffset / 8] : [room, room + length];
  if (!arena) doubles.set(x.subarray(0, length), source);
  doubles.fill(0, result, result + length);
  for (const { matrix, order, scales, unknowns } of all) {
    const factors = (order + 3) * order;
    const local = factors + BATCH;
    const lists = local + (2 * order + 3) * width;
    doubles.fill(0, 0, factors).set(matrix);
    for (let from = 0; from < scales.length; from += BATCH) {
      const to = Math.min(scales.length, from + BATCH);
      doubles.set(scales.subarray(from, to), factors);
      integers.set(unknowns.subarray(from * order, to * order), 2 * lists);
      kernels.applyCopies(to - from, order, 0, 8 * factors, 8 * lists, width, 8 * source, 8 * result, 8 * local);
    }
  }
  if (arena) return;
  y.set(doubles.subarray(result, result + length));
  returnWorkspace(all, workspace);
}
