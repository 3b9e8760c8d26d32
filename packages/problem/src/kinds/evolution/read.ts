import { limits } from "@kantor/base";
import type { Absorber, Coefficient, Equation, EvolutionEquation, EvolutionOptions } from "@kantor/solver";
import { readCoefficient } from "../../equation/equation.ts";
import type { FileValue } from "../../file/value.ts";
import { isTimed } from "../../formula/timed.ts";

/** The most numbers in the states that are kept for the figure of the density, per degree of freedom of one channel. */
const MOST_KEPT = 2000;

function readSteady(field: FileValue, form: "list" | "matrix", channels: number): Coefficient {
  const coefficient = readCoefficient(field, form, channels);
  return isTimed(coefficient) ? field.fail(`${field.label} must not depend on the time t.`) : coefficient;
}

function readInitial(field: FileValue, channels: number, start: number): EvolutionOptions["initial"] {
  if (field.isMap && !field.optional("table") && !field.entries().some(([key]) => key.includes("?")))
    return { level: field.allow(["level"]).require("level", "1").whole(1, limits.levels) };
  if (field.isList && channels === 1 && field.list("a formula, or one for each channel").length > 1)
    field.fail(
      `${field.name} is a list, but the equation has one channel. Add "channels" under "equation". A complex state is a formula with I.`,
    );
  const state = readCoefficient(field, "list", channels);
  return isTimed(state) ? state.atTime(start) : state;
}

function readAbsorber(field: FileValue, channels: number): Absorber {
  if (!field.isMap) field.expected("layers such as { width: 10 }, or a loss such as { potential: W }");
  const potential = field.allow(["width", "strength", "sides", "potential"]).optional("potential");
  if (potential && field.entries().length > 1)
    field.fail(`${field.name} holds either layers or a potential, not both.`);
  if (potential) return { potential: readSteady(potential, "matrix", channels) };
  const [strength, sides] = [field.optional("strength"), field.optional("sides")];
  return {
    width: field.require("width", "10").number(),
    strength: strength?.number(),
    sides:
      sides &&
      (sides.isList ? sides.list("a list of sides") : [sides]).map((side) => side.text("a side, such as x-max")),
  };
}

/** The keys of an evolution beside those of its equation and domain. */
export function readEvolution(root: FileValue, equation: Equation): EvolutionOptions {
  const channels = equation.channels!;
  const number = (key: string): number | undefined => root.optional(key)?.number();
  const [from, to] = root.require("time", "[0, 10]").numbers("a range [from, to]", 2);
  if (!(from < to)) root.optional("time")!.fail(`time runs from ${from} to ${to}, but it must run forward.`);
  root.names.confine([from], [to], root.names.axes.length);
  const [snapshots, absorb, switches] = ["snapshots", "absorb", "switches"].map((key) => root.optional(key));
  const observed = root.optional("observe")?.entries("a set of names, as in { position: x }") ?? [];
  const samples = number("samples");
  return {
    time: [from, to],
    initial: readInitial(root.require("initial", "exp(-x^2)"), channels, from),
    observe: Object.fromEntries(observed.map(([name, field]) => [name, readCoefficient(field, "matrix", channels)])),
    populations: number("populations"),
    order: number("order") as EvolutionOptions["order"],
    step: number("step"),
    samples,
    snapshots: snapshots && (snapshots.isList ? snapshots.numbers("a count, or a list of times") : snapshots.whole(0)),
    absorb: absorb && readAbsorber(absorb, channels),
    switches: [
      ...(switches?.numbers("a list of times") ?? []),
      ...Object.values(equation).flatMap((coefficient) => (isTimed(coefficient) ? coefficient.switches(from, to) : [])),
    ],
    keepStates: root.names.axes.length === 1 && (samples ?? 51) * channels <= MOST_KEPT,
  };
}

/** The equation, with the terms f(t) V(x) of its potential set apart if there are no others that depend on time. */
export const withDrives = (equation: Equation): EvolutionEquation => ({
  ...equation,
  ...(isTimed(equation.potential) && equation.potential.separated()),
});
