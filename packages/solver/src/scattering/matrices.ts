import { remember, sum } from "@kantor/base";
import { cellForms, massMatrix, stiffnessMatrix, type CellForms } from "@kantor/fem";
import type { BlockMatrix, CliquePattern } from "@kantor/linalg";
import type { Discrete } from "../equation/discretise.ts";
import { patternWithin, type Resources } from "../solve/size.ts";

/** All of a discrete equation that does not depend on the energy. It is kept as far as memory allows. */
export interface LineMatrices {
  /** Complex, whether or not the equation is. */
  readonly discrete: Discrete;
  readonly resources: Resources;
  readonly pattern: CliquePattern;
  /** A is its own transpose. */
  readonly symmetric: boolean;
  readonly stiffness: BlockMatrix;
  readonly mass: BlockMatrix;
  forms(cell: number, rich?: boolean): CellForms;
}

/** What is kept takes a quarter of the memory, and no more than this many bytes. The rest is left for the factors. */
const MOST_KEPT = 2 ** 29;

export function lineMatrices(discrete: Discrete, symmetric: boolean, resources: Resources): LineMatrices {
  let room = Math.min(resources.memory / 4, MOST_KEPT);
  const kept = <T>(compute: (cell: number) => T, bytes: (value: T) => number): ((cell: number) => T) => {
    const known: T[] = [];
    const store = {
      get: (cell: number) => known[cell],
      set(cell: number, value: T) {
        room -= bytes(value);
        if (room > 0) known[cell] = value;
      },
    };
    return (cell) => remember(store, cell, () => compute(cell));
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
  return {
    discrete,
    resources,
    pattern: patternWithin(discrete),
    symmetric,
    stiffness,
    mass,
    forms: (cell, rich = false) => forms[Number(rich)](cell),
  };
}
