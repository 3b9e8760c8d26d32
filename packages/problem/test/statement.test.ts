import { InputError, seededRandom } from "@kantor/base";
import Ajv from "ajv";
import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import temml from "temml";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { BUILT_IN, problemSchema, solveProblem, stateProblem } from "../src/index.ts";

const folder = fileURLToPath(new URL("../../../examples", import.meta.url));
const examples = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith(".yaml") && !name.includes("plugin"))
  .map((name) => ({
    name,
    text: readFileSync(join(folder, name), "utf8"),
    readFile(other) {
      if (!readdirSync(join(folder, dirname(name))).includes(other)) throw new InputError("No such file.");
      return readFileSync(join(folder, dirname(name), other));
    },
  }));

const withLet = (formula, above = "") =>
  `problem: eigen\nlet: { ${above}a: "${formula}" }\ndomain: { x: [0, 1] }\nlevels: 1\n`;
const understood = (formula, above) =>
  stateProblem(withLet(formula, above)).entries.find(({ name }) => name === "let.a");

describe("a formula as it was understood", () => {
  test.each([
    ["1/x x", "1 / (x * x)"],
    ["1/2 x", "1 / 2 * x"],
    ["x(1 − x)²", "x * (1 - x) ^ 2"],
    ["-x**2 EXP(-1.5D0*x)", "-(x ^ 2 * exp(-1.5 * x))"],
    ["SQRT(2*PI*x)", "sqrt(2 * pi * x)"],
  ])("%s", (formula, text) => {
    const evaluate = (written) => understood(written.replace(/\bx\b/g, "y"), "y: 0.3, ").value;
    expect(evaluate(understood(formula).text)).toBeCloseTo(evaluate(text), 14);
    expect(understood(formula).text).not.toMatch(/[\w)] ?\(1|[A-Z²−]/);
  });

  test("a user's name hides a constant, whatever its case", () => {
    expect(understood("PI + eV + cm^-1", "PI: 1, eV: 2, cm: 4, ").value).toBe(3.25);
  });

  test("is that of --set", () => {
    const { entries } = stateProblem(withLet("1"), { set: { a: "2^3" } });
    expect(entries[0]).toMatchObject({ name: "let.a", text: "2 ^ 3", value: 8 });
  });
});

// CODATA 2022 lists each of these, and none is among the values that the table starts from.
test.each([
  ["hartree / eV", 27.211386245981, 1e-12],
  ["hartree / cm⁻¹", 219474.63136314, 1e-12],
  ["bohr / Å", 0.529177210544, 2e-11],
  ["amu speedOfLight^2 / MeV", 931.49410372, 2e-11],
  ["electronMass", 9.1093837139e-31, 3e-11],
  ["protonMass speedOfLight^2 / MeV", 938.27208943, 3e-11],
  ["neutronMass speedOfLight^2 / MeV", 939.56542194, 3e-11],
  ["muonMass speedOfLight^2 / MeV", 105.6583755, 1e-9],
  ["hbar speedOfLight / (MeV fm)", 197.3269804593, 1e-12],
  ["1 / (4 pi coulombConstant)", 8.8541878188e-12, 2e-11],
  ["bohrMagneton / eV", 5.7883817982e-5, 3e-11],
  ["boltzmann / eV", 8.617333262e-5, 1e-10],
  ["hbar^2 / (electronMass bohr^2 hartree)", 1, 1e-15],
])("%s is %d", (formula, value, tolerance) => {
  expect(Math.abs(understood(`1 * ${formula}`).value / value - 1)).toBeLessThan(tolerance);
});

describe("letter case", () => {
  test("of keys, keywords and sides does not matter, but that of names does", () => {
    const { values } = solveProblem(`Problem: EIGEN
LET: { k: 2, K: 1 }
Domain: { x: [0, PI] }
EQUATION: { Stiffness: k, POTENTIAL: K }
Boundary: { X-MAX: { Robin: 0 }, Default: Dirichlet }
Levels: { COUNT: 2 }`);
    expect(values).toEqual([expect.closeTo(1.5, 9), expect.closeTo(5.5, 9)]);
  });

  test("keeps the line of a fault, and refuses a key in two spellings", () => {
    expect(() => solveProblem(`${withLet("1")}Tolerance: oops`, { name: "p" })).toThrow(/^p:5: tolerance/);
    expect(() => solveProblem(`${withLet("1")}LEVELS: 2`, { name: "p" })).toThrow(/^p:5: .*twice/);
  });
});

describe("the schema", () => {
  const isValid = new Ajv().compile(JSON.parse(JSON.stringify(problemSchema(BUILT_IN.kinds))));

  test.each(examples)("takes $name, whose formulas can be typeset", ({ name, text, readFile }) => {
    expect(isValid(parse(text)) || isValid.errors).toBe(true);
    const { equation, entries } = stateProblem(text, { name, readFile });
    for (const tex of [equation.tex, ...entries.flatMap(({ symbol, tex }) => [symbol, tex])])
      expect(temml.renderToString(tex, { throwOnError: true })).toMatch(/^<math/);
  });

  test.each([{ level: 1 }, { equation: { source: 1 } }, { levels: { under: 0 } }, { problem: "other" }])(
    "refuses %j",
    (wrong) => expect(isValid({ ...parse(withLet("1")), ...wrong })).toBe(false),
  );
});

test("a check finds what the solver would refuse", () => {
  expect(() => stateProblem(`${withLet("1")}boundary: { top: neumann }`, { name: "p" })).toThrow(/^p:5: .*top/);
  expect(() => stateProblem(`${withLet("1")}equation: { weight: -1 }`, { name: "p" })).toThrow(/^p:5: .*positive/);
});

const PIECES = [
  ..."[]{}:,-\n #&*!?|>\"'()^/.0",
  "1e999",
  "-1",
  "0",
  "inf",
  "I",
  "i",
  "x",
  "t",
  "NaN",
  "[]",
  "{}",
  "__proto__",
];

test("damaged problem files give a statement or an InputError", () => {
  const random = seededRandom(8);
  const pick = (list) => list[Math.floor(random() * list.length)];
  let refused = 0;
  const runs = 1000;
  for (let run = 0; run < runs; run++) {
    const { name, text, readFile } = pick(examples);
    const tokens = text.replace(/#.*\n/g, "").split(/(?<=[\s[\]{},:])|(?=[\s[\]{},:])/);
    for (let edits = pick([1, 1, 2, 3]); edits > 0; edits--) {
      const at = pick([...tokens.keys()].filter((k) => tokens[k].trim()));
      tokens[at] = pick(["", pick(PIECES), pick(PIECES), pick(tokens), tokens[at] + pick(PIECES)]);
    }
    try {
      stateProblem(tokens.join(""), { name, readFile });
    } catch (error) {
      expect(error, `${error.stack}\n${tokens.join("")}`).toBeInstanceOf(InputError);
      expect(error.message, tokens.join("")).not.toMatch(/undefined|\[object/);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(runs / 2);
  expect(refused).toBeLessThan(runs);
});

test("arbitrary bytes give an InputError", () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 200 }),
      (bytes) => void expect(() => stateProblem(bytes)).toThrow(InputError),
    ),
    { seed: 8, numRuns: 300 },
  );
});
