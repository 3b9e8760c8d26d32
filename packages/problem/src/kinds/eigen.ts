import { limits } from "@kantor/base";
import {
  adiabaticBounds,
  solveEigen,
  solveReduced,
  type CurveTable,
  type EigenOptions,
  type EigenResult,
  type Equation,
} from "@kantor/solver";
import type { Field } from "../file/field.ts";
import type { Names } from "../file/names.ts";
import { curvesOf, rangesOf, readReduce, REDUCE_PLACES, type Reduce } from "../file/reduce.ts";
import { eigenFigures } from "../plot/kinds/eigen.ts";
import { LEVELS, REDUCE, SETUP_KEYS } from "../schema/setup.ts";
import type { Kind, Report } from "./kind.ts";
import { readSetup, type Setup } from "./setup.ts";

export function readLevels(field: Field, names: Names): EigenOptions {
  const FORMS = "a count such as 10, { below: 0 } or { near: 50, count: 4 }";
  if (!field.isMap) return field.isList ? field.expected(FORMS) : { count: names.whole(field, 1, limits.levels) };
  field.allow(["count", "below", "near"]);
  const [count, below, near] = ["count", "below", "near"].map((key) => field.get(key));
  if (below ? count || near : !count && !near) field.fail(`levels must take one of three forms: ${FORMS}.`);
  if (below) return { below: names.number(below) };
  return { count: count ? names.whole(count, 1, limits.levels) : 1, near: near && names.number(near) };
}

/** Levels as a table. */
export function reportLevels({
  values,
  errors,
  indices,
  threshold,
}: Pick<EigenResult, "values" | "errors" | "indices" | "threshold">): Report {
  return {
    json: { values, errors, indices, threshold },
    headings: ["level", "value"],
    rows: values.map((value, k) => ({ labels: [indices[k]], parts: [value], error: errors[k] })),
    remarks: [
      ...(values.length === 0 ? ["No levels were found."] : []),
      ...(Number.isFinite(threshold) ? [`The continuum begins at ${Number(threshold!.toPrecision(10))}.`] : []),
    ],
  };
}

/** Levels, with what a reduction adds to them. */
export interface Levels extends EigenResult {
  readonly channels?: number;
  /** The lowest level lies between these, whose errors are included. */
  readonly bounds?: readonly [lower: number, upper: number];
  readonly curves?: () => CurveTable;
}

function reducedLevels(
  root: Field,
  { domain, equation, options }: Setup<unknown>,
  levels: EigenOptions,
  reduce: Reduce,
): Levels {
  const ranges = rangesOf(domain, root);
  const withBounds = root.get("reduce")!.get("bounds")?.keyword(["true", "false"]) === "true";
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
export const eigen: Kind<Levels & { readonly equation: Equation }> = {
  keys: { ...SETUP_KEYS, levels: LEVELS, reduce: REDUCE },
  about: {
    title: "Levels",
    equation: String.raw`L u = E u`,
    method:
      "High-order finite elements and shift-invert block Lanczos, with the count of levels confirmed by inertia. Each error compares two discretisations, and includes the cut-off of infinite ranges and round-off.",
  },
  places: { count: ["levels", "count"], below: ["levels", "below"], near: ["levels", "near"], ...REDUCE_PLACES },
  solve(root, given) {
    const setup = readSetup(root, given, (names) => ({
      levels: readLevels(root.require("levels", "10"), names),
      reduce: readReduce(root, names, ["bounds"]),
    }));
    const { levels, reduce } = setup.own;
    const { domain, equation, options } = setup;
    const found = reduce
      ? reducedLevels(root, setup, levels, reduce)
      : solveEigen(domain, equation, { ...options, ...levels });
    return { ...found, equation };
  },
  report(result) {
    const { channels, bounds, curves } = result;
    const report = reportLevels(result);
    return {
      ...report,
      json: { ...report.json, channels, bounds },
      remarks: [
        ...report.remarks,
        ...(channels ? [`The reduction has ${channels} channel${channels > 1 ? "s" : ""}.`] : []),
        ...(bounds
          ? [`One channel puts the lowest level between ${outward(bounds[0], -1)} and ${outward(bounds[1], 1)}.`]
          : []),
      ],
      functions: () => Object.fromEntries(result.states.map((state, k) => [`u${result.indices[k]}`, state])),
      curves,
      figures: () => eigenFigures(result, result.equation),
    };
  },
};
