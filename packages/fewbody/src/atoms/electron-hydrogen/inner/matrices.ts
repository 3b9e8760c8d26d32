// The matrices of the forms in r₁ and r₂ on each cell.
import { range, remember } from "@kantor/base/public";
import {
  component,
  coordinates,
  elementMatrices,
  grad,
  localSpace,
  plus,
  test,
  times,
  trial,
  type ElementMatrix,
  type Operand,
  type Space,
} from "@kantor/fem/public";
import { createMesh, interval } from "@kantor/mesh/public";
import type { StripDiscretisation } from "../plan.ts";
import { FORMS, term, type CellForms, type Term } from "./forms.ts";
import { lineShapes, type Cell } from "./space.ts";
import { shapeFunctions } from "./tabulate.ts";

/** Gives the matrix of a form on each cell. */
type Assembler = (terms: readonly Term[]) => (cell: Cell) => Float64Array;

function matricesOn(space: Space, terms: readonly Term[]): (cell: number) => ElementMatrix {
  const radii = coordinates(space.mesh);
  const along = (f: Operand, axis?: number): Operand => (axis === undefined ? f : component(grad(f), axis));
  const integrands = terms.map(({ factor, powers, testAxis, trialAxis }) => {
    const monomial = powers.flatMap((power, axis) => range(power).map(() => radii[axis]));
    return times(factor, ...monomial, along(test(space), testAxis), along(trial(space), trialAxis));
  });
  return elementMatrices(plus(...integrands));
}

/** The triangles along the diagonal r₁ = r₂. */
function onTriangles({ nodes, across, along }: StripDiscretisation, cells: readonly Cell[]): Assembler {
  const triangles = cells.filter(({ i, j }) => i === j);
  const corners = triangles.flatMap(({ i }) => [i, i, i + 1, i + 1, i, i + 1].map((node) => nodes[node]));
  const mesh = createMesh({ coordinates: corners, cells: range(3 * triangles.length), cell: "simplex", dimension: 2 });
  const products = triangles.map(({ shapes }) => shapes.map(({ factors }) => factors));
  const space = localSpace(mesh, (i) => shapeFunctions(products[i], Math.max(across(i), along(i, i)), 2));
  return (terms) => {
    const matrixOn = matricesOn(space, terms);
    return ({ i }) => matrixOn(i).real;
  };
}

/** Adds factor · a ⊗ b between the shapes of a rectangle. */
function addProduct(factor: number, a: Float64Array, b: Float64Array, { shapes }: Cell, matrix: Float64Array): void {
  const size = Math.round(Math.sqrt(a.length));
  for (let f = 0, at = 0; f < shapes.length; f++) {
    const row = shapes[f].lines!;
    for (let g = 0; g < shapes.length; g++) {
      const column = shapes[g].lines!;
      matrix[at++] += factor * a[row[0] * size + column[0]] * b[row[1] * size + column[1]];
    }
  }
}

/** On a rectangle each term is the Kronecker product of two matrices on the line. One hierarchical basis serves all degrees. */
function onRectangles({ nodes, across, along }: StripDiscretisation, cells: readonly Cell[]): Assembler {
  const degree = Math.max(...cells.flatMap(({ i, j }) => [across(i), along(i, j)]));
  const basis = shapeFunctions(lineShapes(degree), degree, 1);
  const space = localSpace(interval(nodes), () => basis);
  const known = new Map<string, ElementMatrix[]>();
  const lineMatrices = ({ powers, testAxis, trialAxis }: Term, axis: number): ElementMatrix[] => {
    const own = term(1, [powers[axis]], testAxis === axis ? 0 : undefined, trialAxis === axis ? 0 : undefined);
    return remember(known, JSON.stringify(own), () => range(nodes.length - 1).map(matricesOn(space, [own])));
  };
  return (terms) => {
    const products = terms.map((own) => ({ ...own, inR1: lineMatrices(own, 0), inR2: lineMatrices(own, 1) }));
    return (cell) => {
      const matrix = new Float64Array(cell.shapes.length ** 2);
      for (const { factor, inR1, inR2 } of products)
        addProduct(factor, inR1[cell.i].real, inR2[cell.j].real, cell, matrix);
      return matrix;
    };
  };
}

export function cellForms(plan: StripDiscretisation, cells: readonly Cell[]): CellForms[] {
  const [triangles, rectangles] = [onTriangles(plan, cells), onRectangles(plan, cells)];
  const forms = Object.entries(FORMS).map(([name, terms]) => [name, triangles(terms), rectangles(terms)] as const);
  const formsOf = (cell: Cell): [string, Float64Array][] =>
    forms.map(([name, triangle, rectangle]) => [name, cell.i === cell.j ? triangle(cell) : rectangle(cell)]);
  return cells.map((cell) => Object.fromEntries(formsOf(cell)) as CellForms);
}
