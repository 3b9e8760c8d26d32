// Wall time on one thread and on two, with the same output. Two processes of one thread, side by side, show the most
// that the machine can give: cores that share their arithmetic units give far less than 2.
import { execFile } from "node:child_process";
import { promisify } from "node:util";

const cases = {
  factorisation: ["cube.yaml", "--set", "n=18"],
  assembly: ["assembly.yaml"],
  surfaces: ["surfaces.yaml"],
  sweep: ["sweep.yaml", "--no-save"],
  small: ["line.yaml"],
};

async function timed(words, threads, copies = 1) {
  const command = ["../dist/cli.js", "run", ...words, "--json", "--threads", String(threads)];
  const start = performance.now();
  const runs = Array.from({ length: copies }, () => promisify(execFile)(process.execPath, command));
  const [{ stdout }] = await Promise.all(runs);
  return { stdout, seconds: (performance.now() - start) / 1000 };
}

for (const [name, words] of Object.entries(cases)) {
  const [one, two, pair] = [await timed(words, 1), await timed(words, 2), await timed(words, 1, 2)];
  if (one.stdout !== two.stdout) throw new Error(`${name}: the results depend on the threads.`);
  const [gain, most] = [one.seconds / two.seconds, (2 * one.seconds) / pair.seconds].map((ratio) => ratio.toFixed(2));
  console.log(
    `threads, ${name}: ${one.seconds.toFixed(1)} s on one, ${gain} times as fast on two; two processes: ${most}`,
  );
}
