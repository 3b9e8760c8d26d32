import { lagrange } from "@kantor/element";
import { gridNodes, tensorGrid, type Mesh } from "@kantor/mesh";
import { checkSize, type SolveOptions } from "@kantor/solver";
import { FileValue } from "../file/value.ts";

type Range = readonly [from: number, to: number];

/** A list of nodes, or the notation "0 (10) 1 (5) 4". */
function readNodes(field: FileValue, [from, to]: Range): number[] {
  const notation = field.isList ? undefined : field.text('a list of nodes, or a grid such as "0 (10) 1 (5) 4"');
  const nodes = notation
    ? field.within(
        () => gridNodes(notation, (text) => new FileValue(text, ["its part"]).withNames(field.names).number()),
        `${field.name}: `,
      )
    : field.numbers("a list of nodes");
  const [first, last] = [nodes[0], nodes.at(-1)!];
  if (Math.max(Math.abs(first - from), Math.abs(last - to)) > 1e-12 * (to - from)) {
    field.fail(
      `${field.name} runs from ${first} to ${last}, but the domain from ${from} to ${to}. Give both the same ends.`,
    );
  }
  return [from, ...nodes.slice(1, -1), to];
}

/** Whether `mesh` says how to divide the domain, and not only the shape of the cells. */
export const choosesCells = (mesh: FileValue): boolean => mesh.children.some(({ path }) => path.at(-1) !== "cell");

/** The `mesh` of a box. Its size is checked before it is built. */
export function readTensorMesh(field: FileValue, ranges: Range[], channels: number, options: SolveOptions): Mesh {
  const { element, memory } = options;
  const axes = [...field.names.axes];
  field.allow(["cell", "cells", ...axes], (key) =>
    key === "size" ? 'A box is meshed by its numbers of cells, as in "cells: 8".' : undefined,
  );
  const shape = field.optional("cell")?.keyword(["cube", "simplex"]) ?? element?.shape ?? "cube";
  const cells = field.optional("cells");
  const counts = cells?.isList
    ? cells.list(`a number, or a list of ${axes.length} with one for each coordinate`, axes.length)
    : axes.map(() => cells);
  const isChosen = choosesCells(field);
  const divisions = axes.map((name, axis): number | number[] => {
    const [nodes, count] = [field.optional(name), counts[axis]];
    if (!ranges[axis].every(Number.isFinite)) {
      field.fail(
        `A mesh needs finite ends, but ${name} has an infinite one. Cut the domain off yourself, or remove "mesh" to have it done for you.`,
      );
    }
    if (nodes && cells && (cells.isList || axes.every((other) => field.optional(other))))
      nodes.fail(`The cells along ${name} are given twice, here and in "cells". Remove one.`);
    if (nodes) return readNodes(nodes, ranges[axis]);
    if (count) return count.whole(1);
    return isChosen
      ? field.fail(`mesh does not say how to divide ${name}. Add a grid for it, or a number such as "cells: 8".`)
      : 2;
  });
  // A cube splits into d! simplices.
  const simplices = (axis: number): number => (shape === "simplex" ? axis + 1 : 1);
  const lengths = divisions.map((along) => (Array.isArray(along) ? along.length - 1 : along));
  const total = lengths.reduce((product, length, axis) => product * length * simplices(axis), 1);
  const grid = (): Mesh => {
    checkSize({ dimension: axes.length, shape, cells: total, element: element ?? lagrange(), channels, memory });
    const nodes = divisions.map((along, axis) => {
      const [from, to] = ranges[axis];
      if (Array.isArray(along)) return along;
      return gridNodes(`0 (${along}) 1`).map((t) => (t === 1 ? to : from + t * (to - from)));
    });
    return tensorGrid(nodes, { cell: shape, axes });
  };
  return field.within(grid, "");
}
