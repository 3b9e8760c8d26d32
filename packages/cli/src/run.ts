import { ConvergenceError, InputError } from "@kantor/base";
import {
  curveWriters,
  formatResult,
  functionWriters,
  openProblem,
  resultWriters,
  toJson,
  type ProblemResult,
} from "@kantor/problem";
import { extname } from "node:path";
import { EXIT, refuse } from "./exit.ts";
import { checkOutput, writeOutput } from "./files.ts";
import { loadProblem } from "./load.ts";
import type { RunOptions } from "./options.ts";
import { say, withStages } from "./terminal.ts";

interface Output {
  readonly path: string;
  readonly target: string;
  readonly format: (result: ProblemResult, points?: number) => string;
}

function planOutput(path: string, flag: string, writers: typeof resultWriters): Output {
  const extension = extname(path).toLowerCase();
  if (!Object.hasOwn(writers, extension)) {
    const cause = [".svg", ".html"].includes(extension)
      ? `${extension} output is not available in this version`
      : "the format goes by the extension";
    throw new InputError(`${flag} ${path}: ${cause}. End the name in one of ${Object.keys(writers).join(", ")}.`);
  }
  return { path, target: checkOutput(path), format: writers[extension] };
}

function planOutputs({ out = [], functions = [], curves = [], points }: RunOptions): Output[] {
  if (points !== undefined && functions.length === 0)
    throw new InputError("--points sets the grid of --functions. Add --functions FILE.");
  const outputs = [
    ...out.map((path) => planOutput(path, "--out", resultWriters)),
    ...functions.map((path) => planOutput(path, "--functions", functionWriters)),
    ...curves.map((path) => planOutput(path, "--curves", curveWriters)),
  ];
  const twice = outputs.find(({ target }, k) => outputs.findIndex((other) => other.target === target) < k);
  if (twice) throw new InputError(`${twice.path} is named for two outputs. Give each its own file.`);
  return outputs;
}

/** Refuses options that would have no effect, before anything is solved. */
function checkOptions(options: RunOptions, isSweep: boolean): void {
  const { on, save, out = [], functions = [], curves = [] } = options;
  const stray = (["partition", "time", "tasks", "sbatch"] as const).find((key) => options[key] !== undefined);
  if (stray && on !== "slurm") throw new InputError(`--${stray} is for a cluster. Add --on slurm, or remove it.`);
  if (!isSweep && (on === "slurm" || save))
    throw new InputError(
      `${save ? "--save" : "--on slurm"} is for sweeps, but nothing is swept. Add "sweep" to the file.`,
    );
  const [field] = [...functions, ...curves, ...out.filter((path) => extname(path).toLowerCase() === ".vtu")];
  if (isSweep && field !== undefined) {
    throw new InputError(
      `Cannot write ${field}: a sweep keeps no functions or curves. Choose one point, with --set for each swept name.`,
    );
  }
}

async function solve(file: string, options: RunOptions, targets: readonly string[]): Promise<ProblemResult> {
  const { content, options: given } = await loadProblem(file, options, targets);
  const [{ name, set }, { plugin: plugins = [] }] = [given, options];
  const { sweep, solve } = openProblem(content, given);
  checkOptions(options, sweep !== undefined);
  if (!sweep) return withStages(solve);
  // Loaded here, so that a single solve does not wait for them.
  const [{ describeJob }, { runSweep }] = await Promise.all([import("./sweep/job.ts"), import("./sweep/run.ts")]);
  return runSweep(file, describeJob({ name, content, files: sweep.files, set, plugins }), sweep, options);
}

async function solveAndWrite(file: string, options: RunOptions): Promise<number> {
  const outputs = planOutputs(options);
  const targets = outputs.map(({ target }) => target);
  const result = await solve(file, options, targets);
  process.stdout.write(options.json ? toJson(result) : formatResult(result));
  for (const note of result.notes) say(`Note: ${note}`);
  if (!result.converged) say(`Not converged: ${result.reason}`);
  let status = result.converged ? EXIT.solved : EXIT.notConverged;
  // One output that fails does not cost the others.
  for (const { path, target, format } of outputs) {
    try {
      writeOutput(target, format(result, options.points));
    } catch (error) {
      status = refuse(error, `${path} was not written. `);
    }
  }
  return status;
}

/** `kantor run`. Returns the exit status. */
export async function run(file: string, options: RunOptions): Promise<number> {
  try {
    return await solveAndWrite(file, options);
  } catch (error) {
    if (!(error instanceof ConvergenceError)) return refuse(error);
    if (options.json)
      process.stdout.write(
        `${JSON.stringify({ converged: false, reason: error.message, values: [], errors: [] }, null, 2)}\n`,
      );
    say(`Not converged: ${error.message}`);
    return EXIT.notConverged;
  }
}

/** `kantor task`. Returns the exit status. */
export async function task(number: number): Promise<number> {
  const { runTask } = await import("./slurm/task.ts");
  return runTask(number).then(() => EXIT.solved, refuse);
}
