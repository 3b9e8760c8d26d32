import { remember } from "@kantor/base";
import { alongAxis } from "../compile.ts";
import type { Expression } from "../expression.ts";
import { peel } from "./inverse.ts";
import { quadraticForm } from "./quadratic.ts";
import { crossings, samplePlaces, withExtrema, type Profile } from "./scan.ts";

/** The most places taken from one function. */
const MOST = 1024;
/** The most evaluations along one axis, after which only functions that can be inverted outright are searched. */
const MOST_WORK = 4_000_000;

/** Zeros and extrema of functions of one coordinate: exactly by undoing operations where that can be done, else by sampling. */
export class Search {
  private readonly known = new Set<number>();
  private readonly profiles = new Map<Expression, Profile>();
  private readonly solutions = new Map<string, number[]>();
  private readonly turns = new Map<Expression, number[]>();
  private work = 0;

  constructor(
    private readonly axis: number,
    private readonly from: number,
    private readonly to: number,
  ) {}

  /** Keeps the places that lie in the range; later scans look closely round them. */
  keep(places: number[]): number[] {
    const kept = this.inRange(places);
    for (const x of kept) this.known.add(x);
    return kept;
  }

  /** Where f takes the value. */
  solve(f: Expression, value: number): number[] {
    if (!Number.isFinite(value) || f.variables === 0) return [];
    if (f.kind === "variable") return [value];
    return remember(this.solutions, `${f.key} ${value}`, () => this.inRange(this.solveAnew(f, value)));
  }

  /** Where f turns. Kinks and poles are left to the watches of the operations that make them. */
  extrema(f: Expression): number[] {
    if (f.kind === "variable" || f.variables === 0) return [];
    return remember(this.turns, f, () => this.inRange(this.extremaAnew(f)));
  }

  /** Where f passes offset + k period for a whole k; if there are too many such k, those reached nearest to 0. */
  steps(f: Expression, period = 1, offset = 0): number[] {
    if (this.work > MOST_WORK) return [];
    const at = alongAxis(f, this.axis);
    const isAffine = quadraticForm(f)?.degree === 1;
    const values = isAffine ? [at(this.from), at(this.to)] : (this.profile(f)?.values ?? []).filter(Number.isFinite);
    const count = (value: number): number => (value - offset) / period;
    const least = Math.ceil(count(values.reduce((a, b) => Math.min(a, b), Infinity)));
    const most = Math.floor(count(values.reduce((a, b) => Math.max(a, b), -Infinity)));
    const nearestToZero = Math.min(Math.max(0, this.from), this.to);
    const first = Math.max(least, Math.min(Math.round(count(at(nearestToZero))) || 0, most - MOST / 2) - MOST / 2);
    const places: number[] = [];
    for (let k = 0; k <= MOST && first + k <= most && places.length < 2 * MOST; k++, this.work += 20) {
      places.push(...this.solve(f, offset + (first + k) * period));
    }
    return places;
  }

  private inRange(places: number[]): number[] {
    const inside = [...new Set(places)].filter((x) => Number.isFinite(x) && x >= this.from && x <= this.to);
    return inside.sort((a, b) => Math.abs(a) - Math.abs(b)).slice(0, MOST);
  }

  private solveAnew(f: Expression, value: number): number[] {
    const layer = peel(f);
    if (layer) return layer.inverse(value).flatMap((inner) => this.solve(layer.inner, inner));
    if (f.kind === "sin" || f.kind === "cos") {
      const angles =
        f.kind === "sin" ? [Math.asin(value), Math.PI - Math.asin(value)] : [Math.acos(value), -Math.acos(value)];
      return Math.abs(value) > 1 ? [] : angles.flatMap((angle) => this.steps(f.operands[0], 2 * Math.PI, angle));
    }
    if (value === 0 && f.kind === "multiply") return f.operands.flatMap((factor) => this.solve(factor, 0));
    if (value === 0 && f.kind === "divide") return this.solve(f.operands[0], 0);
    const form = quadraticForm(f);
    if (form?.degree === 1) return [(value - form.constant) / form.linear[this.axis]];
    const profile = this.profile(f);
    this.work += (profile?.places.length ?? 0) / 16;
    return profile && this.work < 2 * MOST_WORK ? crossings(profile, value, MOST) : [];
  }

  private extremaAnew(f: Expression): number[] {
    const layer = peel(f);
    if (layer) return [...this.extrema(layer.inner), ...(layer.turnsAtZero ? this.solve(layer.inner, 0) : [])];
    if (f.kind === "sin" || f.kind === "cos") {
      const firstTurn = f.kind === "sin" ? Math.PI / 2 : 0;
      return [...this.extrema(f.operands[0]), ...this.steps(f.operands[0], Math.PI, firstTurn)];
    }
    if (f.kind === "floor") return [];
    const form = quadraticForm(f);
    if (form) return [-form.linear[this.axis] / (2 * form.square[this.axis][this.axis])];
    return this.profile(f)?.extrema ?? [];
  }

  private profile(f: Expression): Profile | undefined {
    if (!this.profiles.has(f) && this.work < MOST_WORK) {
      const vertex = quadraticForm(f) ? this.extrema(f) : [];
      const places = samplePlaces(this.from, this.to, [...vertex, ...this.inRange([...this.known])]);
      const at = alongAxis(f, this.axis);
      const counted = (x: number): number => (this.work++, at(x));
      this.profiles.set(f, withExtrema(counted, places, MOST));
    }
    return this.profiles.get(f);
  }
}
