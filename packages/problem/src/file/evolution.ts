import { limits } from "@kantor/base";
import type { Absorber, Coefficient, Equation, EvolutionEquation, EvolutionOptions } from "@kantor/solver";
import { isTimed } from "../formula/timed.ts";
import { readCoefficient } from "./equation.ts";
import type { Field } from "./field.ts";
import type { Names } from "./names.ts";

/** The most numbers in the states that are kept for the figure of the density, per unknown of one channel. */
const MOST_KEPT = 2000;

function readSteady(field: Field, form: "list" | "matrix", names: Names, channels: number): Coefficient {
  const coefficient = readCoefficient(field, form, names, channels);
  return isTimed(coefficient) ? field.fail(`${field.label} must not depend on the time t.`) : coefficient;
}

function readInitial(field: Field, names: Names, channels: number, start: number): EvolutionOptions["initial"] {
  if (field.isMap && !field.get("table") && !field.entries("").some(([key]) => key.includes("?")))
    return { level: names.whole(field.allow(["level"]).require("level", "1"), 1, limits.levels) };
  if (field.isList && channels === 1 && field.list("a formula, or one for each channel").length > 1)
    field.fail(
      `${field.name} is a list, but the equation has one channel. Add "channels" under "equation". A complex state is a formula with I.`,
    );
  const state = readCoefficient(field, "list", names, channels);
  return isTimed(state) ? state.atTime(start) : state;
}

function readAbsorber(field: Field, names: Names, channels: number): Absorber {
  if (!field.isMap) field.expected("layers such as { width: 10 }, or a loss such as { potential: W }");
  const potential = field.allow(["width", "strength", "sides", "potential"]).get("potential");
  if (potential && field.entries("").length > 1)
    field.fail(`${field.name} holds either layers or a potential, not both.`);
  if (potential) return { potential: readSteady(potential, "matrix", names, channels) };
  const [strength, sides] = [field.get("strength"), field.get("sides")];
  return {
    width: names.number(field.require("width", "10")),
    strength: strength && names.number(strength),
    sides:
      sides &&
      (sides.isList ? sides.list("a list of sides") : [sides]).map((side) => side.text("a side, such as x-max")),
  };
}

/** The keys of an evolution beside those of its equation and domain. */
export function readEvolution(root: Field, names: Names, equation: Equation): EvolutionOptions {
  const channels = equation.channels!;
  const numbers = (field: Field, what: string, length?: number): number[] =>
    field.list(what, length).map((entry) => names.number(entry));
  const number = (key: string): number | undefined => root.get(key) && names.number(root.get(key)!);
  const [from, to] = numbers(root.require("time", "[0, 10]"), "a range [from, to]", 2);
  if (!(from < to)) root.get("time")!.fail(`time runs from ${from} to ${to}, but it must run forward.`);
  const [snapshots, absorb, switches] = ["snapshots", "absorb", "switches"].map((key) => root.get(key));
  const observed = root.get("observe")?.entries("a set of names, as in { position: x }") ?? [];
  const samples = number("samples");
  return {
    time: [from, to],
    initial: readInitial(root.require("initial", "exp(-x^2)"), names, channels, from),
    observe: Object.fromEntries(
      observed.map(([name, field]) => [name, readCoefficient(field, "matrix", names, channels)]),
    ),
    populations: number("populations"),
    order: number("order") as EvolutionOptions["order"],
    step: number("step"),
    samples,
    snapshots:
      snapshots && (snapshots.isList ? numbers(snapshots, "a count, or a list of times") : names.whole(snapshots, 0)),
    absorb: absorb && readAbsorber(absorb, names, channels),
    switches: [
      ...(switches ? numbers(switches, "a list of times") : []),
      ...Object.values(equation).flatMap((coefficient) => (isTimed(coefficient) ? coefficient.switches(from, to) : [])),
    ],
    keepStates: names.axes.length === 1 && (samples ?? 51) * channels <= MOST_KEPT,
  };
}

/** The equation, with the terms f(t) V(x) of its potential set apart if there are no others that depend on time. */
export const withDrives = (equation: Equation): EvolutionEquation => ({
  ...equation,
  ...(isTimed(equation.potential) && equation.potential.separated()),
});
