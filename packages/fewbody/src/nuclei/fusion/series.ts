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

  constructor(private readonly ending: Ending) {}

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

/** The rule of the small term always costs about 1e-4, which is not worth a warning. */
const NOTABLE = 1e-3;

const CAUSES: Readonly<Record<StoppingRule, string>> = {
  pocket: "at the first partial wave with no pocket below the energy",
  term: "at the first term below 1e-4 of the sum",
  count: "at l = 200",
};

const listed = (energies: readonly number[]): string =>
  energies.length === 1
    ? `${energies[0]} MeV`
    : `${energies.length} energies from ${energies[0]} to ${energies.at(-1)} MeV`;

/** Warnings about sums that a rule cut short, and about exact zeros. The energies ascend. */
export function seriesNotes(energies: readonly number[], series: readonly Series[]): string[] {
  const share = (k: number): number => series[k].omitted / (series[k].sum + series[k].omitted);
  const notes = Object.entries(CAUSES).flatMap(([rule, cause]) => {
    const cut = [...series.keys()].filter((k) => series[k].rule === rule && share(k) > NOTABLE);
    if (cut.length === 0) return [];
    const worst = cut.reduce((a, b) => (share(b) > share(a) ? b : a));
    const loss = `${Number((100 * share(worst)).toPrecision(2))}% of the whole`;
    return (
      `CCFULL's rule to stop ${cause} cuts the sum short at ${listed(cut.map((k) => energies[k]))}: it leaves out ` +
      `${cut.length > 1 ? `up to ${loss}, at ${energies[worst]} MeV` : loss}. To go on, set "sum: converged" in a problem file or the options.`
    );
  });
  const zeros = energies.filter((_, k) => !series[k].isOpen && series[k].omitted === 0);
  if (zeros.length > 0) notes.push(`Nothing fuses at ${listed(zeros)}: every channel is closed at the inner radius.`);
  return notes;
}
