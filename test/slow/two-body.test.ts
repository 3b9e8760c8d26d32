import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe" });
const run = (name, ...words) => JSON.parse(node("dist/cli.js", "run", `examples/two-body/${name}`, "--json", ...words));
const numbers = (name, pattern) =>
  [...node(`examples/two-body/${name}`).matchAll(pattern)].map((own) => own.slice(1).map(Number));

test("the problem files give their known answers", () => {
  expect(run("reid.yaml").phaseShift).toBeCloseTo(0.8606308, 7);
  expect(run("reid.yaml", "--set", "E=0").scatteringLength).toBeCloseTo(-17.146839, 5);
  expect(run("yamaguchi.yaml").phaseShift).toBeCloseTo(2.628005 - Math.PI, 5);
});

test("twelve methods and finite elements agree with the closed form", () => {
  const rows = numbers("twelve-methods.js", /(\d\.\d{10}) +(\S+)/g);
  expect(rows).toHaveLength(13);
  for (const [phase, error] of rows) {
    expect(Math.abs(phase - Math.atan(2.200382707))).toBeLessThan(error + 3e-10);
    expect(error).toBeLessThan(1.2e-5);
  }
});

test("the Amado model gives its lengths and phases", () => {
  const found = numbers("amado.js", /(?:phase|length) (\S+)\. The series took/g).flat();
  const known = [6.318114, 2.002926, 1.887393, -1.035985, 2.839399, 2.766954];
  known.forEach((value, j) => expect(Math.abs(found[j] - value)).toBeLessThan(1.1e-6));
});

test("the bound state of a Yukawa well turns into a virtual one", () => {
  const [bound, critical, virtual] = numbers("virtual-state.js", /y = (\S+),/g).flat();
  expect(bound).toBeCloseTo(Math.sqrt(0.02057158), 4);
  expect(critical).toBeCloseTo(0, 4);
  expect(virtual).toBeLessThan(-0.05);
});
