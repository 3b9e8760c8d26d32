import { extname } from "node:path";
import { ConvergenceError, InputError } from "@kantor/base";
import {
  curveWriters,
  formatResult,
  functionWriters,
  openProblem,
  resultWriters,
  toJson,
  type KindResult,
} from "@kantor/problem";
import { checkOutput, writeOutput } from "./files.ts";
import { loadProblem, type Loaded } from "./load.ts";
import type { RunOptions } from "./options.ts";
import { EXIT, refuse, say, withStages } from "./terminal.ts";
import { nodeThreads, withThreads } from "./threads/public.ts";

type Writer = (result: KindResult, points: number | undefined, problem: Loaded) => string | Promise<string>;

interface Output {
  readonly path: string;
  readonly target: string;
  readonly format: Writer;
}

const extensionOf = (path: string): string => extname(path).toLowerCase();

function planOutput(path: string, flag: string, writers: Readonly<Record<string, Writer>>): Output {
  if (!Object.hasOwn(writers, extensionOf(path))) {
    const known = Object.keys(writers).join(", ");
    throw new InputError(`${flag} ${path}: the format goes by the extension. End the name in one of ${known}.`);
  }
  return { path, target: checkOutput(path), format: writers[extensionOf(path)] };
}

function planOutputs(options: RunOptions): Output[] {
  const { out = [], figure = [], functions = [], curves = [], points } = options;
  if (points !== undefined && functions.length === 0)
    throw new InputError("--points sets the grid of --functions. Add --functions FILE.");
  const drawings = out.filter((path) => extensionOf(path) === ".svg");
  if (figure.length > 0 && figure.length !== drawings.length)
    throw new InputError("--figure says what an .svg file shows. Give one --figure for each --out FILE.svg.");
  // The code that draws is large, so it is loaded only when it is used.
  const plots = (path: string): Record<string, Writer> => ({
    ".svg": async (result) => (await import("./plot.ts")).drawFigure(result, figure[drawings.indexOf(path)]),
    ".html": async (result, _, problem) => (await import("./plot.ts")).writeReport(result, problem, options.plugin),
  });
  const outputs = [
    ...out.map((path) => planOutput(path, "--out", { ...resultWriters, ...plots(path) })),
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
  const [field] = [...functions, ...curves, ...out.filter((path) => extensionOf(path) === ".vtu")];
  if (isSweep && field !== undefined) {
    throw new InputError(
      `Cannot write ${field}: a sweep keeps no functions or curves. Choose one point, with --set for each swept name.`,
    );
  }
}

async function solve(file: string, { content, options: given }: Loaded, options: RunOptions): Promise<KindResult> {
  const [{ name, set }, { plugin: plugins = [] }] = [given, options];
  const { sweep, solve } = openProblem(content, given);
  checkOptions(options, sweep !== undefined);
  if (!sweep) return withThreads(nodeThreads(options.threads), () => withStages(solve));
  // Loaded here, so that a single solve does not wait for them.
  const [{ describeJob }, { runSweep }] = await Promise.all([import("./sweep/job.ts"), import("./run-sweep.ts")]);
  return runSweep(file, describeJob({ name, content, files: sweep.files, set, plugins }), sweep, options);
}

async function solveAndWrite(file: string, options: RunOptions): Promise<number> {
  const outputs = planOutputs(options);
  const targets = outputs.map(({ target }) => target);
  const problem = await loadProblem(file, options, targets);
  const result = await solve(file, problem, options);
  process.stdout.write(options.json ? toJson(result) : formatResult(result));
  for (const note of result.notes) say(`Note: ${note}`);
  if (!result.converged) say(`Not converged: ${result.reason}`);
  let status = result.converged ? EXIT.solved : EXIT.notConverged;
  // One output that fails does not cost the others.
  for (const { path, target, format } of outputs) {
    try {
      writeOutput(target, await format(result, options.points, problem));
    } catch (error) {
      // A figure or a curve may take a solve of its own.
      const fault = error instanceof ConvergenceError ? new InputError(error.message) : error;
      status = refuse(fault, `${path} was not written. `);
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
    const failure = { converged: false, reason: error.message, values: [], errors: [] };
    if (options.json) process.stdout.write(`${JSON.stringify(failure, null, 2)}\n`);
    say(`Not converged: ${error.message}`);
    return EXIT.notConverged;
  }
}
