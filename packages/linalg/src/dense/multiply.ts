import { scratchWorkspace } from "../kernels/workspace.ts";
import { checkArray } from "./check.ts";
import { addColumns, addRows } from "./vector.ts";

/** How the factors of `multiply` are stored. */
export interface MultiplyOptions {
  /** A is stored k×m. */
  transposeA?: boolean;
  /** B is stored n×k. */
  transposeB?: boolean;
  /** Add the product to C. */
  accumulate?: boolean;
  /** Number of consecutive B and C that share A. */
  batches?: number;
}

/** Doubles in each of the four regions of the scratch memory: A, B, C and a transposed copy. */
const REGION = 32768;
const [B_AT, C_AT, COPY_AT] = [REGION, 2 * REGION, 3 * REGION];
/** Multiplications below which copying to the kernel costs more than it saves. */
const TINY = 160;
/** Multiplications from which a product outlasts the waking of a thread. */
const LARGE = 2 ** 22;

/** Takes a product over, or declines it by false. */
export type ProductSharer = (...product: Required<Parameters<typeof multiply>>) => boolean;
let share: ProductSharer | undefined;

/** Runs `work`, and offers its large products to `sharer`. */
export function sharingProducts<T>(sharer: ProductSharer, work: () => T): T {
  const outer = share;
  share = sharer;
  try {
    return work();
  } finally {
    share = outer;
  }
}

/** Row-major C (m×n) = A (m×k) · B (k×n). Arrays may be longer than needed, and C must not overlap A or B. */
export function multiply(
  m: number,
  n: number,
  k: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  options?: MultiplyOptions,
): void {
  const transposeA = options?.transposeA ?? false;
  const transposeB = options?.transposeB ?? false;
  const accumulate = options?.accumulate ?? false;
  const batches = options?.batches ?? 1;
  checkArray("The left factor", a, m, k);
  checkArray("The right factor", b, batches * k, n);
  checkArray("The product", c, batches * m, n);
  if (m * n * k * batches <= TINY) {
    const aRow = transposeA ? 1 : k;
    const aStep = transposeA ? m : 1;
    const bColumn = transposeB ? k : 1;
    const bStep = transposeB ? 1 : n;
    for (let batch = 0, at = 0; batch < batches; batch++) {
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < n; j++, at++) {
          let sum = 0;
          for (let p = 0, x = i * aRow, y = batch * k * n + j * bColumn; p < k; p++, x += aStep, y += bStep)
            sum += a[x] * b[y];
          c[at] = accumulate ? c[at] + sum : sum;
        }
      }
    }
    return;
  }
  if (n * batches === 1 && m * k > REGION) {
    if (!accumulate) c.fill(0, 0, m);
    return transposeA ? addColumns(m, k, a, b, c) : addRows(m, k, a, b, c);
  }
  if (batches === 1 && m * n * k >= LARGE && share?.(m, n, k, a, b, c, options ?? {})) return;
  multiplyRows(0, m, m, n, k, a, b, c, options);
}

/** The rows [first, end) of the product. The order of each sum depends on m, n and k alone. */
export function multiplyRows(
  first: number,
  end: number,
  m: number,
  n: number,
  k: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  options?: MultiplyOptions,
): void {
  const { transposeA = false, transposeB = false, accumulate = false, batches = 1 } = options ?? {};
  const { kernels, doubles } = scratchWorkspace(32 * REGION);
  // Blocks of rows×depth, depth×columns and rows×columns must each fit a region.
  let rows = m;
  let columns = n;
  let depth = k;
  while (Math.max(rows * depth, depth * columns, rows * columns) > REGION) {
    if (rows >= columns && rows >= depth) rows = halve(rows);
    else if (columns >= depth) columns = halve(columns);
    else depth = halve(depth);
  }
  const whole = rows === m && columns === n && depth === k;
  const group = whole ? Math.floor(REGION / (n * Math.max(m, k))) : 1;
  for (let batch = 0; batch < batches; batch += group) {
    const count = Math.min(group, batches - batch);
    for (let i = first; i < end; i += rows) {
      const mm = Math.min(rows, end - i);
      for (let j = 0; j < n; j += columns) {
        const nn = Math.min(columns, n - j);
        const cAt = (batch * m + i) * n + j;
        if (accumulate) copyBlock(count * mm, nn, c, cAt, n, doubles, C_AT, nn);
        for (let p = 0; p < k; p += depth) {
          const kk = Math.min(depth, k - p);
          if (depth < k || (j === 0 && (batch === 0 || rows < m))) {
            if (transposeA) copyBlock(kk, mm, a, p * m + i, m, doubles, 0, mm);
            else copyBlock(mm, kk, a, i * k + p, k, doubles, 0, kk);
          }
          if (transposeB) copyBlock(count * nn, kk, b, (batch * n + j) * k + p, k, doubles, B_AT, kk);
          else copyBlock(count * kk, nn, b, (batch * k + p) * n + j, n, doubles, B_AT, nn);
          const adds = accumulate || p > 0;
          kernels.products(mm, nn, kk, 0, 8 * B_AT, 8 * C_AT, 8 * COPY_AT, +transposeA, +transposeB, +adds, count);
        }
        copyBlock(count * mm, nn, doubles, C_AT, nn, c, cAt, n);
      }
    }
  }
}

const halve = (length: number): number => 4 * Math.ceil(length / 8);

/** Copies a rows×columns block between row-major arrays. */
export function copyBlock(
  rows: number,
  columns: number,
  from: Float64Array,
  start: number,
  fromStride: number,
  to: Float64Array,
  at: number,
  toStride: number,
): void {
  if (fromStride === columns && toStride === columns) {
    columns *= rows;
    rows = 1;
  }
  for (let i = 0; i < rows; i++, start += fromStride, at += toStride) {
    if (columns === from.length) to.set(from, at);
    else if (columns > 48) to.set(from.subarray(start, start + columns), at);
    else for (let j = 0; j < columns; j++) to[at + j] = from[start + j];
  }
}
