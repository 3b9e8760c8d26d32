import { addScaled, at, clear, dot, get, rotate, set } from "./vector";

function signedRoot(square: f64, like: f64): f64 {
  return like < 0 ? -sqrt(square) : sqrt(square);
}

/** Householder reduction of the upper triangle to diagonal d and off-diagonal e. Row k keeps v of H = I − v vᵀ. */
function tridiagonalise(n: i32, a: usize, d: usize, e: usize, p: usize): void {
  for (let k = 0; k < n; k++) {
    const m = n - k - 1;
    const v = at(a, k * n + k + 1);
    set(d, k, get(a, k * n + k));
    const head = m > 0 ? get(v, 0) : 0.0;
    const tail = dot(m - 1, v + 8, v + 8);
    if (tail < 1e-200) {
      set(e, k, head);
      clear(m, v);
      continue;
    }
    const norm = signedRoot(head * head + tail, head);
    const scale = 1 / sqrt(norm * (norm + head));
    set(e, k, -norm);
    set(v, 0, head + norm);
    for (let i = 0; i < m; i++) set(v, i, scale * get(v, i));
    clear(m, p);
    for (let i = 0; i < m; i++) {
      const row = at(a, (k + 1 + i) * (n + 1));
      set(p, i, get(p, i) + dot(m - i, row, at(v, i)));
      addScaled(m - i - 1, get(v, i), row + 8, at(p, i + 1));
    }
    addScaled(m, -0.5 * dot(m, p, v), v, p);
    for (let i = 0; i < m; i++) {
      const row = at(a, (k + 1 + i) * (n + 1));
      addScaled(m - i, -get(v, i), at(p, i), row);
      addScaled(m - i, -get(p, i), at(v, i), row);
    }
  }
}

/** The last `columns` columns of the product of the reflections, from the last one to the first. */
function accumulate(n: i32, a: usize, z: usize, columns: i32, p: usize): void {
  for (let j = 0; j < columns; j++) {
    clear(n, p);
    set(p, n - columns + j, 1);
    for (let k = 0; k < n - 2; k++) {
      const m = n - k - 1;
      const v = at(a, k * n + k + 1);
      const x = at(p, k + 1);
      addScaled(m, -dot(m, v, x), v, x);
    }
    for (let i = 0; i < n; i++) set(z, i * columns + j, get(p, i));
  }
}

/**
 * Eigenvalues d of a symmetric matrix with entries of order one, by implicit QL steps with Wilkinson's shift (1968). Row i of
 * z gets the last `columns` components of eigenvector i. `spare` has room for 2n doubles. Returns whether it converged.
 */
export function diagonalise(n: i32, a: usize, d: usize, z: usize, columns: i32, spare: usize): bool {
  const e = spare;
  tridiagonalise(n, a, d, e, at(spare, n));
  accumulate(n, a, z, columns, at(spare, n));
  for (let first = 0, steps = 0; first < n;) {
    let last = first;
    while (last < n - 1 && abs(get(e, last)) > 1e-16 * (abs(get(d, last)) + abs(get(d, last + 1))) + 1e-60) last++;
    if (last == first) {
      first++;
      continue;
    }
    if (++steps > 60 * n) return false;
    const half = (get(d, first + 1) - get(d, first)) / (2 * get(e, first));
    let g = get(d, last) - get(d, first) + get(e, first) / (half + signedRoot(half * half + 1, half));
    let s = 1.0;
    let c = 1.0;
    let moved = 0.0;
    let i = last - 1;
    for (; i >= first; i--) {
      const f = s * get(e, i);
      const b = c * get(e, i);
      const length = sqrt(f * f + g * g);
      set(e, i + 1, length);
      if (length < 1e-150) break;
      s = f / length;
      c = g / length;
      g = get(d, i + 1) - moved;
      const r = (get(d, i) - g) * s + 2 * c * b;
      moved = s * r;
      set(d, i + 1, g + moved);
      g = c * r - b;
      rotate(columns, c, s, at(z, i * columns), at(z, (i + 1) * columns));
    }
    set(d, i + 1, get(d, i + 1) - moved);
    if (i < first) set(e, first, g);
    set(e, last, 0);
  }
  return true;
}
