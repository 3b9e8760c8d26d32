import { massMatrix, stiffnessMatrix, storeMatrix } from "@kantor/fem";
import {
  invert,
  levelsInDisc,
  linearCombination,
  type DiscLevels,
  type LinearOperator,
  type ScaledMatrix,
} from "@kantor/linalg";
import { scaled } from "@kantor/numerics";
import type { Discrete } from "../equation/discretise.ts";
import { patternWithin, solverWithin, type Resources } from "../solve/size.ts";
import type { Disc } from "./sector.ts";

/** The vectors that the Arnoldi method keeps, while it looks for `most` eigenvalues. */
const krylovVectors = (most: number): number => 130 + 8 * most;

/** The eigenpairs of a complex discrete problem in a disc, which shrinks if it holds many more than `most`. */
export function discreteDisc(discrete: Discrete, disc: Disc, most: number, resources: Resources): DiscLevels {
  const { centre, radius } = disc;
  const pattern = patternWithin(discrete);
  const combine = (...terms: ScaledMatrix[]): LinearOperator => linearCombination(pattern, terms, "symmetric");
  const [stiffness, mass] = [stiffnessMatrix(discrete), storeMatrix(discrete.space, massMatrix(discrete))];
  const shifted = combine([[1, 0], stiffness], [scaled(centre, -1), mass]);
  const weight = combine([[1, 0], mass]);
  const inverse = invert(shifted, solverWithin(shifted, krylovVectors(most), resources));
  const apply = (x: Float64Array): Float64Array => inverse.apply(weight.apply(x));
  return levelsInDisc({ size: pattern.size, shift: centre, apply }, radius, most);
}
