import { cellTransform, type Element, type ElementFamily } from "@kantor/element";
import type { Mesh } from "@kantor/mesh";
import type { CoefficientField } from "../coefficient/field.ts";
import { fixFacets, joinFacets, type EssentialCondition } from "./constraints.ts";
import { Elimination } from "./elimination.ts";
import { numberDofs } from "./numbering.ts";
import { smoothPatches } from "./patches.ts";
import type { Unconstrained } from "./traces.ts";

/**
 * The map u = C x + d from the free degrees of freedom x to the coefficients u of every cell's reference basis.
 * C is the same for each channel; degree of freedom i of channel c is x[i · channels + c].
 */
export interface DofMap {
  readonly mesh: Mesh;
  readonly elements: readonly Element[];
  readonly channels: number;
  /** 2 if functions are complex, and otherwise 1. */
  readonly parts: number;
  /** Free degrees of freedom per channel. */
  readonly size: number;
  /** The degrees of freedom of cell c are `cliques` from `cliqueStarts[c]` to `cliqueStarts[c + 1]`. */
  readonly cliqueStarts: Int32Array;
  readonly cliques: Int32Array;
  /** The row of C for the first basis function of each cell. */
  readonly firstRows: Int32Array;
  /** C in compressed rows. A column is a place in the cell's clique. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** d as [row][part][channel], unless it is zero. */
  readonly offsets?: Float64Array;
}

export interface DofMapOptions {
  readonly degrees?: ArrayLike<number>;
  readonly channels: number;
  readonly parts: number;
  readonly conditions: ReadonlyMap<number, EssentialCondition>;
  /** Derivatives are not shared across a jump in any of these. */
  readonly rough: readonly CoefficientField[];
}

export function buildDofMap(
  mesh: Mesh,
  family: ElementFamily,
  { degrees, channels, parts, conditions, rough }: DofMapOptions,
): DofMap {
  const byDegree: Element[] = [];
  const elements = Array.from(
    { length: mesh.cellCount },
    (_, c) => (byDegree[degrees?.[c] ?? 0] ??= family.on(mesh.cell, degrees?.[c])),
  );
  const transforms = elements.map((element, cell) => cellTransform(element, mesh, cell));
  const patches = elements[0].nodes ? undefined : smoothPatches(mesh, rough);
  const space = { mesh, elements, transforms, numbering: numberDofs(mesh, elements, patches) };
  const elimination = new Elimination(space.numbering.ranks, parts * channels);
  fixFacets(space, conditions, channels, elimination);
  joinFacets(space, patches, rough, elimination);
  const lifted = [...conditions.values()].some((side) => side.value.length > 0);
  return { mesh, elements, channels, parts, ...composeMap(space, elimination, lifted) };
}

function copiedTo<T extends Int32Array | Float64Array>(target: T, source: T): T {
  target.set(source);
  return target;
}

/** Multiplies each cell's transform with the constraints. */
function composeMap(
  { mesh, elements, transforms, numbering }: Unconstrained,
  elimination: Elimination,
  lifted: boolean,
): Omit<DofMap, "mesh" | "elements" | "channels" | "parts"> {
  const free = new Int32Array(numbering.size);
  let size = 0;
  for (let dof = 0; dof < numbering.size; dof++) free[dof] = elimination.resolve(dof) ? -1 : size++;
  const firstRows = new Int32Array(mesh.cellCount + 1);
  elements.forEach((element, cell) => (firstRows[cell + 1] = firstRows[cell] + element.basisSize));
  const starts = new Int32Array(firstRows[mesh.cellCount] + 1);
  const offsets = lifted ? new Float64Array(firstRows[mesh.cellCount] * elimination.lanes) : undefined;
  const cliqueStarts = new Int32Array(mesh.cellCount + 1);
  // One entry for each row, unless there are transforms or constraints.
  let cliques = new Int32Array(starts.length);
  let columns = new Int32Array(starts.length);
  let values = new Float64Array(starts.length);
  let [members, entries] = [0, 0];
  const places = new Int32Array(size).fill(-1);
  elements.forEach((element, cell) => {
    const transform = transforms[cell];
    const put = (dof: number, value: number): void => {
      if (entries === values.length) {
        cliques = copiedTo(new Int32Array(2 * entries), cliques);
        columns = copiedTo(new Int32Array(2 * entries), columns);
        values = copiedTo(new Float64Array(2 * entries), values);
      }
      if (places[dof] < cliqueStarts[cell]) cliques[(places[dof] = members++)] = dof;
      columns[entries] = places[dof] - cliqueStarts[cell];
      values[entries++] = value;
    };
    for (let i = 0, row = firstRows[cell]; i < element.basisSize; i++, row++) {
      for (let k = transform?.starts[i] ?? i; k < (transform?.starts[i + 1] ?? i + 1); k++) {
        const dof = numbering.dofs[numbering.starts[cell] + (transform?.columns[k] ?? k)];
        const factor = transform?.values[k] ?? 1;
        if (free[dof] >= 0) {
          put(free[dof], factor);
          continue;
        }
        const dependent = elimination.resolve(dof)!;
        dependent.columns.forEach((other, m) => put(free[other], factor * dependent.values[m]));
        if (offsets)
          dependent.offset.forEach((value, lane) => (offsets[row * elimination.lanes + lane] += factor * value));
      }
      starts[row + 1] = entries;
    }
    cliqueStarts[cell + 1] = members;
  });
  return {
    size,
    cliqueStarts,
    cliques: cliques.subarray(0, members),
    firstRows,
    starts,
    columns: columns.subarray(0, entries),
    values: values.subarray(0, entries),
    offsets,
  };
}
