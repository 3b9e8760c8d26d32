import { toFields } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Complex } from "@kantor/numerics";
import type { Operator } from "../equation/operator.ts";
import { plainSide } from "../equation/sides.ts";
import { ascending, distinctWithin, gradeNodes } from "../plan/axis.ts";
import { planLine } from "../plan/line.ts";
import { resolveSlice } from "../plan/resolve.ts";
import { interpolate, phaseBudget } from "../plan/wkb.ts";
import { GridRefiner } from "../refine/grid.ts";
import type { Continuations } from "./continuation.ts";
import type { InteractionRegion } from "./interaction.ts";
import { findRay, type Decay, type Ray } from "./ray.ts";
import { scaleOperator } from "./scaled.ts";

/** A path in the complex plane, with the equation and a first mesh on it. */
export interface Path {
  readonly rays: readonly Ray[];
  /** The interval in which the path is real. */
  readonly unscaled: readonly [number, number];
  readonly operator: Operator;
  readonly refiner: GridRefiner;
}

export interface PathOptions {
  /** For each region, the innermost place at which its ray may start. */
  readonly radii: readonly number[];
  readonly angle: number;
  /** The outline of the energies that the path must serve. */
  readonly energies: readonly Complex[];
  readonly tolerance: number;
}

/** Nodes on a ray that resolve its waves and its coefficients, as far as the waves still matter. */
function rayNodes(
  { slice, length }: InteractionRegion,
  scaled: Operator,
  ray: Ray & Decay,
  degree: number,
  tolerance: number,
): number[] {
  const { sign, radius, distances, phases, depths } = ray;
  const along = (table: number[], x: number): number => interpolate(distances, table, sign * (x - radius));
  const stops = [0, distances.at(-1)!];
  for (let s = length; s < stops[1] / 2; s *= 6) stops.push(s);
  // The real weight and stiffness set the scale on which a misfit of the scaled coefficients is judged.
  const operator = { ...slice.operator, fields: scaled.coefficients, potential: [], coupling: [] };
  return resolveSlice({ ...slice, operator }, ascending(stops.map((s) => radius + sign * s)), {
    testPoints: [],
    landmarks: [],
    tolerance: Math.max(1e-15, 1e-3 * tolerance),
    quiet: [],
    drive: 0,
    amplitude: (from, to) => Math.exp(-2 * Math.min(along(depths, from), along(depths, to))),
    waves(from, to) {
      const [first, phase] = [along(phases, from), along(phases, to) - along(phases, from)];
      const count = Math.ceil(Math.abs(phase) / phaseBudget(degree, tolerance) - 0.05);
      const cuts = Array.from(
        { length: count - 1 },
        (_, k) => radius + sign * interpolate(phases, distances, first + (phase * (k + 1)) / count),
      );
      return { nodes: distinctWithin(cuts, [from, to]), length: (to - from) / Math.max(1, Math.abs(phase) / 2) };
    },
  }).nodes;
}

export function planPath(interaction: InteractionRegion, known: Continuations, options: PathOptions): Path {
  const { radii, energies, tolerance } = options;
  const { operator, range } = interaction.slice;
  const { axes } = operator;
  const degree = operator.channels > 8 ? 12 : 16;
  const rays = interaction.regions.map((region, k) =>
    findRay(interaction, region, known, { ...options, least: radii[k], degree }),
  );
  const rayOf = (end: number): (Ray & Decay) | undefined => rays.find(({ sign }) => sign === (end ? 1 : -1));
  const unscaled = [rayOf(0)?.radius ?? range[0], rayOf(1)?.radius ?? range[1]] as const;
  const scaled = scaleOperator(operator, rays, interaction.origin);

  // To the planner of the real part, a ray is a Robin condition: waves come and go there.
  const robin = toFields(0, "robin", [], { axes, inside: [interaction.origin] });
  const exits = rays.map(({ sign }) => ({ ...plainSide(sideNames(axes[0])[sign > 0 ? 1 : 0], 0), robin }));
  const below = Math.max(...energies.map(([real, imaginary]) => real + Math.abs(imaginary)));
  const inner = planLine(
    { ...operator, sides: [...exits, ...operator.sides] },
    unscaled,
    { window: { below } },
    tolerance,
    interaction.features,
  );
  const outer = rays.flatMap((ray) => rayNodes(interaction, scaled, ray, Math.min(degree, inner.degree), tolerance));
  const nodes = gradeNodes(ascending([...inner.axis.nodes, ...outer]), 6);
  const cut = [0, 1].map((end) => rayOf(end) !== undefined || inner.axis.cut[end]) as [boolean, boolean];
  const refiner = new GridRefiner(axes, [{ ...inner.axis, nodes, range, cut }], inner.degree, tolerance);
  return { rays, unscaled, operator: scaled, refiner };
}
