// A large matrix times one vector. Each entry is used once, so copying it to the kernels would cost more than the product.

/** y += A x, with A stored m×k. */
export function addRows(m: number, k: number, a: Float64Array, x: Float64Array, y: Float64Array): void {
  let i = 0;
  for (; i + 3 < m; i += 4) {
    let [s0, s1, s2, s3] = [0, 0, 0, 0];
    for (let p = 0, at = i * k; p < k; p++, at++) {
      const own = x[p];
      s0 += a[at] * own;
      s1 += a[at + k] * own;
      s2 += a[at + 2 * k] * own;
      s3 += a[at + 3 * k] * own;
    }
    y[i] += s0;
    y[i + 1] += s1;
    y[i + 2] += s2;
    y[i + 3] += s3;
  }
  for (; i < m; i++) for (let p = 0; p < k; p++) y[i] += a[i * k + p] * x[p];
}

/** y += A x, with A stored k×m. */
export function addColumns(m: number, k: number, a: Float64Array, x: Float64Array, y: Float64Array): void {
  let p = 0;
  for (; p + 3 < k; p += 4) {
    const [x0, x1, x2, x3] = [x[p], x[p + 1], x[p + 2], x[p + 3]];
    for (let i = 0, at = p * m; i < m; i++, at++)
      y[i] += a[at] * x0 + a[at + m] * x1 + a[at + 2 * m] * x2 + a[at + 3 * m] * x3;
  }
  for (; p < k; p++) for (let i = 0; i < m; i++) y[i] += a[p * m + i] * x[p];
}
