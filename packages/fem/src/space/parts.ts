// The named parts of a mesh.
import { InputError, suggestName, type InputPath } from "@kantor/base";
import { neighbours, type Mesh } from "@kantor/mesh";

export const WHOLE_BOUNDARY = "boundary";

/** The facets of a side, by their codes. The whole boundary leaves out periodic sides. */
export function sideFacets(mesh: Mesh, name: string, path: InputPath = []): Int32Array {
  const named = mesh.boundaries.get(name);
  if (named) return named;
  if (name !== WHOLE_BOUNDARY) {
    const known = [...mesh.boundaries.keys(), WHOLE_BOUNDARY];
    throw new InputError(`The mesh has no side "${name}". ${suggestName(String(name), known)}`, path);
  }
  const joined = new Set(mesh.periodic.flatMap(({ pairs }) => [...pairs]));
  const across = neighbours(mesh);
  return Int32Array.from(across.keys()).filter((code) => across[code] < 0 && !joined.has(code));
}

export function regionCells({ regions }: Mesh, name: string, path: InputPath = []): Int32Array {
  const cells = regions.get(name);
  if (cells) return cells;
  const mend = regions.size > 0 ? suggestName(String(name), regions.keys()) : "It has no regions at all.";
  throw new InputError(`The mesh has no region "${name}". ${mend}`, path);
}
