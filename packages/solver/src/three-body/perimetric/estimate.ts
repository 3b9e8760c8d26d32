import { tailBound } from "@kantor/numerics";
import { inWindow } from "../../solve/eigen.ts";
import type { ThreeBodyRequest } from "../request.ts";
import type { Particles } from "../system.ts";
import type { RitzLevels } from "./basis.ts";

/** What three nested bases say of the levels of the largest. */
export interface LevelEstimate {
  readonly errors: number[];
  /** The error that each level may have. */
  readonly aims: number[];
  /** The number of levels below the threshold. */
  readonly bound: number;
  /** The places of the window's levels. */
  readonly chosen: number[];
  /** Whether the window would take another level, should one more come down past the threshold. */
  readonly isOpen: boolean;
}

/** Two bases may agree by accident, so one doubling is not believed to gain more than this factor. */
const MOST_GAIN = 30;

function nestedErrors(coarse: RitzLevels, middle: RitzLevels, fine: RitzLevels): number[] {
  const errors = fine.values.map((value, k) => {
    const before = Math.abs(coarse.values[k] - middle.values[k]);
    const change = Math.abs(middle.values[k] - value);
    return Math.max(tailBound(change, before, { noise: fine.noise[k] }), before / MOST_GAIN) + fine.noise[k];
  });
  // A higher level with a larger error may in truth lie below this one.
  for (let k = errors.length - 2; k >= 0; k--)
    errors[k] = Math.max(errors[k], errors[k + 1] - (fine.values[k + 1] - fine.values[k]));
  return errors;
}

export function estimateLevels(
  { threshold, endless }: Particles,
  { window, tolerance }: ThreeBodyRequest,
  [coarse, middle, fine]: readonly RitzLevels[],
): LevelEstimate {
  const { values, noise } = fine;
  const { count = 0, below, near = -Infinity } = window;
  const bound = values.filter((value, k) => value + noise[k] < threshold);
  const chosen = inWindow(bound, window);
  const [first, last = -1] = [chosen[0], chosen.at(-1)];
  const reach = chosen.length < count ? Infinity : (below ?? Math.max(values[last], 2 * near - values[first]));
  const isOpen = reach >= threshold && (endless || bound.length < values.length);
  // A level above the window need only be shown to lie outside it.
  const aims = values.map((value, k) =>
    Math.max(tolerance * Math.max(-value, -threshold), k > last && !isOpen ? value - reach : 0),
  );
  return { errors: nestedErrors(coarse, middle, fine), aims, bound: bound.length, chosen, isOpen };
}
