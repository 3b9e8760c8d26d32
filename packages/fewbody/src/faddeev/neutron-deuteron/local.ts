// The part of the Faddeev equations that is local: -∂x² - ∂y² + V(x) - E. Exterior complex scaling (Simon 1979) makes
// its waves outgoing. It is a sum of two Kronecker products of operators on the lines.
import { lagrange } from "@kantor/element/public";
import {
  assembleOperator,
  kroneckerOperator,
  over,
  plus,
  space,
  test,
  times,
  trial,
  type Operand,
} from "@kantor/fem/public";
import { invert, type LinearOperator, type LinearSolveOptions } from "@kantor/linalg/public";
import { interval } from "@kantor/mesh/public";
import { dofsInOrder, mass, stiffness, type Line } from "./line.ts";

/** The angle at which the outer cells of each axis turn into the complex plane. */
const TURN = Math.PI / 4;

/** Overwrites a load on all nodes, as [y node][x node], with the solution. */
export type Resolvent = (real: Float64Array, imaginary: Float64Array) => void;

interface Axis {
  /** The degrees of freedom of the nodes 1, 2, ..., which are all but the two ends. */
  readonly dofs: readonly number[];
  readonly mass: LinearOperator;
  /** -∂² + potential */
  hamiltonian(potential: Operand): LinearOperator;
}

function axisOf({ edges, real, degree, rule }: Line): Axis {
  const own = space(interval(edges), lagrange({ degree }), { fixed: { boundary: 0 } });
  const [u, v] = [trial(own), test(own)];
  const angle = (length: number): number => (length < edges[real] ? 0 : TURN);
  // The derivative of the complex coordinate by the length along the path.
  const tangent: Operand = { real: ([s]) => Math.cos(angle(s)), imaginary: ([s]) => Math.sin(angle(s)) };
  return {
    dofs: dofsInOrder(own),
    mass: assembleOperator(times(tangent, mass(u, v)), { rule }),
    hamiltonian: (potential) =>
      assembleOperator(plus(over(stiffness(u, v), tangent), times(tangent, potential, u, v)), { rule }),
  };
}

/** The inverse of the local operator for each potential. Those act within the strip's width. */
export function resolvents(
  [x, y]: readonly Line[],
  potentials: readonly ((x: number) => number)[],
  energy: number,
  solving: LinearSolveOptions,
): Resolvent[] {
  const [across, along] = [x, y].map(axisOf);
  const kinetic = along.hamiltonian(0);
  const size = across.dofs.length * along.dofs.length;
  const nodeOf = new Int32Array(size);
  along.dofs.forEach((row, j) =>
    across.dofs.forEach((column, i) => (nodeOf[row * across.dofs.length + column] = (j + 1) * x.nodes.length + i + 1)),
  );
  const vectors = [new Float64Array(size), new Float64Array(size)];
  return potentials.map((potential) => {
    const pair = across.hamiltonian(([place]) => (place < x.edges[x.strip] ? potential(place) : 0) - energy);
    const operator = kroneckerOperator([
      [along.mass, pair],
      [kinetic, across.mass],
    ]);
    const inverse = invert(operator, solving);
    return (...parts) => {
      parts.forEach((part, p) => {
        for (let dof = 0; dof < size; dof++) vectors[p][dof] = part[nodeOf[dof]];
      });
      inverse.solve(vectors[0], 1, vectors[1]);
      parts.forEach((part, p) => {
        part.fill(0);
        for (let dof = 0; dof < size; dof++) part[nodeOf[dof]] = vectors[p][dof];
      });
    };
  });
}
