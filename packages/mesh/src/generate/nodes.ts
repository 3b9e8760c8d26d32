import { Argument, InputError, quote, range, sum, wholeNumber } from "@kantor/base";
import { checkCellCount } from "../mesh.ts";
import { referenceCell } from "../reference.ts";

const LINE = referenceCell("cube", 1);

/** The ends of `cells` cells from `from` to `to`, each `growth` times as long as the one before it. */
export function spacedNodes(from: number, to: number, cells: number, growth = 1): number[] {
  checkCellCount(LINE, wholeNumber(cells, "The number of cells", 1, Infinity, ["cells"]));
  if (!(Number.isFinite(from) && Number.isFinite(to) && from < to)) {
    throw new InputError(`A mesh runs from a finite number to a greater one, but this one runs from ${from} to ${to}.`);
  }
  new Argument(growth, ["growth"]).positive();
  // Nodes are measured from the fine end, where they need their digits.
  const rate = Math.abs(Math.log(growth));
  const distance = (i: number): number =>
    rate === 0
      ? ((to - from) * i) / cells
      : ((to - from) * Math.exp((i - cells) * rate) * Math.expm1(-i * rate)) / Math.expm1(-cells * rate);
  const nodes = range(cells + 1).map((i) => (growth < 1 ? to - distance(cells - i) : from + distance(i)));
  [nodes[0], nodes[cells]] = [from, to];
  const collapsed = nodes.findIndex((x, i) => i > 0 && !(x > nodes[i - 1]));
  if (collapsed < 0) return nodes;
  throw new InputError(
    `The cells near ${nodes[collapsed]} are too short for double precision. Use fewer cells or milder grading.`,
  );
}

/** Nodes and counts in turn. Brackets hold a count unless they touch a name or an operator claims them. */
function splitNotation(notation: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (let at = 0, open = 0; at < notation.length; at++) {
    if (notation[at] === "(" && depth++ === 0) open = at;
    if (notation[at] !== ")" || --depth !== 0) continue;
    const before = notation.slice(start, open);
    const after = notation.slice(at + 1, at + 40);
    const operand = /^$|[-+*/^]$/.test(before.trim().slice(-1)) || /^\s*[*/^]/.test(after);
    const argument = /[a-z]\w*$/i.test(before.slice(-40)) && !Number.isFinite(Number(before));
    if (operand || argument) continue;
    parts.push(before, notation.slice(open + 1, at));
    start = at + 1;
  }
  return [...parts, notation.slice(start)].map((part) => part.trim());
}

const plainNumber = (text: string): number => (/^[-+.\d][-+.\de]*$/i.test(text) ? Number(text) : NaN);

/**
 * The nodes of a notation such as `"0 (10) 1 (5) 4"`: ten equal cells on [0, 1], then five on [1, 4].
 * With `evaluate`, nodes and counts may be formulas, as in `"0 (2 n) sqrt(2)"`.
 */
export function gridNodes(notation: string, evaluate: (text: string) => number = plainNumber): number[] {
  const fail = (reason: string): never => {
    const mend = 'Write increasing nodes with counts of cells between them, as in "0 (10) 1 (5) 4".';
    throw new InputError(`In the grid ${quote(String(notation))}, ${reason}. ${mend}`);
  };
  const parts = typeof notation === "string" ? splitNotation(notation) : [];
  if (parts.length < 3) fail("there is no count in brackets between two nodes");
  const numbers = parts.map((text, i) => {
    if (text === "") fail(i % 2 ? "a pair of brackets is empty" : "a node is missing");
    const value = evaluate(text);
    if (i % 2 && !(Number.isInteger(value) && value > 0)) fail(`the count "${text}" is not a positive whole number`);
    return Number.isFinite(value) ? value : fail(`the node "${text}" is not a finite number`);
  });
  checkCellCount(LINE, sum(numbers.filter((_, i) => i % 2)));
  const nodes = [numbers[0]];
  for (let i = 1; i < numbers.length; i += 2) {
    if (numbers[i + 1] <= numbers[i - 1]) fail(`the node ${parts[i + 1]} does not lie beyond ${parts[i - 1]}`);
    for (const node of spacedNodes(numbers[i - 1], numbers[i + 1], numbers[i]).slice(1)) nodes.push(node);
  }
  return nodes;
}
