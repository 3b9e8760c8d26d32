// Runs each case beside its peer, checks that the levels agree, and prints ratios of time and peak memory.
// Usage: npm run bench [-- --runs N NAME...]. Cases marked `large` run only if named. docs/benchmarks.md lists what must be installed.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { kantor, node, python } from "./commands.js";

const large = (file, settings, check) => ({
  own: kantor(file, "--memory", "16G", ...settings.flatMap((setting) => ["--set", setting])),
  large: true,
  ...check,
});
const scipy = (channels, cells) => ["peers/channels_scipy.py", channels, cells];
const dolfinx = (...sizes) => python("peers/laplace_dolfinx.py", ...sizes);
const freefem = ["FreeFem++-nw", "-v", "0", "peers/laplace_freefem.edp", "128"];
const squareLevels = [2, 5, 5, 8, 10, 10, 13, 13, 17, 17];
const channelLevels = [
  1.5706786371, 2.62605343, 3.3042916519, 3.6443840589, 4.3200903022, 4.6482595171, 5.2481126753, 5.3230938682,
  5.6565055253, 6.2624759855,
];

// A case checks the levels of `own` against those of a `peer`, or against `known` ones. A `report` prints for itself.
const cases = {
  warm: { own: node("warm-line.js"), peer: python("peers/warm.py", ...scipy(1, 24)) },
  command: { own: kantor("line.yaml"), peer: python(...scipy(1, 24)), prepare: python(...scipy(1, 24)) },
  channels: { own: kantor("channels.yaml"), peer: python(...scipy(50, 400)) },
  // A small run first, so that compiling the forms is not timed.
  square: { own: kantor("square.yaml"), peer: dolfinx(2, 128, 4), prepare: dolfinx(2, 4, 4) },
  cube: { own: kantor("cube.yaml"), peer: dolfinx(3, 14, 3), prepare: dolfinx(3, 3, 3) },
  freefem: { own: kantor("square.yaml"), peer: freefem },
  // Betcke and Trefethen (2005).
  "l-shape": {
    own: kantor("l-shape.yaml"),
    known: [9.6397238440219, 15.197251926454, 2 * Math.PI ** 2],
    agreement: 1e-10,
  },
  kernel: { report: node("--import", "tsx", "factorization.js") },
  threads: { report: node("threads.js") },
  "square-2m": large("square.yaml", ["n=354"], { known: squareLevels }),
  "square-x10": large("square.yaml", ["n=405"], { known: squareLevels }),
  // On so many cells the peer loses digits to round-off. These are its levels on 100.
  "channels-x10": large("channels.yaml", ["n=4000"], { known: channelLevels }),
  "channels-300": large("channels.yaml", ["n=50", "m=300"], { peer: python(...scipy(300, 50)) }),
};

for (const file of readdirSync(new URL("cases", import.meta.url)))
  Object.assign(cases, (await import(`./cases/${file}`)).default);

const cwd = fileURLToPath(new URL(".", import.meta.url));

/** The levels that a command prints, its CPU time (all threads) and its peak memory. */
function measure(command) {
  const run = spawnSync("/usr/bin/time", ["-f", "%U %S %M", ...command], {
    cwd,
    env: { FF_LOADPATH: "/usr/lib/freefem++", ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
    encoding: "utf8",
    timeout: 600_000,
  });
  if (run.status !== 0) throw new Error(`${command.join(" ")} failed: ${run.error?.message ?? run.stderr.trim()}`);
  const [user, system, kibibytes] = run.stderr.trim().split("\n").at(-1).split(" ").map(Number);
  const { values, eigenvalues, warmSeconds } = JSON.parse(run.stdout);
  return { levels: values ?? eigenvalues, seconds: warmSeconds ?? user + system, mebibytes: kibibytes / 1024 };
}

const row = (...entries) =>
  console.log(entries.map((entry, i) => (i ? entry.padStart(12) : entry.padEnd(14))).join(""));
const { values: flags, positionals } = parseArgs({
  options: { runs: { type: "string", default: "1" } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(cases).filter((name) => !cases[name].large);
const fastest = (runs) => runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
row("case", "seconds", "peer", "ratio", "MiB", "peer", "ratio", "agreement");
for (const name of names) {
  try {
    if (!Object.hasOwn(cases, name))
      throw new Error(`There is no such case. Choose from ${Object.keys(cases).join(", ")}.`);
    const { report, known } = cases[name];
    if (report) {
      if (spawnSync(report[0], report.slice(1), { cwd, stdio: "inherit" }).status !== 0) throw new Error("It failed.");
      continue;
    }
    if (cases[name].prepare) measure(cases[name].prepare);
    const runs = Array.from({ length: Math.max(1, Number(flags.runs) || 1) }, () => [
      measure(cases[name].own),
      known ? { levels: known } : measure(cases[name].peer),
    ]);
    const [own, peer] = [0, 1].map((side) => fastest(runs.map((run) => run[side])));
    const difference = Math.max(...peer.levels.map((level, i) => Math.abs(own.levels[i] / level - 1)));
    if (!(difference < (cases[name].agreement ?? 1e-9)))
      throw new Error(`The levels differ by ${difference}:\n${own.levels}\n${peer.levels}`);
    const compared = (key) =>
      [own[key], peer[key], own[key] / peer[key]].map((figure) =>
        figure > 0 ? String(Number(figure.toPrecision(3))) : "-",
      );
    row(name, ...compared("seconds"), ...compared("mebibytes"), difference.toExponential(0));
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  }
}
