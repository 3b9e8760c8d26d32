import { sum } from "@kantor/base";
import { cellForms, massMatrix, stiffnessMatrix, type CellForms } from "@kantor/fem";
import type { BlockMatrix, CliquePattern } from "@kantor/linalg";
import type { Discrete } from "../equation/discretise.ts";
import { patternWithin } from "../solve/size.ts";

/** All of a discrete equation that does not depend on the energy. It is kept as far as memory allows. */
export interface LineMatrices {
  /** Complex, whether or not the equation is. */
  readonly discrete: Discrete;
  readonly pattern: CliquePattern;
  readonly stiffness: BlockMatrix;
  readonly mass: BlockMatrix;
  forms(cell: number, rich?: boolean): CellForms;
}

/** What is kept takes a quarter of the memory, and no more than this many bytes. The rest is left for the factors. */
const MOST_KEPT = 2 ** 29;

export function lineMatrices(discrete: Discrete, memory: number): LineMatrices {
  let room = Math.min(memory / 4, MOST_KEPT);
  const kept = <T>(compute: (cell: number) => T, bytes: (value: T) => number): ((cell: number) => T) => {
    const known: T[] = [];
    return (cell) => {
      if (known[cell]) return known[cell];
      const value = compute(cell);
      room -= bytes(value);
      if (room > 0) known[cell] = value;
      return value;
    };
  };
  const [stiffness, mass] = [stiffnessMatrix(discrete), massMatrix(discrete)].map(({ blocks }) => ({
    blocks: kept(blocks, ([{ order, im }]) => (im ? 16 : 8) * order ** 2),
  }));
  const forms = [false, true].map((rich) =>
    kept(
      (cell) => cellForms(discrete, cell, rich),
      ({ integrals }) => sum(integrals[0].terms.map(({ values }) => values.byteLength)),
    ),
  );
  const pattern = patternWithin(discrete);
  return { discrete, pattern, stiffness, mass, forms: (cell, rich = false) => forms[Number(rich)](cell) };
}
