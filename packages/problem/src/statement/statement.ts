import { withProgress } from "@kantor/base";
import { physicalConstants, texName, texText, typeset, type Typeset } from "@kantor/formula";
import type { FileValue, Readings } from "../file/value.ts";
import { openProblem } from "../problem.ts";
import type { About } from "../registry/kind.ts";
import type { ProblemOptions } from "../registry/solve.ts";
import type { Content } from "../text/decode.ts";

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

function symbolOf({ path, name }: FileValue): string {
  const [top, key, ...indices] = path;
  if (top === "let" && indices.length === 0) return texName(String(key));
  const letter = top === "equation" && indices.every((k) => typeof k === "number") && SYMBOLS.get(String(key));
  if (!letter) return texText(name);
  return indices.length > 0 ? `${letter}_{${indices.map((k) => Number(k) + 1).join(",")}}` : letter;
}

function entriesOf(field: FileValue, readings: Readings): Entry[] {
  if (typeof field.value !== "string") return field.children.flatMap((entry) => entriesOf(entry, readings));
  const formula = readings.get(field.name);
  const written = formula?.written?.();
  const shown = written ? typeset(written) : { text: field.value, tex: texText(field.value) };
  const [real, imaginary] = formula?.value ?? [];
  const isConstant = real?.variables === 0 && imaginary?.variables === 0 && imaginary.value === 0;
  const value = isConstant && Number.isFinite(real.value) && Number(shown.text) !== real.value ? real.value : undefined;
  return [{ name: field.name, symbol: symbolOf(field), ...shown, value }];
}

function operatorOf(equation: FileValue | undefined, axes: readonly string[]): Typeset {
  const [w, g, V, Q] = ["weight", "stiffness", "potential", "coupling"].map((key) => equation?.optional(key));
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
  const { kind, sweep, stated, solveFirst } = openProblem(content, options, readings);
  const stop = (): never => {
    throw CHECKED;
  };
  try {
    withProgress(stop, solveFirst);
  } catch (error) {
    if (error !== CHECKED) throw error;
  }
  const [{ name: problem, about, keys }, root] = [kind, stated()];
  const domain = keys.equation ? root.optional("domain") : undefined;
  const isBox = !domain?.optional("file") && !domain?.optional("polygon");
  const operator = domain && operatorOf(root.optional("equation"), isBox ? domain.entries().map(([axis]) => axis) : []);
  const used = new Set([...readings.values()].flatMap(({ builtins = [] }) => builtins));
  return {
    problem,
    about,
    equation: operator
      ? { text: operator.text, tex: String.raw`${about.equation}, \qquad ${operator.tex}` }
      : { text: "", tex: about.equation },
    entries: entriesOf(root, readings).filter(({ name }) => name !== "problem"),
    constants: Object.entries(physicalConstants).flatMap(([name, [value, unit]]) =>
      used.has(name) ? [{ name, value, unit }] : [],
    ),
    points: sweep?.count,
  };
}

const MOST_LINES = 200;

/** A value as a statement shows it, without the digits of round-off. */
export const short = (value: number): number => Number(value.toPrecision(12));

/** What `kantor check` prints. */
export function formatStatement({ about, equation, entries, constants, points }: Statement, name: string): string {
  const shown = entries.slice(0, MOST_LINES);
  const width = Math.min(40, Math.max(0, ...[...shown, ...constants].map((entry) => entry.name.length)));
  const line = (left: string, right: string): string => `  ${left.padEnd(width)}  ${right}`.trimEnd();
  return [
    `${name} is valid: ${about.title}${points ? `, swept over ${points} points, of which this is the first` : ""}.`,
    ...(equation.text ? ["", `  ${equation.text}`] : []),
    "",
    ...shown.map(({ name, text, value }) => line(name, value === undefined ? text : `${text} = ${short(value)}`)),
    ...(entries.length > shown.length ? [`  and ${entries.length - shown.length} more values`] : []),
    ...(constants.length > 0 ? ["", "Built-in constants:"] : []),
    ...constants.map(({ name, value, unit }) => line(name, `${short(value)} ${unit}`)),
    "",
  ].join("\n");
}
