import { lacksMemory, type Sweep, type SweepPoint } from "@kantor/problem";
import * as fs from "node:fs";
import { join } from "node:path";
import { attempt } from "../files.ts";
import { say } from "../terminal.ts";
import { changesSince, parsePoint } from "./format.ts";
import type { Inputs } from "./job.ts";

/** Whether a later run has no reason to try the point again. */
export const isSettled = (point: SweepPoint): boolean => !point.failure && !lacksMemory(point);

/** The lines from a byte on, each with the byte after it. The last has no such end if its line break is missing. */
function* linesOf(descriptor: number, from: number): Generator<{ text: string; end?: number }> {
  let pieces: Buffer[] = [];
  for (let position = from; ;) {
    const buffer = Buffer.allocUnsafe(1 << 16);
    let rest = buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, position));
    if (rest.length === 0) break;
    position += rest.length;
    for (let at; (at = rest.indexOf("\n")) >= 0; pieces = []) {
      const text = Buffer.concat([...pieces, rest.subarray(0, at)]).toString();
      rest = rest.subarray(at + 1);
      yield { text: text.trim(), end: position - rest.length };
    }
    pieces.push(rest);
  }
  yield { text: Buffer.concat(pieces).toString().trim() };
}

export const namesIn = (folder: string): string[] =>
  attempt(`read the saved sweep in ${folder}`, () => (fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []));

/** Reads, from the files in a folder, the points that were solved from the same inputs. It changes no file. */
export class PointReader {
  /** How the newest file from other inputs differs. */
  changes?: readonly string[];
  private readonly files = new Map<string, { offset: number; state: "unknown" | "ours" | "foreign" }>();

  constructor(
    private readonly folder: string,
    private readonly inputs: Inputs,
    private readonly sweep: Sweep,
  ) {}

  /** Whether a file has been read and holds points of this sweep. */
  owns(name: string): boolean {
    return this.files.get(name)?.state === "ours";
  }

  /** Hands over the points that have been added since the last call. */
  read(take: (point: SweepPoint) => void): void {
    for (const name of namesIn(this.folder).filter((name) => /^[^.].*\.jsonl$/.test(name))) {
      if (!this.files.has(name)) this.files.set(name, { offset: 0, state: "unknown" });
      if (this.files.get(name)!.state === "foreign") continue;
      attempt(`read ${join(this.folder, name)}`, () => {
        try {
          this.readFile(name, take);
        } catch (error) {
          // Another run has merged it into a new file.
          if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
        }
      });
    }
  }

  private readFile(name: string, take: (point: SweepPoint) => void): void {
    const [path, file] = [join(this.folder, name), this.files.get(name)!];
    if (!fs.statSync(path).isFile()) return;
    const descriptor = fs.openSync(path, "r");
    let damaged = 0;
    try {
      for (const { text, end } of linesOf(descriptor, file.offset)) {
        // A line without its break is torn or still being written. That is no damage, and it is read again next time.
        file.offset = end ?? file.offset;
        if (text === "") continue;
        if (file.state === "ours") {
          const point = parsePoint(text, this.sweep);
          if (point) take(point);
          else if (end) damaged++;
          continue;
        }
        const changes = changesSince(text, this.inputs, path);
        if (!end) return;
        if (!changes) say(`Note: ${path} does not start with the header of a saved sweep in UTF-8, so it is not used.`);
        else if (changes.length > 0) this.changes = changes;
        file.state = changes?.length === 0 ? "ours" : "foreign";
        if (file.state === "foreign") return;
      }
    } finally {
      fs.closeSync(descriptor);
    }
    if (damaged > 0) say(`Note: ${path} is damaged. Lines left out: ${damaged}.`);
  }
}
