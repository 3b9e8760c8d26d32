import { InputError, LimitError, quote } from "@kantor/base";

const MOST_BYTES = 400 * 2 ** 20;
const LINE_FEED = 10;
const RETURN = 13;

/** The bytes of a file, with text in UTF-8 and without a byte-order mark. */
function plainBytes(source: Uint8Array | string): Uint8Array {
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) {
    throw new InputError("readGmsh takes the contents of a .msh file, as a Uint8Array or a string.");
  }
  if (source.length > MOST_BYTES)
    throw new LimitError(`The Gmsh file is larger than the limit of ${MOST_BYTES / 2 ** 20} MiB. Use a coarser mesh.`);
  if (typeof source === "string") return plainBytes(new TextEncoder().encode(source));
  const [first, second, third] = source;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return plainBytes(new TextDecoder("utf-16le").decode(source));
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return plainBytes(new TextDecoder("utf-16be").decode(source));
  return first === 0xef && second === 0xbb && third === 0xbf ? source.subarray(3) : source;
}

/** Reads the lines and numbers of a Gmsh file, whose numbers may be text or binary. */
export class Reader {
  /** The layout of binary numbers, once the header has given one. */
  layout?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  /** The byte at which the last item began. */
  mark = 0;
  private at = 0;
  private inRow = false;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** One character for each byte. */
  private readonly text: string;

  constructor(source: Uint8Array | string) {
    this.bytes = plainBytes(source);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.text = new TextDecoder("latin1").decode(this.bytes);
  }

  /** A place in the file as messages give it. */
  place(mark = this.mark): string {
    if (this.layout) return `byte ${mark}`;
    let line = 1;
    for (let at = 0; at < mark; at++) if (this.endsLine(at) && !this.text.startsWith("\r\n", at)) line++;
    return `line ${line}`;
  }

  fail(reason: string, mark = this.mark): never {
    throw new InputError(`In the Gmsh file, at ${this.place(mark)}: ${reason}`);
  }

  /** The next line that is not blank, trimmed; empty at the end of the file. */
  line(): string {
    this.skipSpace();
    while (this.at < this.bytes.length && !this.endsLine(this.at)) this.at++;
    const line = this.bytes.subarray(this.mark, this.at);
    this.at += this.text.startsWith("\r\n", this.at) ? 2 : 1;
    const decoded = new TextDecoder().decode(line);
    return (decoded.includes("\ufffd") ? new TextDecoder("latin1").decode(line) : decoded).trim();
  }

  /** Moves to the start of `word`, and says whether there is one. */
  seek(word: string): boolean {
    const found = this.text.indexOf(word, this.at);
    if (found >= 0) this.at = found;
    return found >= 0;
  }

  /** Reads one record. As text it must fill exactly one line, so that a missing or extra number is caught where it is. */
  row(read: (mark: number) => void): void {
    if (this.layout) return read(this.at);
    this.skipSpace();
    this.inRow = true;
    read(this.at);
    const extra = this.word();
    if (extra !== "") this.fail(`the line should end before ${quote(extra)}. Check it, and the counts above it.`);
    this.inRow = false;
  }

  /** A C int. */
  integer(what: string): number {
    return this.layout
      ? this.view.getInt32(this.advance(4, what), this.layout.littleEndian)
      : this.parse(what, Number.isSafeInteger);
  }

  /** A C size_t. */
  size(what: string): number {
    if (!this.layout) return this.parse(what, (value) => Number.isSafeInteger(value) && value >= 0);
    const { sizeBytes, littleEndian } = this.layout;
    const at = this.advance(sizeBytes, what);
    return sizeBytes === 4 ? this.view.getUint32(at, littleEndian) : Number(this.view.getBigUint64(at, littleEndian));
  }

  /** A C double, which may be infinite. */
  real(what: string): number {
    return this.layout
      ? this.view.getFloat64(this.advance(8, what), this.layout.littleEndian)
      : this.parse(what, (value) => !Number.isNaN(value));
  }

  private advance(length: number, what: string): number {
    this.mark = this.at;
    if ((this.at += length) > this.bytes.length)
      this.fail(`the file ends where ${what} should be. It is cut short or damaged; save it again.`);
    return this.mark;
  }

  private parse(what: string, accept: (value: number) => boolean): number {
    const word = this.word();
    const isPlain = /^[-+.\d][-+.\deE]*$/.test(word);
    const isFortran = !isPlain && /^[-+.\d]+[dD][-+]?\d+$/.test(word);
    const value = isPlain ? Number(word) : isFortran ? Number(word.replace(/d/i, "e")) : NaN;
    if (accept(value)) return value;
    if (this.mark >= this.bytes.length)
      this.fail(`the file ends where ${what} should be. It is cut short; save it again.`);
    if (word === "") this.fail(`the line ends where ${what} should be.`);
    const mismatch = `expected ${what}, but found ${quote(word)}.`;
    if (word.startsWith("$")) this.fail(`${mismatch} The section holds fewer entries than it declares.`);
    this.fail(word.includes(",") ? `${mismatch} Use decimal points, and spaces between numbers.` : mismatch);
  }

  private word(): string {
    this.skipSpace();
    while (this.bytes[this.at] > 32) this.at++;
    return this.text.slice(this.mark, this.at);
  }

  private skipSpace(): void {
    while (this.bytes[this.at] <= 32 && !(this.inRow && this.endsLine(this.at))) this.at++;
    this.mark = Math.min(this.at, this.bytes.length);
  }

  private endsLine(at: number): boolean {
    return this.bytes[at] === LINE_FEED || this.bytes[at] === RETURN;
  }
}

/** Counts come from the file, so nothing is allocated from them: reading stops at the file's end. */
export function repeat(count: number, read: () => unknown): void {
  for (let i = 0; i < count; i++) read();
}

export function list(count: number, read: () => number): number[] {
  const values: number[] = [];
  repeat(count, () => values.push(read()));
  return values;
}

/** A count that is a line of text even in a binary file. */
export function countLine(reader: Reader, what: string): number {
  const line = reader.line();
  return /^\+?\d+$/.test(line)
    ? Number(line)
    : reader.fail(`expected the number of ${what}, but found ${quote(line)}.`);
}
