// The eight operators of Topolnicki 2019, appendix A, with σ = (σ₂ - σ₃)/2 and n = p̂ × q̂, in the frame of spin.ts.
import { dot, range } from "@kantor/base/public";
import { solveDense } from "@kantor/linalg/public";
import { matrixOf, transposed } from "../../dense.ts";
import { compose, coupled, kronecker, mixture, ONE, onNucleon, type Matrix } from "./spin.ts";

/** σ_x, σ_y / i and σ_z. */
const PAULI = [Float64Array.of(0, 1, 1, 0), Float64Array.of(0, -1, 1, 0), Float64Array.of(1, 0, 0, -1)];

/** Column i holds the components of Oᵢ |χ^½⟩, where χ has the pair in its singlet. */
function operatorColumns(x: number): Matrix {
  const sine = Math.sqrt(1 - x * x);
  const first = PAULI.map((own) => onNucleon(0, own));
  const pair = PAULI.map((own) => mixture([0.5, onNucleon(1, own)], [-0.5, onNucleon(2, own)]));
  const both = (a: number, b: number): Matrix => compose(first[a], pair[b]);
  const scalar = mixture([1, both(0, 0)], [-1, both(1, 1)], [1, both(2, 2)]);
  const [firstP, pairP] = [first, pair].map(([across, , along]) => mixture([sine, across], [x, along]));
  // n is -sine times the y axis.
  const crossed = mixture([-sine, both(2, 0)], [sine, both(0, 2)]);
  const [tensor, last] = [Math.sqrt(1.5), 1.5 / Math.sqrt(5)];
  const operators = [
    kronecker(ONE, ONE, ONE),
    mixture([1 / Math.sqrt(3), scalar]),
    mixture([-tensor * sine, first[1]]),
    mixture([Math.SQRT1_2 * sine, pair[1]], [-Math.SQRT1_2, crossed]),
    mixture([-sine, pair[1]], [-0.5, crossed]),
    mixture([tensor, compose(firstP, pairP)], [-tensor / 3, scalar]),
    mixture([tensor, both(2, 2)], [-tensor / 3, scalar]),
    mixture([last, compose(firstP, pair[2])], [last, compose(first[2], pairP)], [(-2 * last * x) / 3, scalar]),
  ].map(coupled);
  return matrixOf(8, 8, (row, i) => operators[i][8 * row]);
}

/** From the 24 components at one point to the φᵢ of each isospin (t, T). `projection` is twice that of the isospin. */
export function toScalarFunctions(components: Float64Array, x: number, projection: number): number[][] {
  const phi = solveDense(8, operatorColumns(x), transposed(components, 3), 3);
  const [one, two] = [Math.sqrt(1 / 3), Math.sqrt(2 / 3)];
  const isospins = [
    [-projection, 0, 0],
    [0, -projection * one, projection * two],
    [0, two, one],
  ];
  return isospins.map((row) => range(8).map((i) => dot(row, phi.subarray(3 * i))));
}
