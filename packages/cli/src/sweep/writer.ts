import { randomBytes } from "node:crypto";
import type { SweepPoint } from "@kantor/problem";
import * as fs from "node:fs";
import { join } from "node:path";
import { attempt } from "../files.ts";
import { headerLine, pointLine } from "./format.ts";
import type { Inputs } from "./job.ts";

const FLUSH_MILLISECONDS = 1000;

/** A name that no other run takes, and that sorts by time. */
export const uniqueName = (): string =>
  `${new Date().toISOString().replace(/[-:.]/g, "")}-${randomBytes(4).toString("hex")}`;

/**
 * Appends points to a new file of its own, made when the first one comes. As no two runs share a file, none needs a lock,
 * on a network disk either, and nothing is ever written after a torn line.
 */
export class PointWriter {
  private descriptor?: number;
  private flushed = performance.now();

  constructor(
    private readonly folder: string,
    private readonly inputs: Inputs,
    private readonly suffix = "",
  ) {}

  save(point: SweepPoint): void {
    this.guarded(() => {
      if (this.descriptor === undefined) {
        fs.mkdirSync(this.folder, { recursive: true });
        this.descriptor = fs.openSync(join(this.folder, `${uniqueName()}${this.suffix}.jsonl`), "ax");
        fs.appendFileSync(this.descriptor, headerLine(this.inputs));
      }
      fs.appendFileSync(this.descriptor, pointLine(point));
      // A written line outlives the process; flushing is for a crash of the machine, and too slow for every small point.
      if (performance.now() - this.flushed < FLUSH_MILLISECONDS) return;
      fs.fsyncSync(this.descriptor);
      this.flushed = performance.now();
    });
  }

  close(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.guarded(() => {
      fs.fsyncSync(descriptor);
      fs.closeSync(descriptor);
    });
  }

  private guarded(step: () => void): void {
    attempt(`save the sweep in ${this.folder}`, step, " The same command then goes on from the points saved so far.");
  }
}
