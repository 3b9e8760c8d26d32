import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("the Runge ratios of the pulse to T = 10 are the three orders", () => {
  const printed = execFileSync(process.execPath, ["examples/evolution/runge-ratios.js"], { encoding: "utf8" });
  const ratios = Array.from(printed.matchAll(/ratio (\S+),/g), ([, ratio]) => Number(ratio));
  expect(ratios).toEqual([2, 4, 6].map((order) => expect.closeTo(order, 1)));
});
