import { range } from "@kantor/base/public";
import { symmetricEigen } from "@kantor/linalg/public";
import { couplingOf, type BosonEquation } from "./coupling.ts";
import { truncationAt } from "./pass.ts";

/** Radians of the wave, or e-folds of its decay, in one cell; and the largest ratio of a cell's ends. */
const PHASE = 3;
const RATIO = 1.8;

/** The lowest adiabatic curve along the hyperradius, from which meshes are planned. */
export class AdiabaticCurve {
  readonly bottom: number;
  /** Levels are sought within this hyperradius. */
  readonly end: number;
  /** The curve itself, at any radius. */
  readonly curve: (r: number) => number;
  private readonly step: number;
  private readonly heights: number[];
  private readonly centre: number;

  constructor(
    readonly model: BosonEquation,
    readonly threshold: number,
  ) {
    const { bosons, pair } = model;
    const truncation = truncationAt(model, 0);
    const coupling = couplingOf(model, truncation);
    const size = truncation.single - 1 + truncation.shared;
    this.curve = (r) => symmetricEigen(size, coupling(r), { vectors: false }).values[0];
    this.step = Math.min(0.15, 0.4 / Math.sqrt(bosons));
    this.end = pair.outer * Math.sqrt(bosons);
    const count = Math.ceil(Math.log(this.end / pair.inner) / this.step);
    this.heights = range(count).map((j) => this.curve(this.radius(j)));
    this.bottom = this.heights.reduce((a, b) => Math.min(a, b));
    this.centre = this.heights.indexOf(this.bottom);
    // Far out, a few harmonics miss the bound pair.
    for (let j = this.centre; j < count; j++) this.heights[j] = Math.min(this.heights[j], threshold);
  }

  private radius(j: number): number {
    return this.model.pair.inner * Math.exp(j * this.step);
  }

  /** The square of the local wave number, times r², at radius j of the geometric grid. */
  private wave(j: number, energy: number): number {
    const { bosons, pair } = this.model;
    if (j < 0) return -(((3 * bosons - 5) / 2) ** 2);
    const height = this.heights[j] ?? Math.min(this.heights.at(-1)!, this.threshold);
    return ((energy - height) * this.radius(j) ** 2) / pair.kinetic;
  }

  /** A semiclassical guess at a level, counted from 1; the threshold if the well is too shallow. */
  guess(level: number): number {
    const action = (energy: number): number =>
      this.heights.reduce((total, _, j) => total + this.step * Math.sqrt(Math.max(0, this.wave(j, energy))), 0);
    const scale = this.model.pair.kinetic / this.radius(this.centre) ** 2;
    let height = scale / 100;
    while (this.bottom + height < this.threshold && action(this.bottom + height) < Math.PI * level) height *= 1.2;
    return Math.min(this.bottom + height, this.threshold);
  }

  /** Edges of cells for the levels up to `top`, which reach as far as it takes those to decay by `depth` e-folds. */
  edges(top: number, depth: number, end = Infinity): number[] {
    const allowed = this.heights.flatMap((_, j) => (this.wave(j, top) > 0 ? [j] : []));
    const walk = (from: number, by: number): number[] => {
      const decays: number[] = [];
      for (let j = from, decay = 0; decay < depth && j >= 0 && this.radius(j) < end && decays.length < 1e4; j += by)
        decays.push((decay += this.step * Math.sqrt(Math.max(0, -this.wave(j, top)))));
      return decays;
    };
    const [left, right] = [Math.min(this.centre, allowed[0] ?? Infinity), Math.max(this.centre, allowed.at(-1) ?? 0)];
    const [inward, outward] = [walk(left - 1, -1), walk(right + 1, 1)];
    const [first, last] = [left - 1 - inward.length, right + 1 + outward.length];
    // Where the wave has decayed, cells may be longer.
    const cost = range(last - first).map((i) => {
      const j = first + i;
      const decay = inward[left - 1 - j] ?? outward[j - right - 1] ?? (j < left ? (inward.at(-1) ?? 0) : 0);
      const rate = Math.sqrt(Math.abs(this.wave(j, top)) + Math.abs(this.wave(j, Math.min(top, this.bottom))) / 9);
      const own = Math.sqrt(Math.abs(this.wave(j, top)));
      const phase = (j <= this.centre ? rate : own) / (PHASE + decay / 2);
      return this.step * Math.max(phase, Math.sqrt(this.model.bosons / 4) / (1 + decay / 4) / Math.log(RATIO));
    });
    const total = cost.reduce((a, b) => a + b);
    const cells = Math.ceil(total);
    const edges = [this.radius(first)];
    for (let i = 0, spent = 0; i < cost.length; spent += cost[i++]) {
      while (edges.length < cells && spent + cost[i] > (edges.length * total) / cells)
        edges.push(this.radius(first + i + ((edges.length * total) / cells - spent) / cost[i]));
    }
    edges.push(this.radius(last));
    return first < 0 ? [0, ...edges] : edges;
  }
}
