import { isMap, isScalar, parseDocument } from "yaml";
import type { Editor } from "./editor.ts";
import { make } from "./elements.ts";

interface Parameter {
  readonly name: string;
  readonly value: number;
  readonly from: number;
  readonly to: number;
}

const MOST_SLIDERS = 12;
/** Longer texts would make typing lag. */
const LONGEST_TEXT = 30_000;

/** The entries of `let` that are plain numbers and are not swept, with their places in the text. */
function parametersOf(text: string): Parameter[] {
  if (text.length > LONGEST_TEXT) return [];
  const document = parseDocument(text);
  const entries = document.get("let", true);
  if (!isMap(entries)) return [];
  const found = entries.items.flatMap(({ key, value: node }) => {
    if (!isScalar(key) || !isScalar(node) || !Number.isFinite(node.value)) return [];
    const [name, [from, to]] = [String(key.value), node.range!];
    return document.hasIn(["sweep", name]) ? [] : [{ name, value: node.value as number, from, to }];
  });
  return found.slice(0, MOST_SLIDERS);
}

/** From 0 to twice the value. What looks like a count or a quantum number moves by whole steps. */
function rangeOf({ name, value }: Parameter): { min: string; max: string; step: string } {
  const isWhole = Number.isInteger(value) && /^([lmnN]|count|channels|cells|degree)$/.test(name);
  const reach = isWhole ? Math.max(5, 2 * Math.abs(value)) : 2 * Math.abs(value) || 1;
  const step = isWhole ? 1 : Number(`1e${Math.floor(Math.log10(reach / 50))}`);
  const end = Number((Math.ceil(reach / step) * step).toPrecision(6));
  const [min, max] = [value < 0 || (value === 0 && !isWhole) ? -end : 0, value < 0 ? 0 : end];
  return { min: String(min), max: String(max), step: String(step) };
}

/** Sliders that rewrite the numbers in the editor, so that the text always states what is shown. Returns their refresher. */
export function createSliders(parent: HTMLElement, editor: Editor): () => void {
  let isSliding = false;
  function row(parameter: Parameter, index: number): HTMLElement[] {
    const { name, value } = parameter;
    const output = make("output", {}, String(value));
    const input = make("input", { type: "range", id: `let-${index}`, ...rangeOf(parameter), value: String(value) });
    input.oninput = () => {
      const { from, to } = parametersOf(editor.text)[index];
      output.value = String(Number(input.valueAsNumber.toPrecision(6)));
      isSliding = true;
      editor.replace(from, to, output.value);
      isSliding = false;
    };
    return [make("label", { htmlFor: input.id }, name), input, output];
  }
  return () => void (isSliding || parent.replaceChildren(...parametersOf(editor.text).flatMap(row)));
}
