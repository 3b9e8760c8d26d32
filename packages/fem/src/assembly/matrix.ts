import { InputError, range, remember, wholeNumber } from "@kantor/base";
import {
  assembleCliques,
  cliqueOperator,
  type CliquePattern,
  type LinearOperator,
  type SparseMatrix,
} from "@kantor/linalg";
import { addElementMatrix, cellCentres } from "../cell/matrix.ts";
import { isSymmetric } from "../form/symmetry.ts";
import type { Operand } from "../form/tensor.ts";
import type { ComponentSpace } from "../space/space.ts";
import { checkFinite, type QuadratureOptions } from "./checks.ts";
import { CompiledForm } from "./integrals.ts";

/** A cell's share of a matrix, with the constraints applied. */
export interface ElementMatrix {
  /** The degrees of freedom of the test space and of the trial space that it belongs to. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Row by row. */
  readonly real: Float64Array;
  readonly imaginary?: Float64Array;
}

/** The operators on one space share a pattern, and so its symbolic factorisation. */
const patterns = new WeakMap<ComponentSpace, CliquePattern>();

const allComponents = (space: ComponentSpace): number[] => range(space.components.length);
const isComplex = ({ complex, test, trial }: CompiledForm): boolean => complex || test!.complex || trial!.complex;

/** For each component, where its degrees of freedom begin among those of a cell; last their number. */
function firstPlaces({ components }: ComponentSpace, cell: number): number[] {
  const firsts = [0];
  for (const { dofs } of components)
    firsts.push(firsts.at(-1)! + dofs.cliqueStarts[cell + 1] - dofs.cliqueStarts[cell]);
  return firsts;
}

/** The degrees of freedom of some cliques, each of which is some components on one cell. */
function patternOf(
  space: ComponentSpace,
  cliques: readonly (readonly [cell: number, members: readonly number[]])[],
): CliquePattern {
  const starts = new Int32Array(cliques.length + 1);
  const visit = (take: (dof: number, place: number) => void): void =>
    cliques.forEach(([cell, members], clique) => {
      let place = starts[clique];
      for (const c of members) {
        const { cliqueStarts, cliques: dofs } = space.components[c].dofs;
        for (let k = cliqueStarts[cell]; k < cliqueStarts[cell + 1]; k++) take(space.offsets[c] + dofs[k], place++);
      }
      starts[clique + 1] = place;
    });
  visit(() => {});
  const indices = new Int32Array(starts[cliques.length]);
  visit((dof, place) => (indices[place] = dof));
  return { size: space.size, starts, indices };
}

/** Overwrites the buffers with the matrix of a cell, over all components. */
function fillCell(form: CompiledForm, cell: number, real: Float64Array, imaginary?: Float64Array): void {
  const [rows, columns] = [firstPlaces(form.test!, cell), firstPlaces(form.trial!, cell)];
  const width = columns.at(-1)!;
  const parts = (imaginary ? [real, imaginary] : [real]).map((part) => part.subarray(0, rows.at(-1)! * width).fill(0));
  form.integrate(cell, (rule, { test, trial, terms }) => {
    const spaces = { test: form.test!.components[test].dofs, trial: form.trial!.components[trial].dofs };
    const first = rows[test] * width + columns[trial];
    addElementMatrix({ ...spaces, cell, first, width }, rule, terms, real, imaginary);
  });
  for (const part of parts) checkFinite(part, `The matrix of cell ${cell}`);
}

/** The element matrices of a bilinear form, each computed when it is asked for. Their sum is that of `assembleMatrix`. */
export function elementMatrices(given: Operand, options?: QuadratureOptions): (cell: number) => ElementMatrix {
  const form = new CompiledForm("elementMatrices", given, 2, options);
  return (cell) => {
    wholeNumber(cell, "The cell", 0, form.mesh.cellCount - 1);
    const [rows, columns] = [form.test!, form.trial!].map(
      (space) => patternOf(space, [[cell, allComponents(space)]]).indices,
    );
    const real = new Float64Array(rows.length * columns.length);
    const imaginary = isComplex(form) ? new Float64Array(real.length) : undefined;
    fillCell(form, cell, real, imaginary);
    return { rows, columns, real, ...(imaginary && { imaginary }) };
  };
}

/**
 * The sparse matrix of a bilinear form: a row for each degree of freedom of the test space, and a column for each of
 * the trial space. Fixed values do not enter; `assembleSystem` takes them to the right-hand side.
 */
export function assembleMatrix(given: Operand, options?: QuadratureOptions): SparseMatrix {
  return matrixOf(new CompiledForm("assembleMatrix", given, 2, options));
}

export function matrixOf(form: CompiledForm): SparseMatrix {
  // Only components that the form couples get entries, and only on the cells where it has terms.
  const codes = new Set(form.monomials.map(({ test, trial }) => `${test!.component} ${trial!.component}`));
  const pairs = [...codes].map((code) => code.split(" ").map(Number));
  const cells = range(form.mesh.cellCount).filter((cell) => form.placesOn(cell).length > 0);
  const [rows, columns] = [form.test!, form.trial!].map((space, which) => {
    const cliques = cells.flatMap((cell) => pairs.map((pair) => [cell, [pair[which]]] as const));
    return patternOf(space, cliques);
  });
  const complex = isComplex(form);
  let [filled, buffers] = [-1, [new Float64Array(0)]];
  // Each clique is one pair's block of the matrix of its cell, which is computed once for all pairs.
  const fill = (clique: number, ...targets: [Float64Array, Float64Array | undefined]): void => {
    const [cell, [test, trial]] = [cells[Math.floor(clique / pairs.length)], pairs[clique % pairs.length]];
    if (form.test!.components.length + form.trial!.components.length === 2) return fillCell(form, cell, ...targets);
    const [down, across] = [firstPlaces(form.test!, cell), firstPlaces(form.trial!, cell)];
    const width = across.at(-1)!;
    if (filled !== cell) {
      const length = down.at(-1)! * width;
      if (buffers[0].length < length) buffers = range(complex ? 2 : 1).map(() => new Float64Array(length));
      fillCell(form, cell, buffers[0], buffers[1]);
      filled = cell;
    }
    buffers.forEach((buffer, part) => {
      for (let i = down[test], at = 0; i < down[test + 1]; i++)
        for (let j = across[trial]; j < across[trial + 1]; j++) targets[part]![at++] = buffer[i * width + j];
    });
  };
  return assembleCliques(rows, { symmetry: "general", complex, fill }, columns);
}

/**
 * A bilinear form on one space as an operator, without a global matrix: the direct solver asks for one element matrix
 * at a time. The form's functions must not change while the operator is in use.
 */
export function assembleOperator(given: Operand, options?: QuadratureOptions): LinearOperator {
  const form = new CompiledForm("assembleOperator", given, 2, options);
  const space = form.test!;
  if (form.trial !== space)
    throw new InputError(
      "An operator needs the test and the trial function of one space. For two, use assembleMatrix.",
    );
  const pattern = remember(patterns, space, () => {
    const members = allComponents(space);
    const cliques = range(space.mesh.cellCount).map((cell) => [cell, members] as const);
    return { ...patternOf(space, cliques), centres: cellCentres(space.mesh) };
  });
  return cliqueOperator(pattern, {
    symmetry: isSymmetric(form.monomials) ? "symmetric" : "general",
    complex: isComplex(form),
    fill: (cell, real, imaginary) => fillCell(form, cell, real, imaginary),
  });
}
