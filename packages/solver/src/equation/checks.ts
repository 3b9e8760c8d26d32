import { brief, InputError } from "@kantor/base";
import { fieldError, type CoefficientField } from "@kantor/fem";

type Check = NonNullable<CoefficientField["check"]>;

export const NEEDS_SYMMETRY = "Real levels need a symmetric or Hermitian operator.";

/** Throws unless each part is a number or has the given shape. */
export function checkShape(fields: CoefficientField[], shape: readonly number[], each = "channel"): CoefficientField[] {
  const words = (of: readonly number[]): string =>
    of.length === 1 ? `a list of ${of[0]}` : `a ${of.join("-by-")} matrix`;
  for (const field of fields) {
    if (field.shape.length === 0 || String(field.shape) === String(shape)) continue;
    const wanted =
      shape.length === 0 ? "one number" : `one number or ${words(shape)}, as there is one index for each ${each}`;
    throw new InputError(`The ${field.name} is ${words(field.shape)}, but it must be ${wanted}.`, field.path);
  }
  return fields;
}

/** A number above zero, or a matrix whose symmetric part is positive definite. */
export const positive: Check = (field, values, points, count) => {
  const n = field.shape[0] ?? 1;
  const work = new Float64Array(n > 1 ? n * n : 0);
  for (let q = 0; q < count; q++) {
    if (n === 1) {
      if (values[q] > 0) continue;
      throw fieldError(field, points, q, `is ${brief(values[q])}`, "It must be positive inside the domain.");
    }
    const at = q * n * n;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = (values[at + i * n + j] + values[at + j * n + i]) / 2;
        for (let k = 0; k < j; k++) rest -= (work[i * n + k] * work[j * n + k]) / work[k * n + k];
        work[i * n + j] = rest;
      }
      // A pivot lost in round-off is let through: a tensor may degenerate toward a side.
      if (!(work[i * n + i] > -1e-14 * values[at + i * n + i] && values[at + i * n + i] > 0)) {
        throw fieldError(field, points, q, "is not positive definite", "It must be so inside the domain.");
      }
      work[i * n + i] = Math.max(work[i * n + i], 1e-16 * values[at + i * n + i]);
    }
  }
};

/** M† = sign · M: the real part has that symmetry, and the imaginary part the opposite one. */
export function adjoint(sign: 1 | -1, mend: string): Check {
  return (field, values, points, count) => {
    const n = field.shape[0] ?? 1;
    const parity = field.imaginary ? -sign : sign;
    if (n === 1 && parity === 1) return;
    for (let q = 0; q < count; q++) {
      const at = q * n * n;
      let largest = -1;
      for (let i = 0; i < n; i++) {
        for (let j = i; j < n; j++) {
          const upper = values[at + i * n + j];
          const lower = values[at + j * n + i];
          if (upper === parity * lower) continue;
          if (largest < 0) largest = values.subarray(at, at + n * n).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
          if (Math.abs(upper - parity * lower) <= 1e-13 * largest + 1e-300) continue;
          const part = field.imaginary ? "the imaginary part of " : "";
          const entry = n === 1 ? "its value" : `entry (${i + 1}, ${j + 1})`;
          const other =
            i === j ? "" : ` and of (${j + 1}, ${i + 1}) is ${brief(lower)}`.replace(field.imaginary ? "" : "of ", "");
          const kind = sign === 1 ? "symmetric (Hermitian)" : "antisymmetric (anti-Hermitian)";
          throw fieldError(field, points, q, `is not ${kind}: ${part}${entry} is ${brief(upper)}${other}`, mend);
        }
      }
    }
  };
}

/** The fields with a further check. */
export function checked(fields: CoefficientField[], check: Check, realOnly = false): CoefficientField[] {
  return fields.map((field) => {
    if (realOnly && field.imaginary) return field;
    const both: Check = (...values) => (field.check?.(...values), check(...values));
    return { ...field, check: both };
  });
}
