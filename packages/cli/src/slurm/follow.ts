import { InputError, range } from "@kantor/base";
import { failedPoint, gatherPoints, type SweepPoint } from "@kantor/problem";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { attempt, readText, realPath } from "../files.ts";
import type { RunOptions } from "../options.ts";
import { digest, type Job } from "../sweep/job.ts";
import type { Work } from "../sweep/pool.ts";
import { namesIn, type PointReader } from "../sweep/reader.ts";
import { ifShort } from "../sweep/threads.ts";
import { PointWriter, uniqueName } from "../sweep/writer.ts";
import { say, type ProgressBar } from "../terminal.ts";
import { largestArray, queuedTasks, submitArray } from "./commands.ts";
import { TASK_SUFFIX, writeArrayJob } from "./task.ts";

const DEFAULT_TASKS = 100;
/** Arrays in a row that may bring no point. */
const MOST_RETRIES = 3;
/** How long the controller may fail to answer. */
const TIMEOUT_MILLISECONDS = 600_000;
/** The pause between two questions to it, in milliseconds, and the fraction of the time so far that is added. */
const [SHORTEST_POLL, LONGEST_POLL, POLL_GROWTH] = [1000, 30_000, 1 / 20];

interface ClusterRun extends Pick<Work, "job" | "sweep" | "take"> {
  readonly folder: string;
  readonly reader: PointReader;
  readonly options: RunOptions;
  readonly points: ReadonlyMap<number, SweepPoint>;
  readonly progress: ProgressBar;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The same for the same sweep, so that a later run finds the tasks in the queue. */
export const jobName = (folder: string, { inputs }: Job): string =>
  `kantor-${digest(JSON.stringify([realPath(folder), { ...inputs, set: Object.entries(inputs.set).sort() }])).slice(0, 12)}`;

/** Refuses, if a moment's work shows it, an input that is wrong at every point: a typing error should not wait in the queue. */
function checkInput({ sweep, options }: ClusterRun): void {
  ifShort(() => {
    const refused = [];
    for (let index = 0; index < sweep.count; index++) {
      refused.push(sweep.solve(index, options.memory));
      if (refused[index].failure !== "input") return;
    }
    gatherPoints(refused);
  });
}

/** Takes points as they come until no task is left. The longer that lasts, the less often the controller is asked. */
async function follow({ reader, progress, take }: ClusterRun, name: string): Promise<void> {
  const start = performance.now();
  for (let answered = start; ;) {
    const tasks = await queuedTasks(name).catch((error: unknown) => {
      if (performance.now() - answered > TIMEOUT_MILLISECONDS) throw error;
    });
    reader.read(take);
    if (tasks?.length === 0) return;
    if (tasks) answered = performance.now();
    const waiting = tasks?.filter(({ state }) => state === "PENDING") ?? [];
    progress.status = tasks
      ? `${tasks.length - waiting.length} running${waiting[0] ? `, ${waiting.length} waiting (${waiting[0].reason})` : ""}`
      : "Slurm does not answer";
    await setTimeout(Math.min(LONGEST_POLL, SHORTEST_POLL + (performance.now() - start) * POLL_GROWTH));
  }
}

function lastLine(path: string): string {
  const text = fs.existsSync(path) ? readText(path).trim() : "";
  return text && ` The log ${path} ends: ${text.split("\n").at(-1)!.slice(0, 300)}`;
}

/** Puts the tasks' many files into one. They are removed only when that is on disk, and the logs only if no point was lost. */
async function merge({ job, folder, reader, points, take }: ClusterRun, name: string, isWhole: boolean): Promise<void> {
  const names = namesIn(folder);
  // Another run of the same command may have submitted tasks since.
  if ((await queuedTasks(name)).length > 0) return;
  reader.read(take);
  const parts = names.filter((entry) => entry.endsWith(`${TASK_SUFFIX}.jsonl`) && reader.owns(entry));
  const writer = new PointWriter(folder, job.inputs);
  const solved = [...points.values()].filter(({ failure }) => !failure).sort((a, b) => a.index - b.index);
  if (parts.length > 0) solved.forEach((point) => writer.save(point));
  writer.close();
  for (const entry of [...parts, ...names.filter((entry) => isWhole && entry.startsWith(`${name}-`))])
    attempt(`remove ${entry}`, () => fs.rmSync(join(folder, entry), { recursive: true, force: true }));
}

/** Submits the missing points as a job array, and again what lost tasks leave undone. */
export async function solveOnSlurm(run: ClusterRun): Promise<void> {
  const { job, sweep, folder, options, points } = run;
  const name = jobName(folder, job);
  if (points.size === 0) checkInput(run);
  const most = Math.min(options.tasks ?? DEFAULT_TASKS, await largestArray());
  if ((await queuedTasks(name)).length > 0) {
    say(`Following the tasks of ${name}, which are in the queue already.`);
    await follow(run, name);
  }
  run.reader.read(run.take);
  const missing = (): number[] => range(sweep.count).filter((k) => !points.has(k));
  const logs = new Map<number, string>();
  // A point at which a task died goes to the back, where it holds up no others.
  const crashes = new Uint32Array(sweep.count);
  for (let retries = 0; points.size < sweep.count && retries < MOST_RETRIES;) {
    const indices = missing().sort((a, b) => crashes[a] - crashes[b]);
    const shares = Array.from({ length: Math.min(most, indices.length) }, (): number[] => []);
    indices.forEach((index, k) => shares[k % shares.length].push(index));
    const home = join(realPath(folder), `${name}-${uniqueName()}`);
    const command = writeArrayJob(home, { job, shares, threads: options.threads ?? 1, memory: options.memory });
    const id = await submitArray({ name, tasks: shares.length, folder: home, command }, options).catch((error) => {
      if (error instanceof InputError) fs.rmSync(home, { recursive: true });
      throw error;
    });
    say(
      `${logs.size > 0 ? "Tasks were lost. " : ""}Submitted job ${id} (${name}): ${counted(indices.length, "point")} in ${counted(shares.length, "task")}.`,
    );
    await follow(run, name);
    shares.forEach((share, task) => {
      const undone = share.filter((index) => !points.has(index));
      if (undone.length > 0) crashes[undone[0]]++;
      undone.forEach((index) => logs.set(index, join(home, `${task}.log`)));
    });
    retries = indices.some((index) => points.has(index)) ? 0 : retries + 1;
  }
  const lost = missing();
  for (const index of lost) {
    const reason = `Its Slurm task was lost ${MOST_RETRIES} times in a row. Allow more --time or --memory, and check that the nodes reach Node, Kantor and ${folder}.`;
    run.take(failedPoint(index, sweep.at(index), "solve", reason + lastLine(logs.get(index)!)));
  }
  await merge(run, name, lost.length === 0).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    say(`Note: The tasks' files stay as they are, and serve as well as one. ${error.message}`);
  });
}
