import { GENERAL, mirror, plane, planes, symmetry } from "./field";
import { front, ld, scaled, size, unscaled } from "./front";
import { product, SUBTRACT } from "./product";
import { at, get, set } from "./vector";

/** Columns per sweep, so that their packed strips stay in the cache. */
const SWEEP = 256;

/** Copies k panel rows, from column `first` on, into strips four columns wide and `depth` rows deep, padded with zeros. */
function pack(k: i32, depth: i32, first: i32, from: usize, sign: f64, to: usize): void {
  for (let j = first; j < size; j += 4, to += depth << 5) {
    const source = at(from, j);
    if (ASC_FEATURE_SIMD) {
      if (j + 4 <= size) {
        const factor = f64x2.splat(sign);
        for (let p = 0, x = source, y = to; p < k; p++, x += ld << 3, y += 32) {
          v128.store(y, f64x2.mul(factor, v128.load(x)));
          v128.store(y, f64x2.mul(factor, v128.load(x, 16)), 16);
        }
        continue;
      }
    }
    for (let p = 0; p < k; p++) {
      for (let q = 0; q < 4; q++) set(to, 4 * p + q, j + q < size ? sign * get(source, p * ld + q) : 0);
    }
  }
}

function subtractPair(c: usize, sum: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), sum));
}

/** Subtracts from four rows of C the products of one strip with `count` strips. */
function tiles(count: i32, depth: i32, a: usize, b: usize, c: usize, stride: i32): void {
  const end = a + (depth << 5);
  const row: usize = stride << 3;
  for (; count > 0; count--, c += 32) {
    if (ASC_FEATURE_SIMD) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let t0 = s0;
      let t1 = s0;
      let t2 = s0;
      let t3 = s0;
      let x = a;
      do {
        const u = v128.load(b);
        const v = v128.load(b, 16);
        let f = v128.load64_splat(x);
        s0 = f64x2.add(s0, f64x2.mul(f, u));
        t0 = f64x2.add(t0, f64x2.mul(f, v));
        f = v128.load64_splat(x, 8);
        s1 = f64x2.add(s1, f64x2.mul(f, u));
        t1 = f64x2.add(t1, f64x2.mul(f, v));
        f = v128.load64_splat(x, 16);
        s2 = f64x2.add(s2, f64x2.mul(f, u));
        t2 = f64x2.add(t2, f64x2.mul(f, v));
        f = v128.load64_splat(x, 24);
        s3 = f64x2.add(s3, f64x2.mul(f, u));
        t3 = f64x2.add(t3, f64x2.mul(f, v));
        x += 32;
        b += 32;
      } while (x != end);
      inline.always(subtractPair(c, s0));
      inline.always(subtractPair(c + 16, t0));
      inline.always(subtractPair(c + row, s1));
      inline.always(subtractPair(c + row + 16, t1));
      inline.always(subtractPair(c + 2 * row, s2));
      inline.always(subtractPair(c + 2 * row + 16, t2));
      inline.always(subtractPair(c + 3 * row, s3));
      inline.always(subtractPair(c + 3 * row + 16, t3));
    } else {
      product(4, 4, depth, a, 1, 4, b, 4, c, stride, SUBTRACT);
      b += depth << 5;
    }
  }
}

/**
 * Subtracts the products of the packed strips from the columns [from, to) of a front, in the rows from `first` on. It
 * reads no global, so any thread can do it. Tiles may reach three rows and columns past the front, and below its
 * diagonal: there is room, and nothing reads it.
 */
export function updateColumns(
  matrix: usize,
  stride: i32,
  first: i32,
  last: i32,
  depth: i32,
  strips: usize,
  from: i32,
  to: i32,
  general: bool,
): void {
  const right = at(strips, depth * stride);
  for (let i = first; i < last; i += 4) {
    const j = general ? from : max(from, i);
    const c = at(matrix, i * stride + j);
    tiles((to - j + 3) >> 2, depth, at(strips, (i - first) * depth), at(right, (j - first) * depth), c, stride);
  }
}

/** Packs the k rows of the panel for the update of the real (0) and then of the imaginary (1) part. */
export function packPanel(first: i32, k: i32, strips: usize, part: i32): void {
  const depth = planes * k;
  const right = at(strips, depth * ld);
  if (part == 0) pack(k, depth, first, scaled, 1, strips);
  pack(k, depth, first, unscaled + part * plane, 1, right);
  if (!plane) return;
  if (part == 0) pack(k, depth, first, scaled + plane, mirror, at(strips, 4 * k));
  pack(k, depth, first, unscaled + (1 - part) * plane, part ? 1 : -1, at(right, 4 * k));
}

/** Kᵢⱼ −= Σₚ scaledₚᵢ unscaledₚⱼ for i, j ≥ first, over the k rows of the panel; `scaled` is conjugated if K is Hermitian. */
export function updateFront(first: i32, k: i32, strips: usize): void {
  const general = symmetry == GENERAL;
  for (let part = 0; part < planes; part++) {
    packPanel(first, k, strips, part);
    for (let from = first; from < size; from += SWEEP) {
      const to = min(size, from + SWEEP);
      updateColumns(front + part * plane, ld, first, general ? size : to, planes * k, strips, from, to, general);
    }
  }
}
