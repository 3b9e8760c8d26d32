import { withProgress } from "@kantor/base";
import { physicalConstants, texName, texText, typeset, type Typeset } from "@kantor/formula";
import { isCcfull, readCcfull } from "../file/ccfull/records.ts";
import type { Content } from "../file/decode.ts";
import { readDocument } from "../file/document.ts";
import type { Field, Readings } from "../file/field.ts";
import type { About, ProblemOptions } from "../kinds/kind.ts";
import { KINDS } from "../kinds/kinds.ts";
import { openProblem } from "../problem.ts";

/** One value of the file, as it was understood. */
export interface Entry extends Typeset {
  /** Such as `equation.potential[1][2]`. */
  readonly name: string;
  /** The name in TeX: a coefficient's symbol, or the user's own name. */
  readonly symbol: string;
  /** What a constant formula comes to, unless it is a plain number. */
  readonly value?: number;
}

/** A problem as it was understood. */
export interface Statement {
  readonly problem: string;
  readonly about: About;
  /** The kind's equation; where the file states L, also the definition of L with the terms that it has. */
  readonly equation: Typeset;
  readonly entries: readonly Entry[];
  /** The physical constants that the formulas use, in SI units. */
  readonly constants: readonly { name: string; value: number; unit: string }[];
  /** How many points a sweep has. The entries are those of its first. */
  readonly points?: number;
}

const SYMBOLS = new Map(Object.entries({ weight: "w", stiffness: "g", potential: "V", coupling: "Q", source: "f" }));

function symbolOf({ path, name }: Field): string {
  const [top, key, ...indices] = path;
  if (top === "let" && indices.length === 0) return texName(String(key));
  const letter = top === "equation" && indices.every((k) => typeof k === "number") && SYMBOLS.get(String(key));
  if (!letter) return texText(name);
  return indices.length > 0 ? `${letter}_{${indices.map((k) => Number(k) + 1).join(",")}}` : letter;
}

function entriesOf(field: Field, readings: Readings): Entry[] {
  if (field.isMap) return field.entries("").flatMap(([, entry]) => entriesOf(entry, readings));
  if (typeof field.data !== "string")
    return (field.data as unknown[]).length > 0 ? field.list("").flatMap((entry) => entriesOf(entry, readings)) : [];
  const formula = readings.get(field.name);
  const written = formula?.written?.();
  const shown = written ? typeset(written) : { text: field.data, tex: texText(field.data) };
  const [real, imaginary] = formula?.value ?? [];
  const isConstant = real?.variables === 0 && imaginary?.variables === 0 && imaginary.value === 0;
  const value = isConstant && Number.isFinite(real.value) && Number(shown.text) !== real.value ? real.value : undefined;
  return [{ name: field.name, symbol: symbolOf(field), ...shown, value }];
}

function operatorOf(equation: Field | undefined, axes: readonly string[]): Typeset {
  const [w, g, V, Q] = ["weight", "stiffness", "potential", "coupling"].map((key) => equation?.get(key));
  const [gText, over, overTex] = [g ? "g " : "", w ? "(1/w) " : "", w ? String.raw`\frac{1}{w}` : ""];
  const slope = String.raw`\frac{d}{d${texName(axes[0] ?? "x")}}`;
  const [outer, inner] = axes.length === 1 ? [slope, slope] : [String.raw`\nabla \cdot`, String.raw`\nabla`];
  const plain = axes.length === 1 ? String.raw`\frac{d^2 u}{d${texName(axes[0])}^2}` : String.raw`\nabla^2 u`;
  const flow = axes.length === 1 ? (g ? "(g u')'" : "u''") : `div(${gText}grad u)`;
  return {
    text: `L u = -${over}${flow}${V ? " + V u" : ""}${Q ? ` + ${over}(${gText}Q u' + (${gText}Q u)')` : ""}`,
    tex: [
      `L u = -${overTex}${g ? String.raw`${outer} \left(g \, ${inner} u\right)` : plain}`,
      V ? " + V u" : "",
      Q ? String.raw` + ${overTex}\left(${gText}Q u' + (${gText}Q u)'\right)` : "",
    ].join(""),
  };
}

const CHECKED = Symbol("The arguments have passed their checks.");

/** Checks a problem as far as can be done without solving it, and says how it was understood. Wrong input throws an InputError. */
export function stateProblem(content: Content, options: ProblemOptions = {}): Statement {
  const readings: Readings = new Map();
  const { root, sweep, solveFirst } = openProblem(content, options, readings);
  const stop = (): never => {
    throw CHECKED;
  };
  try {
    withProgress(stop, solveFirst);
  } catch (error) {
    if (error !== CHECKED) throw error;
  }
  const problem = root.get("problem")!.keyword(Object.keys(KINDS));
  const { about, keys } = KINDS[problem];
  const domain = keys.equation ? root.get("domain") : undefined;
  const isBox = !domain?.get("file") && !domain?.get("polygon");
  const operator = domain && operatorOf(root.get("equation"), isBox ? domain.entries("").map(([axis]) => axis) : []);
  const { name = "problem" } = options;
  const stated = isCcfull(content, name)
    ? readDocument(JSON.stringify(readCcfull(content, name).keys), name).root
    : root;
  const used = new Set([...readings.values()].flatMap(({ builtins = [] }) => builtins));
  return {
    problem,
    about,
    equation: operator
      ? { text: operator.text, tex: String.raw`${about.equation}, \qquad ${operator.tex}` }
      : { text: "", tex: about.equation },
    entries: entriesOf(stated, readings).filter(({ name }) => name !== "problem"),
    constants: Object.entries(physicalConstants).flatMap(([name, [value, unit]]) =>
      used.has(name) ? [{ name, value, unit }] : [],
    ),
    points: sweep?.count,
  };
}
