import { expect } from "vitest";
import { combination, IDENTITY, pauli, spinPair } from "../src/momentum/spin/operator.ts";
import { spinMatrix } from "./spin-matrix.ts";

function matrixOf({ a, c, m, g, h }, angle) {
  const [sine, cosine] = [Math.sin((angle * Math.PI) / 360), Math.cos((angle * Math.PI) / 360)];
  const [P, K] = [spinPair("P"), spinPair("K")];
  const operator = combination(
    [a, IDENTITY],
    [c, [...pauli(1, "N"), ...pauli(2, "N")]],
    [m, spinPair("N")],
    [g, [...P, ...K]],
    [h, combination([1, P], [-1, K])],
  );
  return spinMatrix(operator, { N: [0, 1, 0], P: [sine, 0, cosine], K: [cosine, 0, -sine] });
}

/** The error bars cover the distance, but for the reference's own error, which is relative for the cross section. */
export function expectObservables(result, expected, slack) {
  expect(result.converged).toBe(true);
  expected.forEach((own, j) => {
    for (const key of ["crossSection", "analyzingPower", "depolarization"]) {
      const allowed = result[`${key}Errors`][j] + slack * Math.max(1, own[key]);
      expect(Math.abs(result[`${key}s`][j] - own[key])).toBeLessThan(allowed);
    }
    if (!own.M) return;
    const { re, im } = matrixOf(result.amplitudes[j], result.angles[j]);
    // An entry of M is a sum of up to four amplitudes.
    re.forEach((_, at) =>
      expect(Math.hypot(re[at] - own.M.re[at], im[at] - own.M.im[at])).toBeLessThan(
        4 * result.amplitudeErrors[j] + slack,
      ),
    );
  });
}
