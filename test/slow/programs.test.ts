import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8" });
const numbersAfter = (text, pattern) => [...text.matchAll(pattern)].map((match) => Number(match[1]));

const programs = {
  "clamped-plate.js": (printed) => expect(Math.abs(parseFloat(printed) - 1294.93397959)).toBeLessThan(2e-8),
  "compare-elements.js": (printed) => expect(printed.trim().split("\n")).toHaveLength(15),
  "double-well.js"(printed) {
    const levels = numbersAfter(printed, /level \d: (\S+)/g);
    expect([levels[0], levels[2]]).toEqual([expect.closeTo(-Math.sqrt(8), 11), expect.closeTo(Math.sqrt(8), 11)]);
    const [length, velocity] = numbersAfter(printed, /form: +(\S+)/g);
    expect(length).toBeCloseTo(velocity, 5);
  },
  "own-element.js"(printed) {
    const errors = numbersAfter(printed, /error (\S+)/g);
    expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(8, 0);
  },
};

test.each(readdirSync("examples/programs"))("%s prints its known answer", (name) => {
  programs[name](node(`examples/programs/${name}`));
});
