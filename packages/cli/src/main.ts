#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import {
  collect,
  parseAssignment,
  parseBytes,
  parseCount,
  parseLongOption,
  parsePort,
  parseTime,
  type RunOptions,
} from "./options.ts";
import { version } from "./version.ts";

const program = new Command("kantor")
  .description("Solves boundary-value problems by high-order finite elements, to the digits asked for.")
  .version(version)
  .showHelpAfterError("Run with --help for the commands and options.")
  .addHelpText(
    "after",
    `
To begin:
  kantor examples morse-molecule
  kantor check morse-molecule.yaml
  kantor run morse-molecule.yaml --out figure.svg --out report.html
or, in a browser:
  kantor serve`,
  )
  .exitOverride();

/** A command that reads a problem file. */
const problemCommand = (name: string): Command =>
  program
    .command(name)
    .argument("<file>", "the problem file, or - for standard input")
    .option("--set <name=value>", 'replace an entry under "let" (repeatable)', collect(parseAssignment))
    .option("--plugin <file>", "run a JavaScript module that adds kinds or elements (repeatable)", collect(String))
    .option("--memory <size>", "the memory a solve may use, such as 512M or 8G (default 4G)", parseBytes);

problemCommand("run")
  .description("solve the problem in a YAML or JSON file, or a CCFULL input")
  .option("--json", "print one JSON object instead of a table")
  .option(
    "--out <file>",
    "write a figure as .svg, a report as .html, the result as .csv, .dat or .json, or the fields as .vtu (repeatable)",
    collect(String),
  )
  .option("--figure <which>", "the figure for each .svg in turn, by its number or a word of its title", collect(String))
  .option("--functions <file>", "write the sampled functions as .csv or .json (repeatable)", collect(String))
  .option("--curves <file>", "write the curves found on the way as .csv or .json (repeatable)", collect(String))
  .option("--points <count>", "sample --functions on an even grid with this many points along each axis", parseCount(2))
  .option("--threads <count>", "the most threads to use (default: one for each core)", parseCount(1))
  .optionsGroup("Sweeps:")
  .option("--save <folder>", "where finished points are kept (default: the file's name with .sweep added)")
  .option("--no-save", "neither use saved points nor save any")
  .addOption(new Option("--on <where>", "where the points are solved").choices(["local", "slurm"]))
  .option("--partition <name>", "the Slurm partition")
  .option("--time <limit>", "the time limit of each Slurm task, such as 30 (minutes) or 2:00:00", parseTime)
  .option("--tasks <count>", "the most tasks in a Slurm array (default 100)", parseCount(1))
  .option("--sbatch <option>", "a further option for sbatch (repeatable)", collect(parseLongOption))
  .addHelpText(
    "after",
    `
A problem file:
  problem: eigen
  let: { depth: 30 }
  domain: { x: [-inf, inf] }
  equation:
    potential: depth * (exp(-2 x) - 2 exp(-x))
  levels: { below: 0 }

Examples:
  kantor run well.yaml
  kantor run well.yaml --set depth=50 --out levels.csv --functions waves.csv
  kantor run well.yaml --out waves.svg --figure wave --out report.html
  kantor run ccfull.inp --out cross.dat
  kantor run sweep.yaml --on slurm --partition short --time 30 --out curve.csv

Exit status: 0 solved, 2 wrong input or past a limit, 3 tolerance not reached.`,
  )
  .action(async (file: string, options: RunOptions) => {
    // Loaded here, so that --help and --version do not wait for the solver.
    const { run } = await import("./run.ts");
    process.exitCode = await run(file, options);
  });

/** Runs a command that has no result to converge. Wrong input ends it with status 2. */
async function attemptCommand(command: () => Promise<void>): Promise<void> {
  const { refuse } = await import("./terminal.ts");
  process.exitCode = await command().then(() => 0, refuse);
}

problemCommand("check")
  .description("validate a problem file without solving it, and show it as it was understood")
  .option("--json", "print one JSON object, with the formulas in TeX too")
  .addHelpText("after", "\nExample:\n  kantor check well.yaml --set depth=50")
  .action((file: string, options: RunOptions) =>
    attemptCommand(async () => (await import("./check.ts")).check(file, options)),
  );

program
  .command("examples")
  .description("list the examples, or copy some into a folder")
  .argument("[names...]", "examples or whole topics to copy")
  .option("--to <folder>", "where to copy them (default: here)")
  .addHelpText(
    "after",
    "\nExamples:\n  kantor examples\n  kantor examples morse-molecule\n  kantor examples fusion --to trial",
  )
  .action((names: string[], options: { to?: string }) =>
    attemptCommand(async () => (await import("./examples.ts")).examples(names, options)),
  );

program
  .command("serve")
  .description("offer the playground to a browser on this machine, or write it as a static site")
  .option("--port <number>", "the port on 127.0.0.1; 0 takes any free one (default: 8000, if it is free)", parsePort)
  .addOption(new Option("--to <folder>", "write the site into a folder, for any web host").conflicts("port"))
  .addHelpText("after", "\nExamples:\n  kantor serve\n  kantor serve --to public/kantor")
  .action((options: { port?: number; to?: string }) =>
    attemptCommand(async () => (await import("./serve.ts")).serve(options)),
  );

program
  .command("schema")
  .description("print the JSON Schema of problem files, which gives editors completion")
  .option("--out <file>", "write it to a file")
  .option("--plugin <file>", "also describe the kinds that a plugin adds (repeatable)", collect(String))
  .addHelpText(
    "after",
    `
Example:
  kantor schema --out problem.schema.json
and as the first line of a problem file:
  # yaml-language-server: $schema=problem.schema.json`,
  )
  .action((options: { out?: string }) => attemptCommand(async () => (await import("./check.ts")).schema(options)));

program
  .command("task", { hidden: true })
  .description("solve one share of a sweep; started by --on slurm")
  .argument("<number>", "the task's place in its array", parseCount(0))
  .action((number: number) => attemptCommand(async () => (await import("./slurm/task.ts")).runTask(number)));

// A reader that stops early, such as head, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`Cannot write to standard output: ${error.message}.\n`);
  process.exitCode = 2;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
