import type { Operator } from "../equation/operator.ts";
import { withOpenEnds } from "../equation/sides.ts";
import { ascending, gradeNodes } from "../plan/axis.ts";
import { planLine } from "../plan/line.ts";
import { resolveSlice } from "../plan/resolve.ts";
import { cutByPhase, interpolate, phaseBudget } from "../plan/wkb.ts";
import { GridRefiner } from "../refine/grid.ts";
import type { Continuations } from "./continuation.ts";
import type { InteractionRegion } from "./interaction.ts";
import { findRay, type Decay, type Ray, type RayOptions } from "./ray.ts";
import { scaleOperator } from "./scaled.ts";

/** A path in the complex plane, with the equation and a first mesh on it. */
export interface Path {
  readonly rays: readonly Ray[];
  /** The interval in which the path is real. */
  readonly unscaled: readonly [number, number];
  readonly operator: Operator;
  readonly refiner: GridRefiner;
}

export interface PathOptions extends Omit<RayOptions, "region" | "least" | "degree"> {
  /** For each region, the innermost place at which its ray may start. */
  readonly radii: readonly number[];
}

type Resolution = Pick<RayOptions, "degree" | "tolerance">;

/** Nodes on a ray that resolve its waves and its coefficients, as far as the waves still matter. */
function rayNodes({ slice, length }: InteractionRegion, scaled: Operator, ray: Ray & Decay, aim: Resolution): number[] {
  const { region, radius, distances, phases, depths } = ray;
  const { sign } = region;
  const depthAt = (x: number): number => interpolate(distances, depths, sign * (x - radius));
  const places = distances.map((s) => radius + sign * s).sort((a, b) => a - b);
  const rising = sign > 0 ? phases : phases.map((phase) => -phase).reverse();
  const stops = [0, distances.at(-1)!];
  for (let s = length; s < stops[1] / 2; s *= 6) stops.push(s);
  // The real weight and stiffness set the scale on which a misfit of the scaled coefficients is judged.
  const operator = { ...slice.operator, fields: scaled.coefficients, potential: [], coupling: [] };
  return resolveSlice({ ...slice, operator }, ascending(stops.map((s) => radius + sign * s)), {
    testPoints: [],
    landmarks: [],
    tolerance: Math.max(1e-15, 1e-3 * aim.tolerance),
    quiet: [],
    drive: 0,
    amplitude: (from, to) => Math.exp(-2 * Math.min(depthAt(from), depthAt(to))),
    waves: cutByPhase(places, rising, phaseBudget(aim.degree, aim.tolerance)),
  }).nodes;
}

export function planPath(interaction: InteractionRegion, known: Continuations, options: PathOptions): Path {
  const { radii, energies, tolerance } = options;
  const { operator, range } = interaction.slice;
  const { axes } = operator;
  const degree = operator.channels > 8 ? 12 : 16;
  const rays = interaction.regions.map((region, k) =>
    findRay(interaction, known, { ...options, region, least: radii[k], degree }),
  );
  const rayOf = (end: number): (Ray & Decay) | undefined => rays.find(({ region }) => region.sign === (end ? 1 : -1));
  const unscaled = [rayOf(0)?.radius ?? range[0], rayOf(1)?.radius ?? range[1]] as const;
  const scaled = scaleOperator(operator, rays, interaction.origin);

  // To the planner of the real part, a ray is a Robin condition: waves come and go there.
  const open = [0, 1].map((end) => rayOf(end) !== undefined);
  const below = Math.max(...energies.map(([real, imaginary]) => real + Math.abs(imaginary)));
  const inner = planLine(
    withOpenEnds(operator, open),
    unscaled,
    { window: { below } },
    tolerance,
    interaction.features,
  );
  const aim = { degree: Math.min(degree, inner.degree), tolerance };
  const outer = rays.flatMap((ray) => rayNodes(interaction, scaled, ray, aim));
  const nodes = gradeNodes(ascending([...inner.axis.nodes, ...outer]), 6);
  const cut = open.map((isOpen, end) => isOpen || inner.axis.cut[end]) as [boolean, boolean];
  const refiner = new GridRefiner(axes, [{ ...inner.axis, nodes, range, cut }], inner.degree, tolerance);
  return { rays, unscaled, operator: scaled, refiner };
}
