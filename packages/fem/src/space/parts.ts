// The named parts of a mesh.
import { InputError, suggestName, type InputPath } from "@kantor/base";
import { neighbours, type Mesh } from "@kantor/mesh";

export const WHOLE_BOUNDARY = "boundary";

/** The codes of the facets that have no neighbour and are not periodic, ascending. */
export function outerFacets(mesh: Mesh): Int32Array {
  const joined = new Set(mesh.periodic.flatMap(({ pairs }) => [...pairs]));
  const codes: number[] = [];
  neighbours(mesh).forEach((other, code) => {
    if (other < 0 && !joined.has(code)) codes.push(code);
  });
  return Int32Array.from(codes);
}

/** The facets of a side, by their codes. */
export function sideFacets(mesh: Mesh, name: string, path: InputPath = []): Int32Array {
  const named = mesh.boundaries.get(name);
  if (named) return named;
  if (name !== WHOLE_BOUNDARY) {
    const known = [...mesh.boundaries.keys(), WHOLE_BOUNDARY];
    throw new InputError(`The mesh has no side "${name}". ${suggestName(String(name), known)}`, path);
  }
  return outerFacets(mesh);
}

export function regionCells({ regions }: Mesh, name: string, path: InputPath = []): Int32Array {
  const cells = regions.get(name);
  if (cells) return cells;
  const mend = regions.size > 0 ? suggestName(String(name), regions.keys()) : "It has no regions at all.";
  throw new InputError(`The mesh has no region "${name}". ${mend}`, path);
}
