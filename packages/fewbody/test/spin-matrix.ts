import { complexMatrix, type ComplexMatrix } from "@kantor/linalg";
import { complex } from "@kantor/numerics";
import type { Complex } from "@kantor/solver";
import { isSummed, type SpinOperator } from "../src/momentum/spin/operator.ts";
import { inner, type Vector, type Vectors } from "../src/momentum/spin/trace.ts";

const { minus, plus, scaled, times } = complex;

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** (σ·a)(σ·b)… as a 2×2 matrix, row by row. */
function pauliString(vectors: readonly Vector[]): Complex[] {
  let entries: Complex[] = [1, 0, 0, 1].map((value) => [value, 0]);
  for (const [x, y, z] of vectors) {
    const row = (up: Complex, down: Complex): Complex[] => [
      plus(scaled(up, z), times(down, [x, y])),
      minus(times(up, [x, -y]), scaled(down, z)),
    ];
    entries = [...row(entries[0], entries[1]), ...row(entries[2], entries[3])];
  }
  return entries;
}

/** The 4×4 matrix of an operator among the states ↑↑, ↑↓, ↓↑, ↓↓, where the first arrow is nucleon 1's spin along z. */
export function spinMatrix(operator: SpinOperator, vectors: Vectors): ComplexMatrix {
  const matrix = complexMatrix(4, 4);
  for (const { factor, strings, dots } of operator) {
    const summed = [...new Set(strings.flat().filter(isSummed))];
    const number = dots.reduce((total, [a, b]) => scaled(total, inner(vectors[a], vectors[b])), factor);
    for (let choice = 0; choice < 3 ** summed.length; choice++) {
      const valueOf = (name: string): Vector =>
        isSummed(name) ? AXES[Math.floor(choice / 3 ** summed.indexOf(name)) % 3] : vectors[name];
      const [first, second] = strings.map((string) => pauliString(string.map(valueOf)));
      for (let at = 0; at < 16; at++) {
        const [row, column] = [at >> 2, at & 3];
        const pair = times(first[(row & 2) + (column >> 1)], second[2 * (row & 1) + (column & 1)]);
        const [re, im] = times(number, pair);
        matrix.re[at] += re;
        matrix.im[at] += im;
      }
    }
  }
  return matrix;
}
