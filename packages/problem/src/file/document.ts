import { InputError, LimitError, quote, type InputPath } from "@kantor/base";
import {
  Composer,
  CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  type ParsedNode,
  type YAMLError,
} from "yaml";
import { fileLimits, plainText, type Content } from "../text/decode.ts";
import { FileValue, moved, type Data, type Readings } from "./value.ts";

export interface Document {
  readonly root: FileValue;
  /** Runs a step, and puts the file's name and the line of the value at fault before the message of any InputError. */
  locating<T>(step: () => T): T;
  /** Respells the keys of a field in place. */
  rename(field: FileValue, respell: (key: string) => string): void;
}

const QUOTE_IT =
  'Check the indentation. A formula that holds ": " or starts with a sign such as * needs double quotes around it.';
const MENDS: Partial<Record<YAMLError["code"], string>> = {
  BLOCK_AS_IMPLICIT_KEY: QUOTE_IT,
  MULTILINE_IMPLICIT_KEY: "Write each key as name, colon, space, value.",
  TAB_AS_INDENT: "Indent with spaces.",
  BAD_DQ_ESCAPE: "In a file's name write / between folders.",
  TAG_RESOLVE_FAILED: "Problem files use no tags; remove it.",
};

const TOO_DEEP = `Lists and keys nest deeper than the limit of ${fileLimits.nesting}.`;
const TOO_MANY = `The file holds more than the limit of ${fileLimits.values} values, aliases written out. Use a formula in i and j, or a table.`;

/** Reads YAML 1.2, of which JSON is a part. */
export function readDocument(content: Content, name: string, readings?: Readings): Document {
  const counter = new LineCounter();
  const offsets = new Map<Data, Map<string | number, number>>();
  const anchors = new Map<string, { data: Data; size: number; height: number }>();
  let root: Data = "";
  let [size, aliases, deepest] = [0, 0, 0];

  const lineOf = (offset: number): number => counter.linePos(offset).line;
  const place = (offset?: number): string => (offset === undefined ? name : `${name}:${lineOf(offset)}`);
  function fail(offset: number | undefined, message: string, Kind = InputError): never {
    throw new Kind(`${place(offset)}: ${message}`);
  }
  const pastLimit = (offset: number, message: string): never => fail(offset, message, LimitError);

  function locating<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw moved(error, `${place(offsetOf(error.path))}: ${error.message}`, error.path);
    }
  }

  function offsetOf(path: InputPath): number | undefined {
    let offset: number | undefined;
    let data: Data | undefined = root;
    for (const key of path) {
      if (data === undefined) break;
      offset = offsets.get(data)?.get(key) ?? offset;
      data = data instanceof Map ? data.get(String(key)) : Array.isArray(data) ? data[Number(key)] : undefined;
    }
    return offset;
  }

  function rename({ value: data }: FileValue, respell: (key: string) => string): void {
    if (!(data instanceof Map)) return;
    const [entries, starts] = [[...data], new Map(offsets.get(data))];
    data.clear();
    for (const [written, value] of entries) {
      const key = respell(written);
      if (data.has(key))
        fail(starts.get(written), `The key ${quote(key)} is given twice, in two spellings. Remove one.`);
      data.set(key, value);
      offsets.get(data)!.set(key, starts.get(written)!);
    }
  }

  /** The parser's tokens, with the limits applied while it reads. */
  function* tokens(text: string): Generator<CST.Token> {
    const parser = new Parser(counter.addNewLine);
    counter.addNewLine(0);
    let scalars = 0;
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > fileLimits.nesting + 2) pastLimit(parser.offset, TOO_DEEP);
      if (lexeme === CST.SCALAR && ++scalars > fileLimits.values) pastLimit(parser.offset, TOO_MANY);
    }
    yield* parser.end();
  }

  function convert(node: ParsedNode | null, depth: number): Data {
    if (!node) return "";
    const [offset] = node.range;
    const [sizeBefore, deepestBefore] = [size, deepest];
    const target = isAlias(node) ? anchors.get(node.source) : undefined;
    if (isAlias(node) && !target)
      fail(offset, `The alias *${node.source} has no complete anchor above it. ${QUOTE_IT}`);
    if (target && ++aliases > fileLimits.aliases)
      pastLimit(offset, `There are more aliases than the limit of ${fileLimits.aliases}. Name formulas under "let".`);
    if ((size += target?.size ?? 1) > fileLimits.values) pastLimit(offset, TOO_MANY);
    if ((deepest = depth + (target?.height ?? 0)) > fileLimits.nesting) pastLimit(offset, TOO_DEEP);
    const data = target?.data ?? (isScalar(node) ? node.source : collection(node, depth + 1));
    if (node.anchor) anchors.set(node.anchor, { data, size: size - sizeBefore, height: deepest - depth });
    deepest = Math.max(deepest, deepestBefore);
    return data;
  }

  function collection(node: ParsedNode, depth: number): Data {
    const starts = new Map<string | number, number>();
    const data: Data = isSeq(node) ? [] : new Map();
    if (isSeq<ParsedNode>(node) && Array.isArray(data)) {
      for (const item of node.items) starts.set(data.push(convert(item, depth)) - 1, item.range[0]);
    } else if (isMap<ParsedNode, ParsedNode | null>(node) && data instanceof Map) {
      for (const pair of node.items) {
        const [key, start] = [convert(pair.key, depth), (pair.key ?? node).range![0]];
        if (typeof key !== "string") fail(start, "A key must be a name, not a list or a set of keys.");
        const word = key.trim();
        const first = starts.get(word);
        if (first !== undefined)
          fail(start, `The key ${quote(word)} is given twice, first on line ${lineOf(first)}. Remove one.`);
        starts.set(word, start);
        data.set(word, convert(pair.value, depth));
      }
    }
    offsets.set(data, starts);
    return data;
  }

  const text = locating(() => plainText(content, fileLimits.problemBytes, "The problem file"));
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, resolveKnownTags: false });
  let isRead = false;
  for (const { contents, errors, warnings, range } of composer.compose(tokens(text))) {
    const [fault] = [...errors, ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
    if (fault) {
      const mend = /[“”„‘’]/.test(text.replace(/#.*/g, ""))
        ? 'Use plain quotes ("), not typographic ones.'
        : (MENDS[fault.code] ?? "Check the indentation, brackets, commas and quotes here and on the line above.");
      fail(fault.pos[0], `This is not valid YAML or JSON: ${fault.message.slice(0, 200)}. ${mend}`);
    }
    const data = convert(contents, 0);
    if (data === "") continue;
    if (isRead) fail(range[0], 'A second document starts here. Keep one problem in each file, and remove the "---".');
    [root, isRead] = [data, true];
  }
  // How a JSON file points an editor to its schema.
  if (root instanceof Map) root.delete("$schema");
  return { root: new FileValue(root, [], readings), locating, rename };
}
