/** What the result of every kind has. */
export interface Outcome {
  /** False when the tolerance was not reached or not all that was asked for exists; `reason` then says why. */
  readonly converged: boolean;
  readonly reason?: string;
  /** Things the user should know that do not make the result wrong. */
  readonly notes: readonly string[];
  /** The degrees of freedom of the last linear system, constrained ones left out. */
  readonly unknowns?: number;
  /** `"algebraic"` when a given discrete problem was solved, so that the errors leave out that of the mesh. */
  readonly errorsCover?: "all" | "algebraic";
  /** True if the values come with no error estimates. */
  readonly withoutErrors?: boolean;
}

/** The keys of an outcome, which the writers put into the JSON object themselves. */
export const OUTCOME_KEYS = ["problem", "converged", "reason", "notes", "unknowns", "errorsCover", "withoutErrors"];

/** The keys of a result but those of an outcome and the `hidden` ones, for the JSON object. */
export const omit = (result: object, hidden: readonly string[]): Record<string, unknown> =>
  Object.fromEntries(Object.entries(result).filter(([key]) => !OUTCOME_KEYS.includes(key) && !hidden.includes(key)));

/** The results at a list of energies or the like. */
export interface Outcomes<T> extends Outcome {
  readonly rows: T[];
}

/** Results as one, which has converged if they all have. `placeOf` names one, as in "the energy 2". */
export function gatherOutcomes<T extends Outcome>(rows: T[], placeOf: (row: T) => string): Outcomes<T> {
  const failed = rows.filter(({ converged }) => !converged);
  const others = failed.length > 1 ? ` and ${failed.length - 1} more` : "";
  return {
    rows,
    converged: failed.length === 0,
    reason: failed[0] && `At ${placeOf(failed[0])}${others}: ${failed[0].reason}`,
    notes: [...new Set(rows.flatMap(({ notes }) => notes))],
    unknowns: rows.reduce((most, { unknowns = 0 }) => Math.max(most, unknowns), 0),
  };
}

/** The JSON object of such results, from that of each. */
export const rowsJson = <T extends Outcome>(rows: readonly T[], jsonOf: (row: T) => object): { rows: object[] } => ({
  rows: rows.map((row) => ({ converged: row.converged, reason: row.reason, ...jsonOf(row), unknowns: row.unknowns })),
});
