import { limits } from "@kantor/base";
import type { ElementFamily } from "@kantor/element";
import { bounds, polygon, readGmsh, type Mesh } from "@kantor/mesh";
import type { Ranges } from "@kantor/solver";
import type { ReadFile } from "../file/names.ts";
import type { FileValue } from "../file/value.ts";
import { checkBytes } from "../text/decode.ts";
import { fileLimits } from "../text/limits.ts";
import { readTensorMesh } from "./grid.ts";

/** What the choice of a mesh depends on besides the domain. */
export interface MeshRequest {
  /** The whole file, whose formulas can now be read. */
  readonly file: FileValue;
  readonly element?: ElementFamily;
  readonly channels: number;
  readonly memory?: number;
}

export interface DomainGeometry {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly ranges?: Ranges;
  readonly mesh?: Mesh;
  /** True if the user chose the cells. */
  readonly isChosen: boolean;
}

/** The coordinates are known first, because the formulas that give the rest are written in terms of them. */
export interface DomainReader {
  readonly axes: readonly string[];
  read(request: MeshRequest): DomainGeometry;
}

const regionOf = (mesh: Mesh, isChosen: boolean): DomainGeometry => ({ ...bounds(mesh), mesh, isChosen });

function meshFile(field: FileValue, readFile: ReadFile): DomainReader {
  const name = field.text("the name of a Gmsh file");
  const content = field.within(() => readFile(name, fileLimits.meshBytes), "");
  const mesh = field.within(() => {
    checkBytes(content.length, fileLimits.meshBytes, "The file");
    return readGmsh(typeof content === "string" ? new TextEncoder().encode(content) : content);
  }, `${name}: `);
  return {
    axes: mesh.axes,
    read: (request) =>
      request.file.optional("mesh")?.fail('The mesh is already given by domain.file. Remove "mesh".') ??
      regionOf(mesh, true),
  };
}

function polygonDomain(): DomainReader {
  return {
    axes: ["x", "y"],
    read({ file }) {
      const [domain, mesh] = [file.at("domain"), file.optional("mesh")];
      domain.allow(["polygon", "holes"]);
      const loop = (field: FileValue): number[][] =>
        field.list("a list of points, as in [[0, 0], [1, 0], [0, 1]]").map((point) => point.point());
      const outline = domain.optional("polygon")!;
      const [points, holes] = [loop(outline), domain.optional("holes")?.list("a list of polygons").map(loop)];
      mesh?.allow(["size", "cell"], (key) =>
        key === "cells" ? 'A polygon is meshed by the length of its edges, as in "size: 0.1".' : undefined,
      );
      mesh?.optional("cell")?.keyword(["simplex"]);
      const size = mesh?.optional("size")?.positive();
      const triangles = domain.within(() => polygon({ points, holes, size }), "");
      return regionOf(triangles, size !== undefined);
    },
  };
}

function boxDomain(domain: FileValue): DomainReader {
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
  return {
    axes: entries.map(([name]) => name),
    read(request) {
      const pairs = request.file.at("domain").children.map((field): [number, number] => {
        const [from, to] = field.children.map((end) => end.bound());
        return from < to
          ? [from, to]
          : field.fail(`${field.name} runs from ${from} to ${to}. Put the smaller end first.`);
      });
      const region = { from: pairs.map(([from]) => from), to: pairs.map(([, to]) => to) };
      const mesh = request.file.optional("mesh");
      if (mesh) return { ...region, ...readTensorMesh(mesh, pairs, request) };
      const ranges = Object.fromEntries(entries.map(([name], axis) => [name, pairs[axis]]));
      return { ...region, ranges, isChosen: false };
    },
  };
}

export function domainReader(domain: FileValue, readFile: ReadFile): DomainReader {
  if (domain.optional("file")) return meshFile(domain.allow(["file"]).optional("file")!, readFile);
  return domain.optional("polygon") ? polygonDomain() : boxDomain(domain);
}
