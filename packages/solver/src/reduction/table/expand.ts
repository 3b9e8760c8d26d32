import { lazy, limits } from "@kantor/base";
import { lagrange } from "@kantor/element";
import { buildDofMap, toSolution, type Solution } from "@kantor/fem";
import { tensorGrid, type Mesh } from "@kantor/mesh";
import type { Discrete } from "../../equation/discretise.ts";
import { ascending } from "../../plan/axis.ts";
import type { Split } from "../split.ts";
import type { CouplingTable } from "./table.ts";

const nodesAlong = ({ coordinates, dimension }: Mesh, axis: number): number[] =>
  ascending(coordinates.filter((_, k) => k % dimension === axis));

/** F(z) χ(z), interpolated on the product of the slow and the fast grid. */
function interpolate(split: Split, table: CouplingTable, fast: Discrete, line: Solution): Solution {
  const { axes, ranges } = split;
  const { axis } = split.slice;
  const d = axes.length;
  const grids = fast.space.mesh.axes.map((_, a) => nodesAlong(fast.space.mesh, a));
  const slow = nodesAlong(line.mesh, 0);
  const mesh = tensorGrid(grids.toSpliced(axis, 0, slow), { axes });
  const degree = Math.min(limits.degree, Math.max(line.degree + 2, ...fast.space.elements.map((own) => own.degree)));
  const space = buildDofMap(mesh, lagrange({ degree }), { channels: 1, parts: 1, conditions: new Map(), rough: [] });
  const { nodes, size } = space.elements[0];
  // The element's nodes in layers across the slow axis.
  const layers = ascending(nodes!.filter((_, k) => k % d === axis)).map((share) => {
    const members = Array.from({ length: size }, (_, i) => i).filter((i) => nodes![i * d + axis] === share);
    const reference = members.flatMap((i) => [...nodes!.subarray(i * d, (i + 1) * d)].toSpliced(axis, 1));
    return { share, members, reference: Float64Array.from(reference) };
  });
  const below = grids.slice(0, axis).reduce((cells, grid) => cells * (grid.length - 1), 1);
  const values = new Float64Array(space.size);
  for (let slab = 0; slab < slow.length - 1; slab++) {
    for (const { share, members, reference } of layers) {
      const z = Math.min(slow[slab + 1], slow[slab] + share * (slow[slab + 1] - slow[slab]));
      const channels = new Float64Array(line.channels).map((_, c) => line.at([z], c));
      const across = toSolution(fast.space, { parts: [table.fastVector(z, channels)] }, {});
      for (let own = 0; own < fast.space.mesh.cellCount; own++) {
        const cell = (own % below) + below * (slab + (slow.length - 1) * Math.floor(own / below));
        across.inCell(own, reference).forEach((value, k) => {
          const column = space.columns[space.starts[space.firstRows[cell] + members[k]]];
          values[space.cliques[space.cliqueStarts[cell] + column]] = value;
        });
      }
    }
  }
  return toSolution(space, { parts: [values] }, { ranges });
}

/** The function of all coordinates that a solution of the line stands for, computed on first use. */
export function expand(split: Split, table: CouplingTable, fast: Discrete, line: Solution): Solution {
  const whole = lazy(() => interpolate(split, table, fast, line));
  return {
    get mesh() {
      return whole().mesh;
    },
    get degree() {
      return whole().degree;
    },
    channels: 1,
    imaginary: line.imaginary && expand(split, table, fast, line.imaginary),
    at: (...given) => whole().at(...given),
    derivative: (...given) => whole().derivative(...given),
    integrate: (...given) => whole().integrate(...given),
    inCell: (...given) => whole().inCell(...given),
  };
}
