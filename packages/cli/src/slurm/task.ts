import { InputError } from "@kantor/base";
import * as fs from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { attempt } from "../files.ts";
import { openJob } from "../sweep/job.ts";
import type { Work } from "../sweep/pool.ts";
import { solveOnThreads } from "../sweep/threads.ts";
import { PointWriter } from "../sweep/writer.ts";

/** Marks the files of points that tasks write, until they are merged. */
export const TASK_SUFFIX = "-task";

/** The same for every job: the paths reach it as arguments. */
const SCRIPT = `#!/bin/sh
exec "$1" "$2" task "$SLURM_ARRAY_TASK_ID" >>"$SLURM_ARRAY_TASK_ID.log" 2>&1
`;

/** What the tasks of one array are to do. It holds a copy of the inputs, so editing them later changes nothing. */
interface ArrayJob extends Pick<Work, "job" | "threads" | "memory"> {
  /** The points of each task. */
  readonly shares: readonly (readonly number[])[];
}

/** Makes the folder in which an array runs, inside that of the saved points. Returns the script and its arguments. */
export function writeArrayJob(folder: string, order: ArrayJob): string[] {
  return attempt(`write ${folder}`, () => {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, "order"), serialize(order), { flush: true });
    fs.writeFileSync(join(folder, "task.sh"), SCRIPT);
    return [join(folder, "task.sh"), process.execPath, fs.realpathSync(process.argv[1])];
  });
}

/** `kantor task`: one task of an array, started in that folder. */
export async function runTask(task: number): Promise<void> {
  const order = attempt("read the order of a Slurm task", () => fs.readFileSync("order"));
  const { job, shares, threads, memory }: ArrayJob = deserialize(order);
  if (!shares[task]) throw new InputError(`The array has no task ${task}.`);
  const writer = new PointWriter("..", job.inputs, TASK_SUFFIX);
  const sweep = await openJob(job);
  await solveOnThreads({ job, sweep, indices: shares[task], threads, memory, take: (point) => writer.save(point) });
  writer.close();
}
