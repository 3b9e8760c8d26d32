import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8" });
const range = (count, entry) => Array.from({ length: count }, (_, n) => entry(n));

const omega = 2 * 1.9426 * Math.sqrt((16.857629 / 0.50391) * 38292);
const heatFlow = 20 / (0.2 / 0.8 + 0.1 / 0.04 + 1 / 25);
const problems = {
  "coupled-channels.yaml": [1, 2.5, 3, 5, 6.5],
  "hydrogen.yaml": range(5, (n) => -0.5 / (n + 2) ** 2),
  "l-shaped-drum.yaml": [9.6397238440219, 15.197251926454, 2 * Math.PI ** 2],
  "layered-wall.yaml": [20 - heatFlow * 0.25, heatFlow / 25],
  "morse-molecule.yaml": range(
    Math.ceil((2 * 38292) / omega - 0.5),
    (n) => omega * (n + 0.5) - (omega * (n + 0.5)) ** 2 / (4 * 38292),
  ),
  "plugin-element.yaml": [2, 5, 5],
};

test.each(readdirSync("examples/problems"))("%s gives its known answer", (name) => {
  const flags = ["--json", "--plugin", "examples/plugins/serendipity.js"];
  const { converged, values, errors } = JSON.parse(node("dist/cli.js", "run", `examples/problems/${name}`, ...flags));
  expect(converged).toBe(true);
  expect(values).toHaveLength(problems[name].length);
  // The published levels of the drum have 14 digits.
  problems[name].forEach((exact, i) =>
    expect(Math.abs(values[i] - exact)).toBeLessThanOrEqual(errors[i] + 4e-14 * Math.abs(exact)),
  );
});
