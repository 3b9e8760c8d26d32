import {
  adiabaticBounds,
  solveEigen,
  solveReduced,
  type CurveTable,
  type EigenOptions,
  type EigenResult,
  type Equation,
} from "@kantor/solver";
import { LEVELS, REDUCE, SETUP_KEYS } from "../../equation/keys.ts";
import { LEVEL_PLACES, readLevels, reportLevels } from "../../equation/levels.ts";
import { curvesOf, rangesOf, readReduce, REDUCE_PLACES, type Reduce } from "../../equation/reduce.ts";
import type { Setup } from "../../equation/setup.ts";
import type { FileValue } from "../../file/value.ts";
import { defineKind } from "../../registry/kind.ts";
import { eigenFigures } from "./figures.ts";

/** Eigenvalues, with what a reduction adds to them. */
export interface Spectrum extends EigenResult {
  readonly channels?: number;
  /** The lowest eigenvalue lies between these, whose errors are included. */
  readonly bounds?: readonly [lower: number, upper: number];
  readonly curves?: () => CurveTable;
}

function reducedLevels(
  root: FileValue,
  { domain, equation, options }: Setup,
  levels: EigenOptions,
  reduce: Reduce,
): Spectrum {
  const ranges = rangesOf(domain, root);
  const withBounds = root.optional("reduce")!.optional("bounds")?.keyword(["true", "false"]) === "true";
  const common = { along: reduce.along, tolerance: options.tolerance, memory: options.memory };
  const result = solveReduced(ranges, equation, { ...common, ...levels, channels: reduce.channels });
  const whole = { ...result, curves: curvesOf(ranges, equation, reduce, result.reduction) };
  if (!withBounds) return whole;
  const { lower, upper } = adiabaticBounds(ranges, equation, common);
  if (lower.values.length === 0 || upper.values.length === 0)
    return { ...whole, notes: [...whole.notes, "One channel holds no bound level, so it gives no pair of bounds."] };
  return { ...whole, bounds: [lower.values[0] - lower.errors[0], upper.values[0] + upper.errors[0]] };
}

/** A bound with ten digits, rounded away from what it bounds. */
const outward = (value: number, sign: number): number =>
  Number((value + sign * 5e-10 * Math.abs(value)).toPrecision(10));

/** L u = E u. */
export const eigen = defineKind<"eigen", Spectrum & { readonly equation: Equation }>({
  name: "eigen",
  keys: { ...SETUP_KEYS, levels: LEVELS, reduce: REDUCE },
  about: {
    title: "Eigenvalue problem",
    equation: String.raw`L u = E u`,
    method:
      "High-order finite elements and shift-invert block Lanczos, with the count of eigenvalues confirmed by inertia. Each error compares two discretisations, and includes the cut-off of infinite ranges and round-off.",
  },
  places: { ...LEVEL_PLACES, ...REDUCE_PLACES },
  solve(root, context) {
    const [levels, reduce] = [readLevels(root.require("levels", "10")), readReduce(root, ["bounds"])];
    const setup = context.setup();
    const { domain, equation, options } = setup;
    const found = reduce
      ? reducedLevels(root, setup, levels, reduce)
      : solveEigen(domain, equation, { ...options, ...levels });
    return { ...found, equation };
  },
  report(result) {
    const { channels, bounds, curves } = result;
    const remarks = channels ? [`The reduction has ${channels} channel${channels > 1 ? "s" : ""}.`] : [];
    if (bounds)
      remarks.push(`One channel puts the lowest level between ${outward(bounds[0], -1)} and ${outward(bounds[1], 1)}.`);
    return {
      ...reportLevels(result, { channels, bounds }, remarks),
      functions: () => Object.fromEntries(result.states.map((state, k) => [`u${result.indices[k]}`, state])),
      curves,
      figures: () => eigenFigures(result, result.equation),
    };
  },
});
