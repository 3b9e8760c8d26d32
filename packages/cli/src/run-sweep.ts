import { existsSync } from "node:fs";
import { availableParallelism, constants } from "node:os";
import { join } from "node:path";
import { InputError, range } from "@kantor/base";
import { gatherPoints, type Sweep, type SweepPoint, type SweepResult } from "@kantor/problem";
import { checkOutput } from "./files.ts";
import type { RunOptions } from "./options.ts";
import { jobName, solveOnSlurm } from "./slurm/follow.ts";
import type { Job } from "./sweep/job.ts";
import { isSettled, PointReader } from "./sweep/reader.ts";
import { solveOnThreads } from "./sweep/threads.ts";
import { PointWriter } from "./sweep/writer.ts";
import { say, showProgress } from "./terminal.ts";

/** Where points are saved, and whether new ones can be. Only a folder that the user chose or Slurm needs must be writable. */
function chooseFolder(file: string, { save, on }: RunOptions): { folder?: string; isWritable: boolean } {
  const folder = save === false ? undefined : (save ?? (file === "-" ? undefined : `${file}.sweep`));
  if (folder === undefined && on === "slurm")
    throw new InputError("--on slurm needs a folder that the nodes can reach. Name one with --save FOLDER.");
  if (folder === undefined) return { isWritable: false };
  try {
    checkOutput(existsSync(folder) ? join(folder, "points.jsonl") : folder);
    return { folder, isWritable: true };
  } catch (error) {
    if (!(error instanceof InputError) || save !== undefined || on === "slurm") throw error;
    say(`Note: Finished points are not saved; --save names another folder. ${error.message}`);
    return { folder, isWritable: false };
  }
}

/** Runs a step; if a signal ends it, the message is printed first. */
async function withStopMessage(message: () => string, step: () => Promise<void>): Promise<void> {
  const signals = ["SIGINT", "SIGTERM"] as const;
  const release = (): void => signals.forEach((signal) => process.off(signal, stop));
  function stop(signal: (typeof signals)[number]): void {
    release();
    say(message());
    // Dying of the signal itself tells a calling shell to stop too.
    process.kill(process.pid, signal);
    process.exit(128 + constants.signals[signal]);
  }
  signals.forEach((signal) => process.on(signal, stop));
  await step().finally(release);
}

/** Solves the points that have not been saved before. */
export async function runSweep(file: string, job: Job, sweep: Sweep, options: RunOptions): Promise<SweepResult> {
  const { folder, isWritable } = chooseFolder(file, options);
  const points = new Map<number, SweepPoint>();
  const reader = folder === undefined ? undefined : new PointReader(folder, job.inputs, sweep);
  reader?.read((point) => isSettled(point) && points.set(point.index, point));
  if (points.size > 0) say(`${points.size} of the ${sweep.count} points are taken from ${folder}.`);
  else if (reader?.changes)
    say(`Changed since the last sweep: ${reader.changes.join(", ")}. Starting anew; the old points stay in ${folder}.`);

  const all = range(sweep.count);
  const progress = showProgress(points.size, sweep.count);
  function take(point: SweepPoint): void {
    const known = points.get(point.index);
    if (!known) progress.advance();
    if (!known || !isSettled(known)) points.set(point.index, point);
  }
  async function solveLocally(): Promise<void> {
    const writer = isWritable ? new PointWriter(folder!, job.inputs) : undefined;
    await solveOnThreads({
      job,
      sweep,
      indices: all.filter((index) => !points.has(index)),
      threads: options.threads ?? availableParallelism(),
      memory: options.memory,
      take(point) {
        if (!point.failure) writer?.save(point);
        take(point);
      },
    });
    writer?.close();
  }
  function stopMessage(): string {
    const stopped = `Stopped after ${points.size} of the ${sweep.count} points.`;
    if (options.on === "slurm")
      return `${stopped} The tasks go on, and the same command follows them again. To end them: scancel --name ${jobName(folder!, job)}`;
    return isWritable ? `${stopped} The same command goes on from there.` : stopped;
  }
  const solveOnCluster = (): Promise<void> =>
    solveOnSlurm({ job, sweep, folder: folder!, reader: reader!, options, points, progress, take });
  await withStopMessage(stopMessage, options.on === "slurm" ? solveOnCluster : solveLocally).finally(progress.stop);
  return gatherPoints(all.map((index) => points.get(index)!));
}
