// A panel is a run of elimination steps. Its record holds all that a solve needs:
//   integers  bytes, steps p, rows n, 0, unknowns[n], and for LU equations[n], padded to 8 bytes
//   numbers   inverse pivots [p][3], then Lᵀ and for LU also U, each as a packed strict triangle and a p×(n − p) block
//   the imaginary parts of those numbers, if any, and `bytes` again in the last 8 bytes
import { copyNumbers, GENERAL, magnitude, plane, planes, symmetry, times } from "./field";
import { integer, ld, scaled, size, unknowns, unscaled, weights } from "./front";
import { equations, exchangeUnknowns, generalStep, GROWTH, inverse, symmetricStep } from "./pivot";
import { SET } from "./product";
import { at, copy, get, set } from "./vector";

/**
 * Eliminates up to `width` + 1 of the unknowns in [first, ready). Returns how many; 0 means that the rest must wait.
 * The other rows of the front are left to `updateFront`.
 */
export function eliminatePanel(first: i32, ready: i32, width: i32): i32 {
  memory.copy(equations(), unknowns, size << 2);
  let k = first;
  let failures = 0;
  let limit = GROWTH;
  while (k < ready && k - first < width) {
    const q = k - first;
    const steps = symmetry == GENERAL ? generalStep(k, q, ready, limit) : symmetricStep(k, q, ready, limit);
    k += steps;
    if (steps > 0) {
      failures = 0;
      limit = GROWTH;
    } else if (++failures < ready - k) {
      exchangeUnknowns(k, k, ready - failures, q);
    } else if (ready == size && limit < Infinity) {
      // There is no later front to wait for.
      failures = 0;
      limit *= limit < 1e16 ? 10 : 1e50;
      exchangeUnknowns(k, k, ready - 1, q);
    } else break;
  }
  return k - first;
}

function writeRows(first: i32, steps: i32, rows: usize, to: usize): usize {
  for (let q = 0; q < steps; to = at(to, steps - ++q)) copy(steps - q - 1, at(rows, q * ld + first + q + 1), to);
  const rest = size - first - steps;
  for (let q = 0; q < steps; q++, to = at(to, rest)) copy(rest, at(rows, q * ld + first + steps), to);
  return to;
}

/**
 * Adds the panel's share to the bounds w with |x|ᵀ |L||D||Lᵀ| |x| ≤ Σ wᵢ |xᵢ|², which measure the backward error: the
 * row sums of that matrix, taken with the unknowns scaled by the roots of their weights.
 */
function addRowSums(first: i32, steps: i32, bounds: usize): void {
  const scales = at(scaled, steps * ld);
  const sums = at(unscaled, steps * ld);
  for (let j = first; j < size; j++) {
    set(scales, j, get(weights, j) > 0 ? 1 / sqrt(get(weights, j)) : 1);
    set(sums, j, 0);
  }
  for (let q = 0; q < steps; q++) {
    const k = first + q;
    const l = at(scaled, q * ld);
    const u = at(unscaled, q * ld);
    let total = 0.0;
    for (let j = k; j < size; j++) total += magnitude(at(u, j)) * get(scales, j);
    set(sums, k, get(sums, k) + total);
    for (let j = k + 1; j < size; j++) set(sums, j, get(sums, j) + total * magnitude(at(l, j)));
  }
  for (let j = first; j < size; j++) {
    const unknown = integer(unknowns, j);
    const bound = get(bounds, unknown) + get(sums, j) / get(scales, j);
    set(bounds, unknown, j < first + steps ? max(bound, get(weights, j)) : bound);
  }
}

/** Writes the record of the panel just eliminated, and adds to `allWeights`. Returns the record's bytes. */
export function writePanel(first: i32, steps: i32, record: usize, allWeights: usize): i32 {
  const n = size - first;
  const general = symmetry == GENERAL;
  memory.copy(record + 16, unknowns + (first << 2), n << 2);
  if (general) memory.copy(record + 16 + (n << 2), equations() + (first << 2), n << 2);
  if (!general) addRowSums(first, steps, allWeights);
  for (let q = 0; general && q < steps; q++) {
    const row = at(unscaled, q * ld + first);
    const spare = at(unscaled, steps * ld);
    times(1, n, 1, inverse(q) + 8, plane, 1, 0, 0, row, 0, spare, 0, SET);
    copyNumbers(n, spare, row);
  }
  let to = at(record + 16, general ? n : (n + 1) >> 1);
  for (let part = 0; part < planes; part++) {
    for (let q = 0; q < steps; q++, to += 24) copy(3, inverse(q) + part * plane, to);
    to = writeRows(first, steps, scaled + part * plane, to);
    if (general) to = writeRows(first, steps, unscaled + part * plane, to);
  }
  const bytes = <i32>(to + 8 - record);
  store<i32>(record, bytes);
  store<i32>(record, steps, 4);
  store<i32>(record, n, 8);
  store<i32>(to, bytes);
  return bytes;
}
