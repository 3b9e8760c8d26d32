import { InputError, LimitError } from "@kantor/base";

/** Sizes beyond which a formula is refused before any work is done. */
const [MAX_LENGTH, MAX_NESTING] = [10_000, 64];

/** The letters that mathjs accepts in a name: Latin, accented Latin and Greek. */
const LETTER = "A-Za-z_À-ÖØ-öø-ʯͰ-Ͽ";
export const NAME = `[${LETTER}][${LETTER}\\d]*`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)`;
/** Splits a formula as the parser does, so that "2e5x" holds the name x. */
export const TOKEN = String.raw`${NUMBER}(?:[eE][+-]?\d+)?|(${NAME})`;

const REPLACEMENTS: readonly (readonly [RegExp, string])[] = [
  [/[\u2212\u2010-\u2015]/g, "-"],
  [/\*\*/g, "^"],
  [/[×·⋅∙∗]/g, "*"],
  [/[÷∕⁄]/g, "/"],
  [/[≤⩽]/g, "<="],
  [/[≥⩾]/g, ">="],
  [/≠/g, "!="],
  [/∞/g, " inf "],
  [/π/g, " pi "],
  [/√\s*\(/g, " sqrt("],
  [/\s+/g, " "],
  [new RegExp(String.raw`(?<![${LETTER}\d.])(${NUMBER})[dD](?=[+-]?\d)`, "g"), "$1e"],
];

const MENDS: readonly (readonly [RegExp, string])[] = [
  [/√/, "Write sqrt(x)."],
  [/\|/, 'Write abs(x) for |x|, and "or" between conditions.'],
  [/&/, 'Write "and" between conditions.'],
  [/%/, "Write mod(a, b) for a remainder, and / 100 for per cent."],
  [/[[\]{}]/, "Group with round parentheses."],
  [/\\/, "Write the formula without LaTeX commands, as in sqrt(x) / 2."],
  [/°/, "Angles are in radians: write 30 * pi / 180."],
  [/["'“”‘’„]/, "A formula holds no text; to quote a whole formula, use plain double quotes."],
];

/** One spelling for letters that look alike, such as µ and μ or 𝑥 and x; invisible characters go. */
export const plainLetters = (text: string): string => text.replace(/\p{Cf}/gu, "").normalize("NFKC");

/** Rewrites what is pasted from papers, Fortran and Python in mathjs syntax, and refuses what has no such meaning. */
export function plainFormula(text: string): string {
  if (text.length > MAX_LENGTH) {
    throw new LimitError(`It has ${text.length} characters; the limit is ${MAX_LENGTH}. Name its parts under "let".`);
  }
  const grouped = text
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹ⁿⁱ]+/g, "^($&)")
    .replace(/(\d*)([¼-¾⅐-⅞])/g, (_, whole, fraction) => `(${whole || 0} + ${fraction})`);
  const plain = REPLACEMENTS.reduce((result, [from, to]) => result.replace(from, to), plainLetters(grouped)).trim();
  const [stray] = new RegExp(String.raw`[^${LETTER}\d .,+\-*/^()<>=!?:]`, "u").exec(plain) ?? [];
  if (stray) {
    const code = stray.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    const mend =
      MENDS.find(([pattern]) => pattern.test(stray))?.[1] ??
      "Retype that part in Latin or Greek letters and plain signs.";
    throw new InputError(`The character ${stray} (U+${code}) is not allowed in a formula. ${mend}`);
  }
  let depth = 0;
  for (const character of plain) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth < 0) break;
    if (depth > MAX_NESTING) {
      throw new LimitError(`Its parentheses nest deeper than the limit of ${MAX_NESTING}. Name its parts under "let".`);
    }
  }
  if (depth !== 0) {
    throw new InputError(
      "Its parentheses do not match. Inside [ ] or { }, a formula that has a comma needs quotes around it.",
    );
  }
  const [spaced] = /(?<![\w.])\d+ \d+/.exec(plain) ?? [];
  if (spaced)
    throw new InputError(`Two numbers stand side by side in "${spaced}". Join them, or put * or a comma between them.`);
  return plain;
}
