import { largest, suggestName } from "@kantor/base";
import { POTENTIAL_NAMES, type PairPotential } from "@kantor/fewbody";
import { isReal } from "@kantor/formula";
import type { BatchCoefficient } from "@kantor/solver";
import { choice, either, formula, group, list, type Key, type Keys } from "../file/key.ts";
import type { FileValue } from "../file/value.ts";
import type { Variables } from "../registry/kind.ts";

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

/** Formulas may depend on r, or on p if the potential is separable. */
export const pairVariables = (root: FileValue): Variables => ({
  coordinates: [root.at("potential").optional("separable") ? "p" : "r"],
});

/** A table has fallen off if r V(r) ends below this fraction of its peak. */
const NEGLIGIBLE_END = 1e-3;

/** A table that has fallen off is zero beyond its end. */
function zeroBeyond(table: BatchCoefficient, field: FileValue): BatchCoefficient {
  const knots = Float64Array.from(table.knots!(0));
  const end = knots.at(-1)!;
  field.names.checkTables([0], [0]);
  const values = new Float64Array(knots.length);
  table.evaluate(knots, knots.length, values);
  if (Math.abs(end * values.at(-1)!) > NEGLIGIBLE_END * largest(values.map((value, j) => value * knots[j])))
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

/** A real formula in the one coordinate, or a table. */
export function readRadial(field: FileValue): BatchCoefficient {
  if (field.isList) field.expected(`a formula in ${field.names.axes[0]}`);
  if (!field.isMap && !isReal(field.names.formula(field).value))
    field.fail(`${field.label} must be real. A complex potential belongs to "problem: scattering".`);
  const coefficient = field.coefficient();
  if (field.optional("table") && !field.optional("beyond")) return zeroBeyond(coefficient, field);
  if (coefficient.knots!(0).length > 0) field.names.checkTables([0], [Infinity]);
  return coefficient;
}

export function readPairPotential(field: FileValue): PairPotential {
  const terms = (key: string, other: string, example: string): [number, FileValue][] =>
    field
      .allow([key])
      .at(key)
      .list(`a list of terms, as in [{ strength: -2, ${other}: ${example} }]`)
      .map((term) => [
        term.allow(["strength", other]).require("strength", "-2").number(),
        term.require(other, example),
      ]);
  if (field.optional("yukawa"))
    return { yukawa: terms("yukawa", "decay", "1").map(([strength, own]) => ({ strength, decay: own.number() })) };
  if (field.optional("separable")) {
    const separable = terms("separable", "formFactor", "1 / (p^2 + 1)");
    return { separable: separable.map(([strength, own]) => ({ strength, formFactor: readRadial(own) })) };
  }
  if (field.isMap && !field.optional("table"))
    field.allow(["table", "yukawa", "separable", "columns", "decimal", "beyond"]);
  const word = typeof field.value === "string" ? field.value.trim().toLowerCase() : "";
  const name = POTENTIAL_NAMES.find((known) => known === word);
  if (name) return name;
  try {
    return readRadial(field);
  } catch (error) {
    if (/^[a-z][\w-]+$/.test(word) && /^Did/.test(suggestName(word, POTENTIAL_NAMES)))
      field.fail(`${field.label} is neither a formula nor a known potential. ${suggestName(word, POTENTIAL_NAMES)}`);
    throw error;
  }
}

/** `potential` and `kinetic`, as a few-body solver takes them. */
export const readPair = (root: FileValue): { potential: PairPotential; kinetic?: number } => ({
  kinetic: root.optional("kinetic")?.number(),
  potential: readPairPotential(root.require("potential", "-2 exp(-r)")),
});
