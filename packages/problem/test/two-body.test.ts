import { expect, test } from "vitest";
import { solveProblem } from "../src/index.ts";

const rows = (to, value) => Array.from({ length: 10 * to + 1 }, (_, j) => `${j / 10},${value(j / 10)}`).join("\n");
const files = { "long.csv": rows(20, (r) => -2 * Math.exp(-r)), "short.csv": rows(3, (r) => -2 * Math.exp(-r)) };
const solve = (lines) => solveProblem(`problem: two-body\n${lines}`, { readFile: (name) => files[name] }) as never;
const phase = (tangent, digits) => ({ converged: true, phaseShift: expect.closeTo(Math.atan(tangent), digits) });

test.each([
  ["let: { well: exp(-r) }\npotential: -2 well\nmethod: Inverse-Kohn", phase(2.200382707, 6)],
  ["potential: { table: long.csv }", phase(2.200382707, 5)],
  ["potential: { yukawa: [{ strength: -2, decay: 1 }] }", phase(5.7972114, 6)],
  ["potential: (r < 2) * (0.3025 - 1)", phase(Math.tan(Math.atan(0.55 * Math.tan(2)) - 1.1), 6)],
  ["potential: MT-V", { notes: [expect.stringContaining("kinetic: 41.47")] }],
])("%s", (lines, known) => expect(solve(`energy: 0.55^2\n${lines}`)).toMatchObject(known));

test.each([
  ["potential: 2 / r", /:3: .*Coulomb tail.*problem: scattering/],
  ["potential: reid-1so", /:3: .*Did you mean "reid-1s0"/],
  ["potential: -2 I exp(-r)", /must be real/],
  ["potential: sqrt(3 - r)", /not real at r = 3/],
  ["potential: { table: short.csv }", /Extend it/],
  ["potential: { yukava: [] }", /Did you mean "yukawa"/],
  ["potential: exp(-r)\nsubtractions: 2", /:4: subtractions goes with/],
  ["potential: exp(-r)\nkinetic: -1", /:4: kinetic must be a positive/],
])("%s is refused", (lines, message) => expect(() => solve(`energy: 1\n${lines}`)).toThrow(message));
