import { seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { showError, vouchedDigits } from "../src/result/digits.ts";

test.each([
  [Math.PI, 4e-6, "3.14159"],
  [Math.PI, 6e-6, "3.1416"],
  [Math.PI, 0, "3.14159265358979"],
  [-1e-13, 3e-11, "0.0000000000"],
  [1.602176634e-19, 1e-24, "1.6022e-19"],
  [12345.6, 40, "1.23e+4"],
  [3, 400, "0e+3"],
  [1, Infinity, "?"],
])("%d with error %d is shown as %s", (value, error, shown) => expect(vouchedDigits(value, error)).toBe(shown));

test("the last digit shown is right to one unit, and errors are never rounded down", () => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 2000; trial++) {
    const value = (random() - 0.5) * 10 ** (60 * random() - 30);
    const error = Math.abs(value) * 10 ** (2 - 14 * random());
    const shown = vouchedDigits(value, error);
    const [, decimals = "", exponent = 0] = /^-?\d+(?:\.(\d+))?(?:e(.+))?$/.exec(shown);
    const unit = 10 ** (exponent - decimals.length);
    expect(Math.abs(shown - value) + error).toBeLessThanOrEqual(1.001 * unit);
    // A carry, as from 9.96e5 to 1.0e6, costs one more digit.
    expect(unit).toBeLessThanOrEqual((/^-?1(\.0+)?e/.test(shown) ? 200 : 20) * error);
    expect(showError(error) / error).toBeGreaterThan(1 - 1e-9);
  }
});
