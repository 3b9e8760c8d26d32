/** What one step of the adaptive loop has reached. */
export interface Progress {
  /** The error, as a multiple of what is allowed. */
  readonly excess: number;
  readonly unknowns: number;
}

/** Whether the steps so far, of which there is at least one, show that going on is not worth it. */
export type StallRule = (history: readonly Progress[]) => boolean;

/** A fall of the error by less than this factor is within the noise of an estimate. */
const LEAST_FALL = 0.7;
/** Below this size a solve is so cheap that even a slow rate is worth following. */
const CHEAP_UNKNOWNS = 30_000;
/** No machine that this runs on can factorise more. */
const MOST_UNKNOWNS = 1e8;

/** The cost at which the excess would reach 1, if it goes on falling as the power of the cost that two steps show. */
export function costToConverge(
  earlier: { excess: number; cost: number },
  now: { excess: number; cost: number },
): number {
  const rate = Math.log(earlier.excess / now.excess) / Math.log(Math.max(1.01, now.cost / earlier.cost));
  return rate > 0 ? now.cost * now.excess ** (1 / rate) : Infinity;
}

/** Six steps have gained next to nothing, or the rate of the last three calls for too many unknowns. */
export const tooSlow: StallRule = (history) => {
  const costs = history.map(({ excess, unknowns }) => ({ excess, cost: unknowns }));
  const [now, recent, earlier] = [costs.at(-1)!, costs.at(-4), costs.at(-7)];
  if (earlier && now.excess > LEAST_FALL * earlier.excess) return true;
  return recent !== undefined && now.cost >= CHEAP_UNKNOWNS && !(costToConverge(recent, now) < MOST_UNKNOWNS);
};

/** For `patience` steps in a row, the excess has not come below `fall` times that of the last step that made progress. */
export function noProgress(patience: number, fall = LEAST_FALL): StallRule {
  return (history) => {
    let gained = 0;
    history.forEach(({ excess }, step) => {
      if (excess < fall * history[gained].excess) gained = step;
    });
    return history.length - 1 - gained >= patience;
  };
}
