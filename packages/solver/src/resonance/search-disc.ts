import { adapt, complexQuotients, toSolution, worstIndicators, type ComplexQuotient, type Solution } from "@kantor/fem";
import { distance, modulus, plus, scaled, type Complex } from "@kantor/numerics";
import type { Discrete } from "../equation/discretise.ts";
import { discretiseWithin, type Task } from "../problem/task.ts";
import type { Result } from "../types.ts";
import type { Continuations } from "./continuation.ts";
import type { InteractionRegion } from "./interaction.ts";
import { planPath, type Path } from "./path.ts";
import { discreteDisc } from "./pencil.ts";
import type { Disc, Sector } from "./sector.ts";

/** All that a search for resonances goes by. */
export interface ResonanceSearch {
  readonly task: Task;
  readonly interaction: InteractionRegion;
  readonly sector: Sector;
  readonly continuations: Continuations;
  /** So many resonances nearest to this energy are wanted. */
  readonly count: number;
  readonly near: Complex;
}

/** An eigenvalue of the scaled equation that lies in the sector. */
export interface Candidate {
  readonly value: Complex;
  readonly error: number;
  readonly allowed: number;
  /** It stays put when the path changes, as a resonance does and a state of the continuum does not. */
  readonly stationary: boolean;
  /** The tail of a coefficient was fitted, and not continued. */
  readonly fitted: boolean;
  readonly state: Solution;
  readonly unscaled: readonly [number, number];
}

/** The places, among some eigenvalues, of those that are wanted. */
export type Selector = (values: readonly Complex[]) => number[];

interface Refined extends Result {
  readonly discrete: Discrete;
  readonly states: ComplexQuotient[];
  readonly radius: number;
}

/** An eigenvalue that takes more belongs to the continuum or is lost in round-off, as the second path then shows. */
const MOST_STEPS = 12;

/** The energy against which a value's accuracy is judged: its distance from a threshold, if there is one. */
export const scaleAt = ({ sector, interaction }: ResonanceSearch, value: Complex): number =>
  Math.min(sector.fromThreshold(value), modulus(value) + interaction.unit + interaction.height);

const allowedAt = (search: ResonanceSearch, value: Complex): number =>
  search.task.tolerance *
  Math.max(modulus(value), Math.min(1, Math.max(search.interaction.unit, scaleAt(search, value))));

/** Refines the mesh of a path until the wanted eigenvalues in a disc meet the tolerance. */
function refine(search: ResonanceSearch, path: Path, disc: Disc, most: number, select: Selector): Refined {
  const task = { ...search.task, operator: path.operator };
  return adapt<Refined>(
    path.refiner,
    (layout) => {
      const discrete = discretiseWithin(task, layout);
      const { values, vectors, radius } = discreteDisc(discrete, disc, most, task);
      const wanted = select(values).map((v) => ({ value: values[v], vector: vectors[v] }));
      const states = complexQuotients(discrete, wanted);
      const aims = states.map(({ value, noise }) =>
        Math.max(noise / 2, Math.min(allowedAt(search, value) / 4, 1e-7 * scaleAt(search, value))),
      );
      const estimates = states.map(({ errors }) => errors.reduce((a, b) => a + b));
      const cells = layout.mesh.cellCount;
      const table = (key: "errors" | "decays"): Float64Array =>
        new Float64Array(cells * states.length).map(
          (_, k) => states[k % states.length][key][Math.floor(k / states.length)],
        );
      const errors = estimates.map((estimate, v) => estimate + states[v].noise);
      const unknowns = discrete.space.size * discrete.space.channels;
      return {
        result: { discrete, states, radius, errors, unknowns, converged: true, errorsCover: "all", notes: [] },
        excess: Math.max(0, ...estimates.map((estimate, v) => estimate / aims[v])),
        indicators: {
          ...worstIndicators({ errors: table("errors"), decays: table("decays") }, aims, cells),
          cuts: new Map(),
        },
      };
    },
    { mostSteps: MOST_STEPS, keepLast: true },
  );
}

/** For each target the place of a value of its own, the closest pairs first; -1 if none is left. */
export function pairUp(targets: readonly Complex[], values: readonly Complex[]): number[] {
  const pairs = targets.flatMap((target, t) => values.map((value, v) => ({ t, v, apart: distance(target, value) })));
  const partners = targets.map(() => -1);
  const taken = new Set<number>();
  for (const { t, v } of pairs.sort((a, b) => a.apart - b.apart)) {
    if (partners[t] >= 0 || taken.has(v)) continue;
    partners[t] = v;
    taken.add(v);
  }
  return partners;
}

/** The eigenvalues to look for in a disc. The spare ones show that no others lie as near. */
const mostIn = ({ count }: ResonanceSearch): number => count + 2;

/** How far each value moves on another path: one with a smaller angle and a mesh of its own, and further out if a tail was fitted. */
function movements(search: ResonanceSearch, first: Path, values: readonly Complex[], tolerance: number): number[] {
  if (values.length === 0) return [];
  const { interaction, sector, continuations } = search;
  const radii = first.rays.map(({ radius, fitted }) => radius + (fitted ? 0.1 * (radius - interaction.origin) : 0));
  const angle = sector.angle - sector.margin / 6;
  const path = planPath(interaction, continuations, { radii, angle, energies: values, tolerance: tolerance / 10 });
  const mean = scaled(values.reduce(plus), 1 / values.length);
  const spread = Math.max(...values.map((value) => distance(value, mean)));
  const slack = 2e-3 * Math.min(...values.map((value) => scaleAt(search, value)));
  const disc = { centre: plus(mean, [0, slack / 4]), radius: 1.02 * spread + slack };
  const partners: Selector = (others) => pairUp(values, others).filter((v) => v >= 0);
  const again = refine(search, path, disc, 2 * mostIn(search) + 20, partners).states.map(({ value }) => value);
  return pairUp(values, again).map((v, t) => (v < 0 ? Infinity : distance(values[t], again[v])));
}

/** The wanted eigenvalues in a disc, and the part of the disc that is known to hold no others. */
export interface SearchedDisc {
  readonly disc: Disc;
  readonly found: Candidate[];
  readonly unknowns: number;
}

/** Searches a disc on one path, whose rays start at `radii` or beyond, and confirms what it finds on another. */
export function searchDisc(search: ResonanceSearch, asked: Disc, radii: number[], select: Selector): SearchedDisc {
  const { task, interaction, sector } = search;
  // A shift right on an eigenvalue would leave the others in its round-off.
  const disc = { centre: plus(asked.centre, [0, 1e-5 * asked.radius]), radius: asked.radius };
  const tolerance = Math.max(1e-15, Math.min(1e-10, task.tolerance / 10));
  const energies = sector.outline(asked);
  const path = planPath(interaction, search.continuations, { radii, angle: sector.angle, energies, tolerance });
  const { discrete, states, errors, radius, unknowns } = refine(search, path, disc, mostIn(search), select);
  const values = states.map(({ value }) => value);
  const moves = movements(search, path, values, tolerance);
  const found = states.map(({ value, vector }, v): Candidate => {
    const error = errors[v] + 2 * moves[v];
    return {
      value,
      error,
      allowed: allowedAt(search, value),
      stationary: error < 1e-3 * scaleAt(search, value),
      fitted: path.rays.some(({ fitted }) => fitted),
      state: toSolution(discrete.space, vector, task.frame, discrete.layout.rule),
      unscaled: path.unscaled,
    };
  });
  return { disc: { centre: disc.centre, radius }, found, unknowns };
}
