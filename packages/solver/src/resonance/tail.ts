import type { CoefficientField } from "@kantor/fem";
import { complexArray } from "@kantor/linalg";
import { over, power, times, type Complex } from "@kantor/numerics";
import { onAxis, sizeOf, type Continued } from "./continuation.ts";
import type { AsymptoticRegion, InteractionRegion } from "./interaction.ts";

const NODES = Array.from({ length: 8 }, (_, k) => (1 + Math.cos((Math.PI * (k + 0.5)) / 8)) / 2);
/** Where the fit is tested, in units of the radius: closely at first, since a tail is largest there. */
const TESTS = Array.from({ length: 48 }, (_, k) => 1 + 0.001 * 1.3 ** k);

/**
 * A coefficient beyond `radius` as a polynomial in radius / x, for a weight or stiffness times a power of x.
 * That holds a constant, a Coulomb, centrifugal or dispersion tail, and whatever has died away.
 * Nothing if it misses by more than `accuracy`, relative to the scale on which the coefficient acts.
 */
export function fitTail(
  fields: readonly CoefficientField[],
  { origin, length, unit }: InteractionRegion,
  { sign, limit, growth }: AsymptoticRegion,
  radius: number,
  accuracy: number,
): Continued | undefined {
  const { name } = fields[0];
  const size = sizeOf(fields);
  const centre = sign * radius > 0 ? 0 : origin;
  const span = radius - centre;
  const placeOf = (multiple: number): number => sign * Math.min(sign * limit, sign * (centre + span * multiple));
  const isMeasure = name === "weight" || name === "stiffness";
  let exponent = name === "potential" ? Math.round(growth) : 0;
  if (isMeasure) {
    const [near, far] = onAxis(fields, [2 ** 50, 2 ** 60].map(placeOf)).re;
    exponent = Math.round(Math.log2(far / near) * 1e5) / 1e6;
  }
  // Newton's form, in which a constant stays exactly constant.
  const atNodes = onAxis(fields, NODES.map((t) => 1 / t).map(placeOf));
  const differences = [atNodes.re, atNodes.im].map((part) => {
    const table = part.map((value, k) => value * NODES[Math.floor(k / size)] ** exponent);
    for (let level = 1; level < NODES.length; level++) {
      for (let k = table.length - 1; k >= level * size; k--) {
        const node = Math.floor(k / size);
        table[k] = (table[k] - table[k - size]) / (NODES[node] - NODES[node - level]);
      }
    }
    return table;
  });
  const fit: Continued = (points) => {
    const parts = complexArray(points.length * size);
    points.forEach(([x, y], q) => {
      const t = over([span, 0], [x - centre, y]);
      let basis: Complex = power(t, -exponent);
      NODES.forEach((node, j) => {
        for (let k = 0; k < size; k++) {
          const [re, im] = [differences[0][j * size + k], differences[1][j * size + k]];
          parts.re[q * size + k] += re * basis[0] - im * basis[1];
          parts.im[q * size + k] += re * basis[1] + im * basis[0];
        }
        basis = times(basis, [t[0] - node, t[1]]);
      });
    });
    return parts;
  };
  const places = Float64Array.from(TESTS, placeOf);
  const [fitted, exact] = [fit(Array.from(places, (x) => [x, 0])), onAxis(fields, places)];
  const scale = isMeasure ? 0 : name === "potential" ? unit : 1 / length;
  const holds = (["re", "im"] as const).every((part) =>
    exact[part].every((value, k) => {
      const magnitude = Math.max(Math.abs(value), Math.abs(exact[part][k % size]));
      return Math.abs(fitted[part][k] - value) <= accuracy * (scale || magnitude) + 32 * Number.EPSILON * magnitude;
    }),
  );
  return holds ? fit : undefined;
}
