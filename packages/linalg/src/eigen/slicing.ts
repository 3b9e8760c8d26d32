import { ConvergenceError, limits } from "@kantor/base";
import { restartedLanczos } from "./restarted-lanczos.ts";
import { ShiftInvert } from "./shift-invert.ts";
import { bisectingShift, CLEARANCE, extrapolate, PER_SHIFT, shiftAbove, shiftAmong } from "./shifts.ts";
import { ascending, countUnder, distanceToShift, SpectrumSlices, type Interval, type Slice } from "./slices.ts";
import type { AnalysedPencil, ConfirmedPairs, EigenpairOptions, Starts } from "./types.ts";
import type { SpectralWindow } from "./window.ts";

/** Rounds in a row without a new eigenpair after which the counts are doubted, and after which the search gives up. */
const [DOUBT_AFTER, MOST_FAILURES] = [20, 60];
/** Each doubt widens the uncertainty of the eigenvalues by this factor, up to the limit. */
const [WIDENING, MOST_NOISE_FACTOR] = [8, 1e6];
/** Entries of a factor from which it costs more than a few Lanczos steps, so that wide blocks and restarts pay. */
const COSTLY_FACTOR = 200_000;
const WIDEST_BLOCK = 16;
/** Shifts in a row that may be passed over, when each lies at least this many eigenvalues beyond the window. */
const [MOST_SKIPPED, OVERSHOOT] = [3, 12];
/** The least step from a shift, relative to its size. */
const LEAST_STEP = 1e-9;
/** The range of the residuals at which Lanczos stops, relative to θ. */
const [TIGHTEST_RESIDUAL, LOOSEST_RESIDUAL] = [1e-10, 1e-6];

/** Spectrum slicing (Grimes, Lewis and Simon 1994): Lanczos finds eigenvalues and inertia counts them, until the two agree. */
export class SpectrumSlicing {
  private readonly operator: ShiftInvert;
  private readonly spectrum: SpectrumSlices;
  private readonly options: EigenpairOptions;
  private readonly costly: boolean;
  private estimates: number[];
  /** They serve the first run alone. */
  private starts: Starts | undefined;
  private multiple: number[] = [];
  private width: number;
  private negligible = 0;
  /** Rounds since the last new eigenpair, and shifts since the last run of Lanczos. */
  private failures = 0;
  private skipped = 0;
  /** Lanczos has not yet run with the present factor. */
  private freshFactor = false;

  constructor(pencil: AnalysedPencil, options: EigenpairOptions) {
    const { size, factorEntries } = pencil.analysis;
    const count = Math.min(size, options.count ?? PER_SHIFT);
    const vectors = count + 2 * Math.min(count, PER_SHIFT) + 64 + 4 * (options.starts?.width ?? 0);
    this.operator = new ShiftInvert(pencil, vectors);
    this.spectrum = new SpectrumSlices(size);
    this.options = options;
    this.starts = pencil.complex ? undefined : options.starts;
    this.costly = factorEntries > COSTLY_FACTOR;
    this.width = this.costly ? 4 : 2;
    this.estimates = Array.from(options.estimates ?? [])
      .filter(Number.isFinite)
      .sort(ascending);
  }

  /** Factorises at a shift, or beside it if it is an eigenvalue. Returns the number of eigenvalues under the shift itself. */
  moveTo(shift: number): number {
    const { operator, spectrum } = this;
    const { negative, singular } = operator.moveTo(shift);
    if (singular) {
      let step = this.sidestep();
      // A zero eigenvalue can have no relative accuracy.
      if (shift === 0) this.negligible = 1e4 * step;
      for (let tries = 0; operator.moveTo(shift - step).singular && tries < 3; tries++) step *= 7;
      spectrum.addCount(operator.shift, operator.factor.negative);
    }
    spectrum.addCount(shift, negative);
    this.freshFactor = true;
    return negative;
  }

  /** How far to move from a shift that has hit an eigenvalue: a tenth of the spacing, kept near what the matrix suggests. */
  private sidestep(): number {
    const { operator } = this;
    const typical = operator.typicalEigenvalue() / Math.max(10, operator.size);
    const spacing = Math.min(30 * typical, Math.max(this.options.scale ?? typical, typical / 1000));
    return Math.max(0.1 * spacing, LEAST_STEP * Math.abs(operator.shift));
  }

  run(window: SpectralWindow): ConfirmedPairs {
    const { spectrum } = this;
    if (window.total > PER_SHIFT) this.width = 4;
    if (window.near === -Infinity) this.estimates = extrapolate(this.estimates, window.total);
    while (this.failures < MOST_FAILURES && spectrum.pairs.length < 2 * window.total + limits.levels) {
      const needed = spectrum.clearOfEigenvalues(window.interval(spectrum.values));
      const slices = spectrum.slices().filter(({ from, to }) => to.shift > needed.low && from.shift < needed.high);
      if (slices.every(({ missing }) => missing === 0)) {
        const confirmed = spectrum.confirmed(needed, slices);
        for (const pair of confirmed.pairs) pair.vector = this.operator.release(pair.vector);
        return confirmed;
      }
      const before = spectrum.pairs.length;
      const doubtful = slices.some(({ missing }) => missing < 0) || (this.failures + 1) % DOUBT_AFTER === 0;
      if (doubtful) spectrum.noiseFactor *= WIDENING;
      else this.advance(window, window.nextSlice(slices, spectrum.counts), needed);
      if (spectrum.noiseFactor > MOST_NOISE_FACTOR) break;
      this.failures = spectrum.pairs.length > before ? 0 : this.failures + 1;
    }
    throw new ConvergenceError(
      `The search for ${window.count} levels found ${spectrum.pairs.length} but could not confirm them by inertia. Round-off may swamp the matrix: use less extreme cell sizes or a lower degree.`,
    );
  }

