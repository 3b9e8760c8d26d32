import type { Series, StoppingRule } from "./series.ts";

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
