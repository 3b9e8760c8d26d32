import temml from "temml";
import { short, type Entry, type Statement } from "../../statement/statement.ts";
import { escapeMarkup } from "../../text/markup.ts";

const MOST_ENTRIES = 100;

/** TeX as MathML, which browsers typeset without a script; the plain text if the TeX is beyond the converter. */
function mathHtml(tex: string, text: string, displayMode = false): string {
  try {
    const source = displayMode ? tex : `\\displaystyle ${tex}`;
    return temml.renderToString(source, { displayMode, throwOnError: true, trust: false });
  } catch (error) {
    if ((error as Error).name !== "ParseError") throw error;
    return `<code>${escapeMarkup(text || tex)}</code>`;
  }
}

/** The equation, and the formulas that it is made of. The values of `swept` names are not those of any one point. */
export function equationHtml({ equation, entries, constants }: Statement, swept: readonly string[]): string {
  const formulas = entries.filter(({ name }) => /^(let|equation)\./.test(name));
  const row = ({ name, symbol, tex, text, value }: Entry): string => {
    const left = `<td>${mathHtml(symbol, name)}</td>`;
    if (swept.includes(name.replace(/^let\./, "")))
      return `<tr>${left}<td colspan="2" class="aside">is swept</td></tr>`;
    const number = value === undefined || swept.length > 0 ? "" : ` <span class="aside">= ${short(value)}</span>`;
    return `<tr>${left}<td>=</td><td>${mathHtml(tex, text)}${number}</td></tr>`;
  };
  const rest = formulas.length - MOST_ENTRIES;
  const used = constants.map(({ name, value, unit }) => `${name} = ${short(value)} ${unit}`.trim()).join(", ");
  return [
    `<div class="wide">${mathHtml(equation.tex, equation.text, true)}</div>`,
    formulas.length > 0
      ? `<div class="wide"><table class="entries">${formulas.slice(0, MOST_ENTRIES).map(row).join("\n")}</table></div>`
      : "",
    rest > 0 ? `<p class="aside">The input below has ${rest} more formulas.</p>` : "",
    used ? `<p class="aside">Built-in constants: ${escapeMarkup(used)}.</p>` : "",
  ].join("\n");
}
