import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("scattering-lengths.js gives its known answer", () => {
  const printed = execFileSync(process.execPath, ["examples/neutron-deuteron/scattering-lengths.js"], {
    encoding: "utf8",
  });
  const lengths = Array.from(printed.matchAll(/: (\S+) ±/g), ([, length]) => Number(length));
  expect(lengths).toEqual([expect.closeTo(0.7, 2), expect.closeTo(6.44, 2)]);
});
