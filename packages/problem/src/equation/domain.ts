import { limits } from "@kantor/base";
import { polygon, readGmsh, type Mesh } from "@kantor/mesh";
import type { ReadFile } from "../file/names.ts";
import type { FileValue } from "../file/value.ts";
import { checkBytes, fileLimits } from "../text/decode.ts";

/** The coordinates are known first, because the formulas that give the rest are written in terms of them. */
export interface Coordinates {
  readonly axes: readonly string[];
  /** The mesh, if the domain is a file. */
  readonly mesh?: Mesh;
}

function meshFile(field: FileValue, readFile: ReadFile): Coordinates {
  const name = field.text("the name of a Gmsh file");
  const content = field.within(() => readFile(name, fileLimits.meshBytes), "");
  const mesh = field.within(() => {
    checkBytes(content.length, fileLimits.meshBytes, "The file");
    return readGmsh(typeof content === "string" ? new TextEncoder().encode(content) : content);
  }, `${name}: `);
  return { axes: mesh.axes, mesh };
}

function boxAxes(domain: FileValue): string[] {
  const what = "a range for each coordinate, as in { x: [0, 1] }, or { polygon: ... } or { file: ... }";
  const entries = domain.entries(what);
  if (entries.length === 0) domain.fail(`domain must hold ${what}.`);
  if (entries.length > limits.dimensions)
    domain.fail(`domain has ${entries.length} coordinates; the limit is ${limits.dimensions}.`);
  for (const [, field] of entries) {
    // Anything but a pair may be a misspelt key.
    if (field.isList ? field.list("a range [from, to]")[0].isList : /\.msh$/i.test(String(field.value)))
      domain.allow([...entries.flatMap(([key, other]) => (other === field ? [] : [key])), "polygon", "file"]);
    field.list("a range [from, to], with decimals written with a point", 2);
  }
  return entries.map(([name]) => name);
}

export function readCoordinates(domain: FileValue, readFile: ReadFile): Coordinates {
  if (domain.optional("file")) return meshFile(domain.allow(["file"]).at("file"), readFile);
  return { axes: domain.optional("polygon") ? ["x", "y"] : boxAxes(domain) };
}

export function readPolygon(domain: FileValue, mesh: FileValue | undefined): Mesh {
  domain.allow(["polygon", "holes"]);
  const loop = (field: FileValue): number[][] =>
    field.list("a list of points, as in [[0, 0], [1, 0], [0, 1]]").map((point) => point.point());
  const [points, holes] = [loop(domain.at("polygon")), domain.optional("holes")?.list("a list of polygons").map(loop)];
  mesh?.allow(["size", "cell"], (key) =>
    key === "cells" ? 'A polygon is meshed by the length of its edges, as in "size: 0.1".' : undefined,
  );
  mesh?.optional("cell")?.keyword(["simplex"]);
  const size = mesh?.optional("size")?.positive();
  return domain.within(() => polygon({ points, holes, size }), "");
}

/** One side of a box. */
export function readRange(field: FileValue): [from: number, to: number] {
  const [from, to] = field.children.map((end) => end.bound());
  return from < to ? [from, to] : field.fail(`${field.name} runs from ${from} to ${to}. Put the smaller end first.`);
}
