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
import { adiabaticFigures } from "../../plot/curves.ts";
import { functionFigure, functionFigures } from "../../plot/functions.ts";
import { levelsFigure, spectrumFigure } from "../../plot/levels.ts";
import { defineKind } from "../../registry/kind.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, type FigureOffer, type Panels } from "../../result/figure.ts";

const MOST_PANELS = 4;

/** A level's name with its value, in at most six digits and none that is not vouched for. */
const nameOf = ({ values, errors, indices }: EigenResult, k: number): string =>
  `u${indices[k]}, E = ${vouchedDigits(values[k], Math.max(errors[k], 1e-6 * Math.abs(values[k]))).replace(/^-/, "−")}`;

function channelPanels(title: string, result: EigenResult): Panels {
  const panels = result.states.slice(0, MOST_PANELS).map((state, k) => {
    const figure = functionFigure(nameOf(result, k), { "": state });
    return figure.type === "panels" ? figure.panels[0] : figure;
  });
  const { length } = result.states;
  const note = length > MOST_PANELS ? `the first ${MOST_PANELS} of ${length}` : undefined;
  return { type: "panels", title, note, panels };
}

function eigenFigures(result: EigenResult & { curves?: () => CurveTable }, equation: Equation): FigureOffer[] {
  const { values, indices, states, threshold, curves } = result;
  const adiabatic = curves ? adiabaticFigures(curves, { energies: { name: "levels", values } }) : [];
  if (states.length === 0) return adiabatic;
  const spectrum = offer("Spectrum", (title) => spectrumFigure(title, result));
  const [{ mesh, channels }] = states;
  if (mesh.dimension > 1) {
    const named = Object.fromEntries(states.map((state, k) => [nameOf(result, k), state]));
    const [functions, grid] = functionFigures("Wave functions", named);
    return [...adiabatic, functions, ...(curves || !grid ? [] : [grid]), spectrum];
  }
  const levels = states.map((state, k) => ({ value: values[k], state, label: String(indices[k]) }));
  const named = Object.fromEntries(states.map((state, k) => [`u${indices[k]}`, state]));
  return [
    offer("Levels", (title) => levelsFigure(title, levels, equation, { threshold })),
    offer("Wave functions", (title) => (channels > 1 ? channelPanels(title, result) : functionFigure(title, named))),
    spectrum,
  ];
}

/** Eigenvalues, with what a reduction adds to them. */
export interface Spectrum extends EigenResult {
  readonly channels?: number;
  /** The lowest eigenvalue lies between these, whose errors are included. */
  readonly bounds?: readonly [lower: number, upper: number];
  readonly curves?: () => CurveTable;
}

function reducedLevels(root: FileValue, setup: Setup, levels: EigenOptions, reduce: Reduce): Spectrum {
  const { domain, equation, options } = setup;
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
