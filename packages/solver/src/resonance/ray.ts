import { brief, InputError, largest, range } from "@kantor/base";
import { distance, over, polar, times, type Complex } from "@kantor/numerics";
import { isAnalytic } from "./cauchy.ts";
import { sizeOf, type Continuations, type Continued, type Name } from "./continuation.ts";
import { diagonals } from "./ends.ts";
import type { AsymptoticRegion, InteractionRegion } from "./interaction.ts";
import { fitTail } from "./tail.ts";

/** The part of the path on which z = radius + (x - radius) exp(i angle). */
export interface Ray {
  readonly region: AsymptoticRegion;
  readonly radius: number;
  readonly angle: number;
  readonly coefficients: ReadonlyMap<Name, Continued>;
  /** A coefficient was replaced by a fit of its tail. */
  readonly fitted: boolean;
}

/** How the waves of some energies die away along a ray, at ascending distances from its start. */
export interface Decay {
  readonly distances: number[];
  /** The phase that a mesh must resolve. */
  readonly phases: number[];
  /** E-folds of the wave that has fallen least. */
  readonly depths: number[];
}

/** A wave that has fallen by so many e-folds comes back from a wall smaller than round-off. */
const DEEPEST = 22;

export function pointOn({ radius, angle }: Ray, x: number): Complex {
  return [radius + (x - radius) * Math.cos(angle), (x - radius) * Math.sin(angle)];
}

/**
 * Follows the semiclassical wave of each channel and energy until all have died away. Nothing if the potential
 * grows on the ray. Where a wave is small, a mesh of the given degree needs less of its phase.
 */
function followWaves(interaction: InteractionRegion, ray: Ray, { energies, degree }: RayOptions): Decay | undefined {
  const { region } = ray;
  const { operator } = interaction.slice;
  const n = operator.channels;
  const turn = polar(1, 2 * ray.angle);
  const waves = energies.flatMap((energy) =>
    region.thresholds.map((threshold, channel) => ({ energy, threshold, channel, depth: 0, re: 0, im: 0 })),
  );
  const beyond = region.samples.findIndex(({ x }) => region.sign * (x - ray.radius) > 0);
  const outer = range(region.samples.length).filter((i) => i + 1 >= beyond);
  const tallest = region.thresholds.map((threshold, c) =>
    largest(outer.map((i) => region.curves[i * n + c] - threshold)),
  );
  const decay: Decay = { distances: [0], phases: [0], depths: [0] };
  for (let s = 0, step = 1e-3 * interaction.length; decay.depths.at(-1)! < DEEPEST; step *= 1.25) {
    const point = [pointOn(ray, ray.radius + region.sign * (s + step / 2))];
    const [weight, stiffness] = (["weight", "stiffness"] as const).map((name): Complex => {
      const { re, im } = ray.coefficients.get(name)!(point);
      return [re[0], im[0]];
    });
    const inertia = times(over(weight, stiffness), turn);
    const potential = ray.coefficients.get("potential")?.(point);
    const [real, imaginary] = [potential?.re, potential?.im].map(
      (part) => part && diagonals(part, sizeOf(operator.potential), n, region.basis),
    );
    let [density, fastest] = [0, 0];
    const alive = waves.filter(({ depth }) => depth < DEEPEST);
    for (const wave of alive) {
      const { energy, threshold, channel } = wave;
      const [vRe, vIm] = [(real?.[channel] ?? 0) + region.lift, imaginary?.[channel] ?? 0];
      const bound = 3 * tallest[channel] + Math.hypot(energy[0] - threshold, energy[1]) + interaction.unit;
      if (!(Math.hypot(vRe - threshold, vIm) <= bound)) return undefined;
      const [x, y] = times([energy[0] - vRe, energy[1] - vIm], inertia);
      const size = Math.hypot(x, y);
      const [re, im] = [(y < 0 ? -1 : 1) * Math.sqrt((size + x) / 2), Math.sqrt((size - x) / 2)];
      // Past a complex turning point the wave that fell begins to rise, and the count starts anew for the other.
      if (re * wave.re + im * wave.im < 0) wave.depth = 0;
      [wave.re, wave.im] = [re, im];
      density = Math.max(density, Math.sqrt(size) * Math.exp(-wave.depth / (degree - 2)));
      fastest = Math.max(fastest, im);
    }
    if (fastest * step > 4 && s === 0) step = 1 / fastest;
    for (const wave of alive) wave.depth += wave.im * step;
    if (decay.distances.length > 400) return undefined;
    decay.distances.push((s += step));
    decay.phases.push(decay.phases.at(-1)! + density * step);
    decay.depths.push(waves.reduce((least, { depth }) => Math.min(least, depth), Infinity));
  }
  for (let k = decay.depths.length - 2; k >= 0; k--) decay.depths[k] = Math.min(decay.depths[k], decay.depths[k + 1]);
  return decay;
}

export interface RayOptions {
  readonly region: AsymptoticRegion;
  /** The innermost place at which the ray may start. */
  readonly least: number;
  readonly angle: number;
  /** The outline of the energies that it must serve. */
  readonly energies: readonly Complex[];
  readonly degree: number;
  readonly tolerance: number;
}

/** The innermost ray from `least` on along which the coefficients are analytic and the waves die away. */
export function findRay(interaction: InteractionRegion, known: Continuations, options: RayOptions): Ray & Decay {
  const { region, least, angle, energies, tolerance } = options;
  const { operator } = interaction.slice;
  const { sign } = region;
  const varies = (name: Name): boolean => operator[name].some(({ source }) => !source.constant);
  const kinetic = Math.min(...region.thresholds.map((threshold) => distance(energies[0], [threshold, 0])));
  const accuracy =
    Math.max(1e-15, 1e-4 * tolerance) * (kinetic < Infinity ? Math.max(1, kinetic / interaction.unit) : 1);
  let obstacle: Name = "potential";
  for (let k = 0; k < 52; k++) {
    const radius = least + sign * 0.1 * interaction.length * (1.25 ** k - 1);
    // A continuation that fails may be replaced by a fit, if the tail is plain enough by here.
    const rejected = new Set<Name>();
    for (let before = -1; rejected.size > before;) {
      before = rejected.size;
      const coefficients = new Map<Name, Continued>();
      const exact = (name: Name): boolean => known.get(name) !== undefined && !rejected.has(name);
      for (const [name, own] of known) {
        const continued = exact(name) ? own : fitTail(operator[name], interaction, region, radius, accuracy);
        if (continued) coefficients.set(name, continued);
        else obstacle = name;
      }
      if (coefficients.size < known.size) break;
      const ray: Ray = { region, radius, angle, coefficients, fitted: ![...known.keys()].every(exact) };
      const decay = followWaves(interaction, ray, options);
      for (const name of [...known.keys()].filter((other) => exact(other) && varies(other))) {
        const tip = decay && pointOn(ray, radius + sign * decay.distances.at(-1)!);
        if (!tip || !isAnalytic(coefficients.get(name)!, radius, tip, interaction.length)) rejected.add(name);
      }
      if (decay && rejected.size === before) return { ...ray, ...decay };
    }
  }
  const where = `toward ${operator.axes[0]} = ${sign > 0 ? "inf" : "-inf"}`;
  throw new InputError(
    known.get(obstacle)
      ? `The ${obstacle} cannot be scaled by the angle ${brief(angle)} ${where}: it is not analytic there, or it grows. Try a smaller angle, or cut its tail off.`
      : `The ${obstacle} does not settle to a series in 1/${operator.axes[0]} ${where}. Give its analytic continuation, under "continuation".`,
    ["equation", obstacle],
  );
}
