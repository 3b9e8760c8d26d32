import { largest, suggestName, type AccuracyOptions } from "@kantor/base";
import { POTENTIAL_NAMES, type PairPotential } from "@kantor/fewbody";
import { INDICES, isReal } from "@kantor/formula";
import type { BatchCoefficient } from "@kantor/solver";
import { batchCoefficient } from "../formula/coefficient.ts";
import type { Kind, Outcome } from "../kinds/kind.ts";
import { choice, either, formula, group, list, type Key, type Keys } from "../schema/key.ts";
import type { Field } from "./field.ts";
import { Names } from "./names.ts";

type Given = Parameters<Kind<Outcome>["solve"]>[1];

/** The schema of a key that holds a pair potential. */
export const potentialKey = (description: string): Key =>
  either(
    description,
    choice(undefined, POTENTIAL_NAMES),
    formula(),
    { type: "object", required: ["table"] },
    group(undefined, {
      yukawa: list("Terms strength exp(-decay r) / r.", group(undefined, { strength: formula(), decay: formula() })),
      separable: list(
        "Terms strength g(p) g(q), with the form factor g as a formula in p.",
        group(undefined, { strength: formula(), formFactor: formula() }),
      ),
    }),
  );

export const PAIR_KEYS = {
  potential: potentialKey(
    "The pair potential: a formula in r, a name, a table, or a list of Yukawa or separable terms.",
  ),
  kinetic: formula("The pair's ħ²/2μ; default 1."),
} satisfies Keys;

/** The file's `let` entries, which may depend on r, or on p if the potential is separable. */
export function pairNames(root: Field, { readFile, set }: Given): Names {
  const names = new Names([root.get("potential")?.get("separable") ? "p" : "r"], root, readFile);
  names.readLet(root.get("let"), set);
  return names;
}

/** A table that has fallen off is zero beyond its end. */
function zeroBeyond(table: BatchCoefficient, field: Field, names: Names): BatchCoefficient {
  const knots = Float64Array.from(table.knots!(0));
  const end = knots.at(-1)!;
  names.checkTables([0], [0]);
  const values = new Float64Array(knots.length);
  table.evaluate(knots, knots.length, values);
  if (Math.abs(end * values.at(-1)!) > 1e-3 * largest(values.map((value, j) => value * knots[j])))
    field.fail(`${field.name} is still ${values.at(-1)} where its table ends, at ${end}. Extend it until it vanishes.`);
  return {
    ...table,
    landmarks: () => [],
    evaluate(points, count, target) {
      table.evaluate(points, count, target);
      for (let j = 0; j < count; j++) if (points[j] > end) target[j] = 0;
    },
  };
}

/** A real formula in the one variable of `names`, or a table. */
export function readRadial(field: Field, names: Names): BatchCoefficient {
  if (field.isList) field.expected(`a formula in ${names.axes[0]}`);
  const { value, mentions } = names.formula(field);
  if (mentions & INDICES) field.fail(`${field.label} uses i or j, but there are no channels here.`);
  if (!isReal(value)) field.fail(`${field.label} must be real. A complex potential belongs to "problem: scattering".`);
  const coefficient = batchCoefficient(
    [{ expression: value[0], label: field.label, path: field.path }],
    [],
    names.axes,
  );
  if (field.get("table") && !field.get("beyond")) return zeroBeyond(coefficient, field, names);
  if (coefficient.knots!(0).length > 0) names.checkTables([0], [Infinity]);
  return coefficient;
}

export function readPairPotential(field: Field, names: Names): PairPotential {
  const terms = (key: string, other: string, example: string): [number, Field][] =>
    field
      .allow([key])
      .get(key)!
      .list(`a list of terms, as in [{ strength: -2, ${other}: ${example} }]`)
      .map((term) => [
        names.number(term.allow(["strength", other]).require("strength", "-2")),
        term.require(other, example),
      ]);
  if (field.get("yukawa"))
    return { yukawa: terms("yukawa", "decay", "1").map(([strength, own]) => ({ strength, decay: names.number(own) })) };
  if (field.get("separable")) {
    const separable = terms("separable", "formFactor", "1 / (p^2 + 1)");
    return { separable: separable.map(([strength, own]) => ({ strength, formFactor: readRadial(own, names) })) };
  }
  if (field.isMap && !field.get("table")) field.allow(["table", "yukawa", "separable", "columns", "decimal", "beyond"]);
  const word = typeof field.data === "string" ? field.data.trim().toLowerCase() : "";
  const name = POTENTIAL_NAMES.find((known) => known === word);
  if (name) return name;
  try {
    return readRadial(field, names);
  } catch (error) {
    if (/^[a-z][\w-]+$/.test(word) && /^Did/.test(suggestName(word, POTENTIAL_NAMES)))
      field.fail(`${field.label} is neither a formula nor a known potential. ${suggestName(word, POTENTIAL_NAMES)}`);
    throw error;
  }
}

/** `potential`, `kinetic`, `let` and `tolerance`, as the arguments of a few-body solver. */
export function readPair(
  root: Field,
  given: Given,
): { names: Names; pair: { potential: PairPotential; kinetic?: number }; options: AccuracyOptions } {
  const names = pairNames(root, given);
  const [kinetic, tolerance] = ["kinetic", "tolerance"].map((key) => root.get(key) && names.number(root.get(key)!));
  const potential = readPairPotential(root.require("potential", "-2 exp(-r)"), names);
  return { names, pair: { potential, kinetic }, options: { tolerance, memory: given.memory } };
}
