import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe" });

test("the elastic example gives its known phase shifts", () => {
  const { rows } = JSON.parse(node("dist/cli.js", "run", "examples/electron-hydrogen/elastic.yaml", "--json"));
  [2.5537, 2.067, 1.6968, 1.4156, 1.2011, 1.0411, 0.931, 0.8877].forEach((known, j) =>
    expect(Math.abs(Math.sin(rows[j].phaseShift - known))).toBeLessThan(2e-4),
  );
});

test("the resonance example finds the pole of complex scaling", () => {
  expect(node("examples/electron-hydrogen/resonance.js")).toBe("energy -0.148776, width 0.001733\n");
});
