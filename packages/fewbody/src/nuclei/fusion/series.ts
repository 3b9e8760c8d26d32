/** CCFULL ends a sum at the first term below this share of those before it. */
const SMALL_TERM = 1e-4;
const LAST_WAVE = 200;
/** Successive negligible terms that tell the tail from a dip. */
const QUIET_TERMS = 3;

export type StoppingRule = "pocket" | "term" | "count";

/** How a series ends. */
export interface Ending {
  readonly byRules: boolean;
  /** If given, terms are taken until they stay below this share of the sum, even after a rule has ended it. */
  readonly negligible?: number;
}

/** The sum over partial waves at one energy. */
export class Series {
  /** By l. */
  readonly terms: number[] = [];
  sum = 0;
  /** The sum of the terms after a rule has ended the series. */
  omitted = 0;
  rule?: StoppingRule;
  /** Whether some kept term was computed, and is not zero by closed channels. */
  isOpen = false;
  /** The last few terms, if they were negligible. */
  tail: number[] = [];
  private readonly ending: Ending;

  constructor(ending: Ending) {
    this.ending = ending;
  }

  get isComplete(): boolean {
    const { byRules, negligible } = this.ending;
    return (!byRules || this.rule !== undefined) && (negligible === undefined || this.tail.length >= QUIET_TERMS);
  }

  get meanSpin(): number {
    return this.sum > 0 ? this.terms.reduce((total, term, l) => total + l * term, 0) / this.sum : 0;
  }

  /** The next partial wave has no pocket below the energy. */
  losePocket(): void {
    if (this.ending.byRules) this.rule ??= "pocket";
  }

  /** Without a term, every channel is closed. */
  add(l: number, computed?: number): void {
    const term = computed ?? 0;
    const { byRules, negligible = 0 } = this.ending;
    this.tail = term <= negligible * (this.sum + this.omitted) ? [...this.tail.slice(1 - QUIET_TERMS), term] : [];
    if (this.rule) {
      this.omitted += term;
      return;
    }
    if (byRules) this.rule = term < SMALL_TERM * this.sum ? "term" : l >= LAST_WAVE ? "count" : undefined;
    while (this.terms.length < l) this.terms.push(0);
    this.terms.push(term);
    this.sum += term;
    this.isOpen ||= computed !== undefined;
  }
}
