import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const node = (...words) => String(execFileSync(process.execPath, words));
const run = (name, ...settings) =>
  JSON.parse(
    node(
      "dist/cli.js",
      "run",
      `examples/scattering/${name}.yaml`,
      "--json",
      ...settings.flatMap((one) => ["--set", one]),
    ),
  );

test("the wave guide has the published matrix", () => {
  const { S, thresholds, unitarityDefect } = run("wave-guide");
  const published = [
    [0.3588530978, 0.7661295164],
    [-0.2815519545, -0.0065313508],
    [-0.2427831283, -0.3821154395],
  ];
  S[0].flat().forEach((part, k) => expect(Math.abs(part - published.flat()[k])).toBeLessThan(2e-10));
  expect(thresholds.max[0]).toBeCloseTo(3.7422604996, 9);
  expect(unitarityDefect).toBeLessThan(1e-11);
});

test("two channels fall short of the bosons' phase as published", () => {
  const exact = Math.PI / 2 - Math.atan((0.2 * Math.PI) / (Math.sqrt(3) * (Math.PI ** 2 / 36 - 0.09)));
  expect(Math.abs(exact - run("three-bosons", "channels=2").phaseShifts[0] - 1.548e-2)).toBeLessThan(1e-5);
  const [coupled, hulthen, effective] = node("examples/scattering/three-bosons.js")
    .trim()
    .split(/\s+/)
    .slice(-3)
    .map(Number);
  expect([coupled, hulthen]).toEqual([expect.closeTo(1.548e-2, 4), expect.closeTo(1.548e-2, 4)]);
  // From the paper's printed formulas, its table 4 is met only to 2e-5 / q.
  expect(Math.abs(effective - 1.43e-2)).toBeLessThan(1e-4);
});

test("the ion pair has the known transmissions", () => {
  const { rows } = run("ion-pair", "points=2");
  [4.23e-4, 0.0332].forEach((known, k) => expect(Math.abs(rows[k].transmission / known - 1)).toBeLessThan(0.01));
});
