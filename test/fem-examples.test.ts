import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";

const numbersAfter = (text, pattern) => [...text.matchAll(pattern)].map((match) => Number(match[1]));

const programs = {
  "poisson.js"(printed) {
    // The Fourier series of the solution at the centre.
    let exact = 1 / 2;
    for (let n = 1; n < 30; n += 2)
      exact -= (16 * Math.sin((n * Math.PI) / 2)) / ((n * Math.PI) ** 3 * Math.cosh((n * Math.PI) / 2));
    expect(numbersAfter(printed, /= ([\d.]+)/g)).toEqual([expect.closeTo(exact, 9)]);
  },
  "bratu.js"(printed) {
    let theta = 0;
    for (let step = 0; step < 100; step++) theta = 2 * Math.cosh(theta / 4);
    expect(numbersAfter(printed, /= ([\d.]+)/g)).toEqual([expect.closeTo(2 * Math.log(Math.cosh(theta / 4)), 11)]);
    // The convergence is quadratic.
    const corrections = numbersAfter(printed, /correction (\S+)/g);
    corrections.slice(1).forEach((size, k) => expect(size).toBeLessThan(Math.max(1e-13, corrections[k] ** 2)));
  },
  "conjugate-gradients.js"(printed) {
    const [value, error] = numbersAfter(printed, /(?:=|error) ([^\s,]+)/g);
    expect(Math.abs(value - Math.SQRT1_2)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThanOrEqual(1e-10);
  },
  "adaptive-loop.js"(printed) {
    const [sizes, errors] = [/N = (\d+)/g, /error (\S+)/g].map((pattern) => numbersAfter(printed, pattern));
    // Quadratic elements reach the rate 1 at best, and with even refinement only 1/3.
    const first = sizes.findIndex((size) => size > 200);
    const rate = Math.log(errors[first] / errors.at(-1)) / Math.log(sizes.at(-1) / sizes[first]);
    expect(rate).toBeCloseTo(1, 0.5);
  },
};

test.each(readdirSync("examples/fem"))("%s prints its known answer", (name) => {
  programs[name](execFileSync(process.execPath, [`examples/fem/${name}`], { encoding: "utf8" }));
});
