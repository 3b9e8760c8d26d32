import { InputError } from "@kantor/base";
import { mapPoints, type Mesh } from "@kantor/mesh";
import type { Point } from "./types.ts";

/** What is known of the domain when a coefficient is read: its axes, and a point inside it. */
export interface Setting {
  readonly axes: readonly string[];
  readonly inside: Point;
}

export const isMesh = (given: unknown): given is Mesh => (given as Mesh | undefined)?.cells instanceof Int32Array;

export function checkMesh(given: Mesh): Mesh {
  if (isMesh(given)) return given;
  throw new InputError("The first argument must be a mesh, such as box({ from, to, cells }) gives.", ["mesh"]);
}

/** A reference coordinate of no symmetry, at which a coefficient is unlikely to have a pole. */
const GENERIC = 0.4142;

export function settingOf(mesh: Mesh): Setting {
  const inside = new Float64Array(mesh.dimension);
  const reference = inside.map((_, a) => GENERIC / (mesh.dimension + a));
  mapPoints(mesh, 0, reference, 1, inside);
  return { axes: mesh.axes, inside: [...inside] };
}
