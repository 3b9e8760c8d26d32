/*
 * The six operators of T(k′, k). With the beam z and the part p of k̂′ across it, they are the singlet projector and five dyads
 * of triplet states. They span the same space as Veerasamy's (7.32), on the shell too, and their factors are smooth in cos θ.
 * Those for an incoming singlet, a triplet along z and a triplet across z do not couple.
 */
import { lazy } from "@kantor/base/public";
import { solveDense } from "@kantor/linalg/public";
import { identity } from "../../dense.ts";
import type { SymmetrySector } from "../../momentum/amplitude/directions.ts";
import {
  adjoint,
  combination,
  compose,
  dyad,
  SINGLET,
  TRIPLET,
  type SpinOperator,
} from "../../momentum/spin/operator.ts";
import { evaluator, spinTrace, type Vector, type Vectors } from "../../momentum/spin/trace.ts";
import { BEAM, DIRECTION_OPERATORS, directionAt, directionVectors } from "./operators.ts";

/** By how much two of these operators and one of the force raise the degree of a polynomial in the cosines. */
export const OPERATOR_DEGREE = 4;

interface Block {
  readonly spin: 0 | 1;
  /** How often p stands in each operator. */
  readonly powers: readonly number[];
  operators(p: string): SpinOperator[];
}

export const BLOCKS: readonly Block[] = [
  { spin: 0, powers: [0], operators: () => [SINGLET] },
  { spin: 1, powers: [0, 1], operators: (p) => [dyad("beam", "beam"), dyad(p, "beam")] },
  {
    spin: 1,
    powers: [0, 1, 2],
    operators: (p) => [combination([1, TRIPLET], [-1, dyad("beam", "beam")]), dyad("beam", p), dyad(p, p)],
  },
];

/** Those of `directionVectors`, the beam, and the parts of both directions across it. */
export const beamVectors = (outgoing: Vector, incoming: Vector): Vectors => ({
  ...directionVectors(outgoing, incoming),
  beam: BEAM,
  outAcross: [outgoing[0], outgoing[1], 0],
  inAcross: [incoming[0], incoming[1], 0],
});

/** For each list of operators R, the parts along the block's operators O: the solution of tr O†O x = tr O†R, as [list][α][R]. */
function projection(own: SpinOperator[], lists: SpinOperator[][]): (x: number) => (incoming: Vector) => Float64Array {
  const traces = (right: SpinOperator[][]): ((vectors: Vectors) => Float64Array) => {
    const values = evaluator(
      right.flatMap((list) => own.flatMap((o) => list.map((r) => spinTrace(compose(adjoint(o), r))))),
    );
    // Invariance under time reversal makes them real.
    return (vectors) => new Float64Array(values(vectors).map(([re]) => re));
  };
  const [gram, overlaps] = [traces([own]), traces(lists)];
  const [n, columns] = [own.length, lists[0].length];
  return (x) => {
    const outgoing = directionAt(x);
    const inverse = solveDense(n, gram(beamVectors(outgoing, BEAM)), identity(n), n);
    return (incoming) => {
      const values = overlaps(beamVectors(outgoing, incoming));
      return values.map((_, at) => {
        const alpha = Math.floor(at / columns) % n;
        let part = 0;
        for (let k = 0; k < n; k++) part += inverse[alpha * n + k] * values[at + (k - alpha) * columns];
        return part;
      });
    };
  };
}

const reducedBlocks = lazy(() =>
  BLOCKS.map(({ operators }): Omit<SymmetrySector, "parities"> => {
    const own = operators("outAcross");
    const products = DIRECTION_OPERATORS.map((w) => operators("inAcross").map((o) => compose(w, o)));
    const singles = DIRECTION_OPERATORS.map((w) => [w]);
    const sources = projection(own, singles);
    return { couplings: projection(own, products), sources: (x) => sources(x)(BEAM) };
  }),
);

/** The sectors of the antisymmetric part of T, whose parity is (-1)^(spin + isospin + 1), in the order of `BLOCKS`. */
export function spinSectors(isospin: 0 | 1): SymmetrySector[] {
  return reducedBlocks().map((sector, b) => ({
    ...sector,
    parities: BLOCKS[b].powers.map((power) => (-1) ** (BLOCKS[b].spin + isospin + 1 + power)),
  }));
}
