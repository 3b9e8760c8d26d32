import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8" });

/** The numbers on each line that a program prints, for the lines that match. */
const rowsOf = (printed, pattern) =>
  printed
    .split("\n")
    .filter((line) => pattern.test(line))
    .map((line) => line.match(/-?\d[\d.e-]*/g).map(Number));

test("fifty channels give the level to 1e-13 from under 10,000 unknowns", () => {
  const [[, level, error, , unknowns]] = rowsOf(node("examples/reduction/convergence.js", "50"), /^ +50/);
  expect(error).toBeLessThan(1.1e-13);
  expect(Math.abs(level + 1.09662271123204)).toBeLessThan(1e-13);
  expect(unknowns).toBeLessThan(10_000);
});

test("the iteration on the Robin condition settles, and the second level nears the threshold", () => {
  const printed = node("examples/reduction/robin-iteration.js");
  const misses = rowsOf(printed, /^(wall|step)/).map((row) => Math.abs(row.at(-1) + 1.0966227052824));
  expect(misses.length).toBeLessThan(7);
  expect(misses.at(-1)).toBeLessThan(misses[0] / 100);
  const heights = rowsOf(printed, /^ +\d/).map(([, height]) => height);
  // Table 2 of Chuluunbaatar et al. (2006) has 3.480e-7 for one channel.
  expect(heights[0]).toBeCloseTo(3.48e-7, 9);
  expect(heights[2]).toBeGreaterThan(0);
  expect(heights[2]).toBeLessThan(heights[0] / 100);
});

test("the effective adiabatic approximation gives table 2 of the paper", () => {
  const rows = rowsOf(node("examples/reduction/effective-adiabatic.js"), /^ +\d/);
  // The paper's differences from the exact values, which have four digits.
  const ground = [1.801e-4, -9.532e-6, -1.208e-5, -1.23e-5, -1.234e-5, -1.235e-5];
  const halfBound = [3.48e-7, 2.807e-8, 3.802e-9, 1.981e-10, -7.549e-10, -1.104e-9];
  expect(rows).toHaveLength(6);
  rows.forEach((row, k) => {
    expect(row[2] / ground[k]).toBeCloseTo(1, 3);
    expect(row[4] / halfBound[k]).toBeCloseTo(1, 3);
  });
});

test("the problem file gives the level, its bounds and the table of curves", () => {
  const folder = mkdtempSync(join(tmpdir(), "kantor-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "curves.csv");
  const printed = node("dist/cli.js", "run", "examples/reduction/three-bosons.yaml", "--json", "--curves", file);
  const { values, errors, bounds } = JSON.parse(printed);
  expect(Math.abs(values[0] + Math.PI ** 2 / 9)).toBeLessThan(errors[0]);
  expect(bounds[0]).toBeLessThan(values[0]);
  expect(bounds[1]).toBeCloseTo(-1.09644261272634, 7);
  const [headings, , , third] = readFileSync(file, "utf8")
    .split(/\r?\n/)
    .map((line) => line.split(","));
  expect(Number(third[headings.indexOf("Q1_2")])).toBeCloseTo(-0.055943578479, 8);
});
