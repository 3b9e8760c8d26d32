import { InputError, quote } from "@kantor/base";

/** One value as it is written. */
export interface Item {
  readonly text: string;
  readonly line: number;
}

/** Fortran's reals: the exponent's letter may be E, D or Q, or be left out before a sign. */
export function fortranReal(text: string): number | undefined {
  const [, mantissa, exponent = "0"] =
    /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[edq]|(?=[+-]))([+-]?\d+))?$/i.exec(text) ?? [];
  return mantissa === undefined ? undefined : Number(`${mantissa}e${exponent}`);
}

export const isFortranInteger = (text: string): boolean => /^[+-]?\d+$/.test(text);

/** Reads records as Fortran's `READ (unit, *)` does, but refuses the forms that leave a variable as it was. */
export class ListReader {
  private readonly lines: string[];
  private readonly name: string;
  private linesRead = 0;

  constructor(text: string, name: string) {
    this.lines = text.replace(/[\u2212\u2010-\u2015]/g, "-").split("\n");
    this.name = name;
  }

  fail(line: number, message: string): never {
    throw new InputError(`${this.name}:${line}: ${message}`);
  }

  /** One item for each of the fields, and the first word of the rest of their last line, which Fortran drops. */
  record(fields: readonly string[], describe: (field: number) => string): { items: Item[]; dropped?: string } {
    const items: Item[] = [];
    const refuse = (line: number, cause: string): never => this.fail(line, `${describe(items.length)} ${cause}`);
    let awaitsValue = true;
    while (this.linesRead < this.lines.length) {
      const line = ++this.linesRead;
      for (const [word] of this.lines[line - 1].matchAll(/[,/]|[!#].*|[^\s,/!#]+/g)) {
        if (items.length === fields.length) {
          if (word !== ",") return { items, dropped: word };
        } else if (word === "/")
          refuse(line, 'is cut off by "/", which leaves CCFULL with an arbitrary value. Write the number.');
        else if (word === ",") {
          if (awaitsValue)
            refuse(
              line,
              "is empty, which leaves CCFULL with an arbitrary value. Write the number, or remove the comma.",
            );
          awaitsValue = true;
        } else {
          const [, repeats = "1", text] = /^(?:(\d+)\*)?(.*)$/s.exec(word)!;
          if (text === "" || Number(repeats) === 0)
            refuse(line, `is ${quote(word)}, which repeats nothing. Write the numbers out.`);
          if (fortranReal(text) === undefined)
            refuse(line, `must be a number, but it is ${quote(word)}. ${mend(word, items.length)}`);
          for (let k = Number(repeats); k > 0; k--)
            if (items.length < fields.length) items.push({ text, line });
            else return { items, dropped: text };
          awaitsValue = false;
        }
      }
      if (items.length === fields.length) return { items };
    }
    const last = this.lines.findLastIndex((line) => line.trim() !== "") + 1;
    return refuse(Math.max(1, last), "is missing: the file ends. All nine records must be there, the unused ones too.");
  }
}

function mend(word: string, before: number): string {
  if (word.includes(";")) return "Separate numbers by commas or blanks, and write decimals with a point.";
  if (/^["']/.test(word)) return "Remove the quotes.";
  if (before === 0) return "Titles and notes may stand only after a record's last number, or below the ninth record.";
  return "The record may be a number short: it runs on until it is full.";
}
