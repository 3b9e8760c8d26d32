// The products of tall.ts for real matrices that lie in one arena. Each says whether it could do the job.
import type { Dense } from "../dense/small.ts";
import { ARENA_SCRATCH, arenaOf } from "../kernels/arena.ts";
import { multiplyBands, ROWS, type Run } from "./bands.ts";
import type { Tall } from "./products.ts";

/** Columns that are streamed side by side. */
const STREAMS = 8;
const MOST_BANDS = 32;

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

export function innerProductsInPlace(x: Tall, y: Dense, { data: result, rows: m }: Dense): boolean {
  const { rows: size, columns: n } = y;
  const workspace = arenaOf(y.data, arraysOf(x));
  if (!workspace || y.complex || m * n > ARENA_SCRATCH) return false;
  const bands = Math.min(MOST_BANDS, Math.ceil(size / ROWS), Math.floor(ARENA_SCRATCH / (m * n)));
  multiplyBands({ runs: runsOf(x), size, m, n, y: y.data.byteOffset, bands }, workspace);
  for (let at = 0; at < bands * m * n; at++) result[at % (m * n)] += workspace.doubles[at];
  return true;
}

export function combineInPlace(x: Tall, { data: coefficients, rows: m }: Dense, y: Dense, mode: number): boolean {
  const { rows: size, columns: n } = y;
  const workspace = arenaOf(y.data, arraysOf(x));
  if (!workspace || y.complex || (m + ROWS) * n > ARENA_SCRATCH) return false;
  const bands = Math.min(MOST_BANDS, Math.ceil(size / ROWS));
  workspace.doubles.set(coefficients);
  multiplyBands({ runs: runsOf(x), size, m, n, y: y.data.byteOffset, bands, mode }, workspace);
  return true;
}
