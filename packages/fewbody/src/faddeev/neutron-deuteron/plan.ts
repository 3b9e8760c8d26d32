import { sum } from "@kantor/base/public";
import { panelMesh } from "../../momentum/mesh.ts";
import type { Cells } from "./line.ts";
import type { Force, NeutronDeuteronModel } from "./model.ts";

/** Radians of the elastic wave in one cell. With more, it is reflected where the cells change in length. */
const PHASE = 6.5;
/** What the cut-off in y gains in each refinement. */
const GROWTH = 1.3;
/** The length of a turned path, in units of the slowest wave's 1/k. */
const ABSORPTION = 14;

/** ∫ x f(x) dx by one Gauss rule. */
function moment(f: (x: number) => number, from: number, to: number, count: number): number {
  const { points, weights } = panelMesh([from, to], count);
  return points.reduce((total, x, q) => total + weights[q] * x * f(x), 0);
}

/** Whether a cell resolves both the force and the wave in it. */
function resolves({ at, edges }: Force, from: number, to: number): boolean {
  const cuts = [from, ...edges.filter((edge) => edge > from && edge < to), to];
  const whole = (f: typeof at): number => sum(cuts.slice(1).map((end, j) => moment(f, cuts[j], end, 10)));
  const strength = (whole((x) => Math.abs(at(x))) * (to - from) * 2) / (from + to);
  return strength < 6 && Math.abs(whole(at) - moment(at, from, to, 4)) < 1e-3;
}

/** Where r³|V| has fallen to `share` of its peak. A tail that falls as a power ends sooner: where r|V| has. */
function widthOf({ at, reach }: Force, share: number): number {
  let width = reach(share);
  if (width < 1.4 * reach(4 * share)) return width;
  const length = reach(0.5);
  while (width > 2 * length && width * length * Math.abs(at(width)) < share / 20) width *= 0.98;
  return width;
}

/** Edges from 0 to `end`, past the forces. Cells grow by doubling, up to the length `most`. */
function stripEdges(forces: readonly Force[], end: number, most: number): number[] {
  const first = 0.25 * Math.max(...forces.map(({ reach }) => reach(0.5)));
  const stops = [...forces.flatMap(({ jumps }) => jumps).filter((jump) => jump < end), end].sort((a, b) => a - b);
  const edges = [0];
  for (const stop of stops) {
    for (let from = edges.at(-1)!; from < stop * (1 - 1e-9); from = edges.at(-1)!) {
      let length = Math.min(first + 0.8 * from, most);
      const to = (): number => (from + 1.25 * length > stop ? stop : from + length);
      while (length > first / 200 && !forces.every((force) => resolves(force, from, to()))) length *= 0.8;
      edges.push(to());
    }
  }
  return edges;
}

/** Continues edges to `end`, by cells that double up to the length `most`. */
function continued(start: readonly number[], end: number, most: number): number[] {
  const edges = [...start];
  while (edges.at(-1)! < most && end - 2 * edges.at(-1)! > most / 2) edges.push(2 * edges.at(-1)!);
  const from = edges.at(-1)!;
  const cells = Math.min(1e4, Math.ceil((end - from) / most));
  for (let cell = 1; cell <= cells; cell++) edges.push(from + ((end - from) * cell) / cells);
  return edges;
}

/** Adds the turned cells, which treble in length from `first` on, until they are `length` long. */
function turned(real: readonly number[], first: number, length: number): number[] {
  const edges = [...real];
  for (let own = first; edges.at(-1)! < real.at(-1)! + length; own *= 3) edges.push(edges.at(-1)! + own);
  return edges;
}

/** The cells of both axes, and their degree. */
export interface PlaneDiscretisation {
  readonly x: Cells;
  readonly y: Cells;
  readonly degree: number;
}

/** The discretisation at a level of refinement. */
export function plan(model: NeutronDeuteronModel, tolerance: number, level: number): PlaneDiscretisation {
  const { forces, levels, energy, momentum } = model;
  const decay = Math.sqrt(-Math.min(Math.max(...levels), model.deuteron / 50));
  const fastest = Math.sqrt(energy - Math.min(...levels));
  const k = Math.sqrt(Math.abs(energy));
  const share = Math.min(1e-2, 10 * tolerance) / 4 ** level;
  const width = (1 + 0.03 * level) * Math.max(...forces.map((force) => widthOf(force, share)));
  // Breakup takes its asymptotic form beyond 1/k, and parts from the elastic wave beyond 1/(q - k).
  const breakup = energy > 0 ? Math.max(Math.min(20 / k, 150 / decay), 2 / (momentum - k)) : 0;
  const end = Math.max(GROWTH ** level * Math.max(20 / decay, breakup), 4 * width);

  const inner = stripEdges(forces, width, PHASE / fastest);
  const y = continued(inner, end, Math.min(PHASE / fastest, end / 6));
  const across = Math.min((1.3 * PHASE) / k, end / 4);
  const x = continued(inner, (Math.sqrt(3) / 2) * end + width / 2, across);
  const absorbing = (wave: number): number => (ABSORPTION + 2 * level) / wave;
  const free = Math.min(absorbing(k), 20 * end);
  const slowest = Math.min(momentum, ...levels.map((own) => Math.sqrt(Math.abs(energy - own))));
  return {
    x: { edges: turned(x, Math.min(4 / k, end / 2), free), strip: inner.length - 1, real: x.length - 1 },
    y: {
      edges: turned(y, 4 / Math.max(fastest, k), Math.max(free, Math.min(absorbing(slowest), 1e7 * end))),
      strip: y.length - 1,
      real: y.length - 1,
    },
    // At a high energy much rests on the fitted tail, which magnifies the error of the elements.
    degree: (energy > -4 * model.deuteron ? 8 : 7) + level,
  };
}