  /** One round of work on a slice that lacks eigenvalues: a count at the end of the window, a wider block or a new shift. */
  private advance(window: SpectralWindow, { from, to, missing }: Slice, needed: Interval): void {
    const { spectrum, operator } = this;
    const slice = { low: from.shift, high: to.shift };
    const inside = (value: number): boolean => value > slice.low && value < slice.high;
    if (this.freshFactor) return this.iterate(window, slice, needed);
    const likely = window.likelyInterval(spectrum.values.concat(this.estimates).sort(ascending), spectrum.counts);
    const targets = this.estimates.filter((value) => inside(value) && value >= likely.low && value <= likely.high);
    const hasMultiple = this.multiple.some(inside) && slice.high < Infinity;
    const edge = [needed.high, needed.low].find(inside);
    if (edge !== undefined && (targets.length === 0 || this.failures > 3)) {
      const last = spectrum.pairs[countUnder(spectrum.values, edge) - Number(edge === needed.high)];
      const clear = edge + (edge === needed.high ? 1 : -1) * CLEARANCE * (last ? distanceToShift(last) : 0);
      const shift = inside(clear) && edge !== window.ceiling && !spectrum.hasCount(clear) ? clear : edge;
      if (shift !== edge || !hasMultiple) return spectrum.addCount(shift, operator.countBelow(shift));
    }
    if (hasMultiple) {
      this.width = Math.max(this.width, Math.min(WIDEST_BLOCK, 2 * Math.ceil((missing + 1) / 2)));
      return this.iterate(window, slice, needed);
    }
    const [least, most] = window.indices(spectrum.counts);
    const below = this.moveTo(this.nextShift(window, slice, targets));
    // Far past the window, Lanczos would find only eigenvalues that are not wanted.
    const overshot = Math.max(below - most, least - below) > Math.max(OVERSHOOT, Math.min(window.total, PER_SHIFT));
    if (!overshot || this.skipped >= MOST_SKIPPED) return this.iterate(window, slice, needed);
    this.skipped++;
    this.freshFactor = false;
  }

  /** The first that lies in the slice of: beside an eigenvalue that was hit, at the estimates, the floor, by bisection. */
  private nextShift(window: SpectralWindow, slice: Interval, targets: number[]): number {
    const { spectrum, operator, failures } = this;
    const { floor, scale } = this.options;
    const { low, high } = slice;
    const choices: number[] = [];
    const hit = spectrum.pairs.some((pair) => Math.abs(pair.value - operator.shift) < 1e3 * spectrum.uncertainty(pair));
    if (hit && failures === 0 && targets.length === 0)
      choices.push(operator.shift - this.sidestep(), operator.shift + this.sidestep());
    // Estimates that bring nothing take turns with bisection, which cannot be misled.
    const bounded = low > -Infinity && high < Infinity;
    const trusted = this.skipped === 0 && (bounded ? failures % 2 === 1 || failures === 0 : failures % 4 !== 3);
    if (targets.length > 0 && trusted) {
      const others = spectrum.values.concat(this.estimates.filter((value) => !targets.includes(value))).sort(ascending);
      const limit = window.ceiling > targets.at(-1)! ? window.ceiling : Infinity;
      const allAtOnce = high === Infinity && targets.length <= PER_SHIFT;
      choices.push(allAtOnce ? shiftAbove(targets, others, limit, scale) : shiftAmong(targets, others, low, scale));
    }
    if (low === -Infinity && floor !== undefined) choices.push(floor);
    const stride = (): number => {
      const known = [...spectrum.values, ...spectrum.counts.slice(1, -1).map(({ shift }) => shift)].sort(ascending);
      const end = Math.abs(low > -Infinity ? low : high);
      return Math.max(known.at(-1)! - known[0], LEAST_STEP * end, scale ?? (end || operator.typicalEigenvalue()));
    };
    const shift = choices.find((value) => value > low && value < high) ?? bisectingShift(slice, stride, failures >> 1);
    return shift > window.ceiling && window.ceiling > low ? window.ceiling : shift;
  }

  private iterate(window: SpectralWindow, slice: Interval, needed: Interval): void {
    const { spectrum, starts, negligible } = this;
    // Eigenvalues converge with the square of the residual. Vectors of different runs are orthogonal only as far as they are accurate.
    const asked = window.total > PER_SHIFT ? 0 : 0.01 * Math.sqrt(this.options.tolerance ?? 0);
    const accuracy = Math.min(LOOSEST_RESIDUAL, Math.max(TIGHTEST_RESIDUAL, asked));
    const keep =
      needed.high < Infinity
        ? { low: Math.max(slice.low, needed.low), high: Math.min(slice.high, needed.high) }
        : { low: Infinity, high: -Infinity };
    const effort = { width: starts?.width ?? this.width, restarts: this.costly ? 8 : 2 };
    const run = restartedLanczos(this.operator, spectrum, window, { ...effort, starts, accuracy, negligible, keep });
    spectrum.addPairs(run.pairs);
    [this.estimates, this.multiple] = [run.estimates, run.multiple];
    [this.starts, this.freshFactor, this.skipped] = [undefined, false, 0];
  }
}
