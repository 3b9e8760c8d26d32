import { largest } from "@kantor/base/public";
import { panelMesh, type Quadrature } from "../../mesh.ts";
import type { Potential } from "../../potential/types.ts";

/** The most unknowns of a dense system. */
export const MOST_UNKNOWNS = 4000;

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

/** The share of the cut-off below which the window is 1. */
const FLAT = 0.4;

/**
 * Factors for the weights of a rule that ends at `cutoff`. A jump in V or a 1/r core leaves an integrand 1/q⁴, plain or
 * oscillating. The window falls smoothly, which cancels the oscillating part, and first overshoots by just enough to
 * stand for the plain part beyond the cut-off. The error then falls as cutoff⁻⁵, not cutoff⁻³.
 */
export function windowOf(points: Float64Array, cutoff: number): Float64Array {
  const fall = (x: number): number => {
    const t = Math.min(1, Math.max(0, (x - FLAT) / (1 - FLAT)));
    return 1 / (1 + Math.exp((1.5 * (2 * t - 1)) / (t * (1 - t))));
  };
  // The trapezoidal rule is exact here: ∫ (1 - s) x⁻⁴ dx = ∫ -s' x⁻³ dx / 3, and both integrands have flat ends.
  let [lost, bump] = [0, 0];
  for (let j = 1; j < 200; j++) {
    const t = j / 200;
    const x = FLAT + (1 - FLAT) * t;
    const hill = fall(x) * (1 - fall(x));
    lost += (hill * 1.5 * (1 / t ** 2 + 1 / (1 - t) ** 2)) / (3 * (1 - FLAT) * x ** 3);
    bump += hill / x ** 4;
  }
  return points.map((q) => fall(q / cutoff)).map((s) => s * (1 + (lost / bump) * (1 - s)));
}

/** Panels of `order` Gauss points. */
export interface WaveMesh extends Quadrature {
  readonly edges: readonly number[];
  readonly order: number;
  /** A factor for each weight of the propagator. */
  readonly window: Float64Array;
}

export interface Focus {
  /** Momenta on shell. Each is an edge. */
  readonly poles: readonly number[];
  /** Other momenta near which the solution must be resolved. */
  readonly momenta?: readonly number[];
  /** Whether the panels shrink toward 0, for a state that is barely bound. */
  readonly graded?: boolean;
}

/** Panels that widen away from the focus. Each level has about 1.4 times the points of the one before, and ends further out. */
export function waveMesh(scales: Scales, { poles, momenta = [], graded }: Focus, level: number): WaveMesh {
  const { length, momentum, depth, jump, isLocal } = scales;
  const fineness = 1.4 ** level;
  // The order changes at every level, so that no panel is left as it was.
  const order = Math.min(10 + Math.round(level), 14 + (Math.round(level) % 2));
  const centres = [...poles, ...momenta];
  const inside = Math.max(...centres) + depth;
  const cutoff = jump
    ? (3 * inside + 3 * momentum + 20 / jump) * fineness ** 0.9
    : 3 * (inside + 2 * momentum + 2 / length) * fineness ** 1.5;

  function width(q: number): number {
    const d = centres.reduce((least, centre) => Math.min(least, Math.abs(q - centre)), Infinity);
    const spread = (2.5 / length + ((1.5 * d * d) / (d + 3 * depth) || 0)) * Math.sqrt(1 + d / (momentum + inside));
    const smooth = (Math.min(spread, 3 * (d + 1 / length)) * (order / 12)) / fineness;
    return jump ? Math.min(smooth * Math.sqrt(fineness), (0.65 * order) / jump / fineness ** 0.05) : smooth;
  }

  const fixed = [...(graded ? [1, 2, 3, 4, 5, 6].map((n) => 0.2 ** n / length / fineness) : []), ...poles];
  const marks = [...new Set([0, ...fixed, FLAT * cutoff, ((1 + FLAT) / 2) * cutoff, cutoff])].sort((a, b) => a - b);
  const edges = [0];
  for (const to of marks.slice(1)) {
    // Count the panels in small steps, then share the count evenly.
    const path = [edges.at(-1)!];
    while (path.at(-1)! < to && path.length < MOST_UNKNOWNS) path.push(path.at(-1)! + width(path.at(-1)!) / 8);
    const steps = path.length - 1;
    const count = Math.ceil(steps / 8);
    for (let j = 1; j < count; j++) edges.push(path[Math.floor((j * steps) / count)]);
    edges.push(to);
  }
  if (!isLocal) edges.push(Infinity);
  const mesh = panelMesh(edges, order);
  return { ...mesh, edges, order, window: isLocal ? windowOf(mesh.points, cutoff) : mesh.points.map(() => 1) };
}
