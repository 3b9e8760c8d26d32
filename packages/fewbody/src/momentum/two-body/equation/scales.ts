import { largest } from "@kantor/base/public";
import { panelMesh } from "../../mesh.ts";
import type { Potential } from "../../potential/types.ts";

/** What a discretisation must resolve, in units with ħ²/2μ = 1. */
export interface Scales {
  /** The decay length of the tail: V(p, q) changes over 1 / length near p = q. */
  readonly length: number;
  /** The inverse length of the core. */
  readonly momentum: number;
  /** The wave number that the potential adds, outside its core. */
  readonly depth: number;
  /** The radius of the last jump or steep edge that matters, or 0. */
  readonly jump: number;
  /** The relative error of the potential's matrix elements. */
  readonly noise: number;
  readonly isLocal: boolean;
}

function scalesOfOne(potential: Potential, kinetic: number): Scales {
  const { range, momentum } = potential;
  if (potential.kind === "separable")
    return { length: range, momentum, depth: 0, jump: 0, noise: 1e-15, isLocal: false };
  const { at, reach, edges, jumps, roughness, uncertainty } = potential;
  const radii = panelMesh(edges, 4).points.filter((r) => r > range / 2);
  const values = radii.map((r) => at(r));
  const height = largest(values);
  const steep = radii.findLast((r, j) => r * Math.abs(values[j] - values[j - 1]) > 8 * height * (r - radii[j - 1]));
  return {
    length: Math.max(Math.min(reach(1e-3) / 10, reach(0.1) / 2), range / 3),
    momentum,
    depth: Math.sqrt(height / kinetic),
    jump: Math.max(roughness > 1e-3 ? jumps.at(-1)! : 0, steep ?? 0),
    noise: potential.yukawa ? 1e-15 : 1e-14 + uncertainty,
    isLocal: true,
  };
}

export function scalesOf(potentials: readonly Potential[], kinetic: number): Scales {
  const each = potentials.map((potential) => scalesOfOne(potential, kinetic));
  const most = (key: Exclude<keyof Scales, "isLocal">): number => Math.max(...each.map((own) => own[key]));
  const [length, momentum, depth, jump] = [most("length"), most("momentum"), most("depth"), most("jump")];
  return { length, momentum, depth, jump, noise: most("noise"), isLocal: each.some((own) => own.isLocal) };
}
