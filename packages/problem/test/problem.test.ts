import { InputError, LimitError, seededRandom } from "@kantor/base";
import { lagrange } from "@kantor/element";
import { describe, expect, test } from "vitest";
import { formatResult, functionWriters, resultWriters, solveProblem, toJson } from "../src/index.ts";
import { toCsv } from "../src/report/writers.ts";

const { PI, sin, sqrt, abs } = Math;
const lines = (...all) => all.join("\n");
const solve = (text, options) => solveProblem(text, { name: "p.yaml", ...options });
const string = (...more) => lines("problem: eigen", "domain: { x: [0, pi] }", "levels: 2", ...more);

function expectValues(result, expected, tolerance = 1e-9) {
  expect(result.converged).toBe(true);
  expect(result.values).toHaveLength(expected.length);
  expected.forEach((value, k) => expect(abs(result.values[k] - value)).toBeLessThan(tolerance));
}

describe("problems with closed forms", () => {
  const oscillator = lines(
    "problem: eigen",
    "let: { w: 1, k: w^2 }",
    "domain: { q: [-inf, .inf] }",
    "equation: { potential: k q^2 }",
    "levels: 2",
  );

  test("set replaces a name, and the names below follow", () => {
    expectValues(solve(oscillator), [1, 3]);
    expectValues(solve(oscillator, { set: { w: "pi/2" } }), [PI / 2, (3 * PI) / 2]);
    expect(() => solve(oscillator, { set: { W: 2 } })).toThrow('Did you mean "w"');
    expect(() => solve(oscillator, { set: { w: "2 +" } })).toThrow('The value set for w "2 +"');
  });

  test("JSON, with tabs and in UTF-16", () => {
    const text = JSON.stringify(
      { problem: "eigen", domain: { x: [0, PI] }, levels: { near: 20, count: 2 } },
      null,
      "\t",
    );
    expectValues(solve(Buffer.from(`\ufeff${text}`, "utf16le")), [16, 25], 1e-8);
  });

  test.each([
    ["a list", "equation: { potential: [[0, &c 0.5], [*c, 0]] }"],
    ["a formula in i and j", "equation: { channels: 2, potential: (i != j) / 2 }"],
    ["a Hermitian matrix", "equation: { potential: [[0, I/2], [-I/2, 0]] }"],
  ])("two channels from %s", (_, equation) => expectValues(solve(string(equation)), [0.5, 1.5]));

  test("a formula that mentions i and j fills the matrix even when their terms vanish", () => {
    expectValues(solve(string("equation: { channels: 2, potential: 1 + 0 i j }")), [1, 3]);
    expectValues(solve(string("equation: { channels: 2, potential: 1 }")), [2, 2]);
  });

  test("one condition for all sides", () => expectValues(solve(string("boundary: neumann")), [0, 1]));

  test("a table, named under let", () => {
    const table = Array.from({ length: 17 }, (_, k) => `${k - 8} ${(k - 8) ** 2}`).join("\n");
    const text = (end) =>
      lines(
        "problem: eigen",
        "let: { U: { table: u.dat } }",
        `domain: { x: [-8, ${end}] }`,
        "equation: { potential: 4 U }",
        "levels: 2",
      );
    expectValues(solve(text(8), { readFile: () => table }), [2, 6]);
    expect(() => solve(text(9), { readFile: () => table })).toThrow(/p.yaml:2: .*covers x from -8 to 8/);
    expect(() => solve(text(8))).toThrow(/readFile/);
  });

  test("a table may keep its end values beyond its range", () => {
    const text = [
      "problem: eigen",
      "let: { curve: { table: v.csv, beyond: constant } }",
      "domain: { x: [-inf, inf] }",
      'equation: { potential: "abs(x) < 2 ? curve : curve + x^2 - 4" }',
      "levels: 2",
    ].join("\n");
    expectValues(solve(text, { readFile: () => "-2,4\n-1,1\n0,0\n1,1\n2,4\n" }), [1, 3]);
  });

  test("a chosen element and mesh give the discrete values, and say so", () => {
    const result = solve(string("element: { family: lagrange, degree: 1 }", 'mesh: { x: "0 (4) pi/2 (4) pi" }'));
    const h = PI / 8;
    expectValues(
      result,
      [1, 2].map((k) => ((6 / h ** 2) * (1 - Math.cos(k * h))) / (2 + Math.cos(k * h))),
    );
    expect([result.unknowns, result.errorsCover]).toEqual([7, "algebraic"]);
    expect(formatResult(result)).toMatch(/discrete problem/);
  });

  test("a tolerance refines a chosen mesh", () => {
    expectValues(solve(string("element: hermite", "mesh: { cells: 2 }", "tolerance: 1e-10")), [1, 4]);
  });

  test("a family of the caller's gets its options", () => {
    const families = { doubled: ({ half, label }) => lagrange({ degree: label === "on" ? 2 * half : 1 }) };
    expect(
      solve(string("element: { family: doubled, half: 1 + 1, label: on }", "mesh: { cells: 3 }"), { families })
        .unknowns,
    ).toBe(11);
  });

  test("a stiffness tensor on a polygon", () => {
    // The shear (x, y) -> (x + y, y) of the square of side pi.
    const text = lines(
      "problem: eigen",
      "domain: { polygon: [[0, 0], [pi, 0], [2 pi, pi], [pi, pi]] }",
      "equation: { stiffness: [[2, 1], [1, 1]] }",
      "levels: 3",
    );
    expectValues(solve(text), [2, 5, 5], 5e-6);
  });

  test("a complex source in two channels", () => {
    const result = solve(
      lines(
        "problem: source",
        "domain: { x: [0, pi] }",
        "equation: { channels: 2, potential: I, source: i sin(x) }",
        "probe: [pi/2]",
      ),
    );
    expectValues(result, [0.5, 1]);
    const { values, probes } = JSON.parse(toJson(result));
    expect(probes).toEqual([[PI / 2]]);
    expect(values[1][1]).toBeCloseTo(-1, 9);
    expect(resultWriters[".csv"](result)).toMatch(/^x,channel,real,imaginary,error,/);
    expect(functionWriters[".csv"](result)).toMatch(/^x,u_1_re,u_1_im,u_2_re,u_2_im\n/);
  });

  test.each([undefined, 9])("sampled functions, with points = %s", (points) => {
    const { coordinates, functions } = JSON.parse(functionWriters[".json"](solve(string()), points));
    expect(coordinates.x.length).toBeGreaterThanOrEqual(9);
    coordinates.x.forEach((x, k) => expect(abs(functions.u2[k])).toBeCloseTo(abs(sqrt(2 / PI) * sin(2 * x)), 5));
  });
});

test("text in a CSV file cannot become a spreadsheet formula", () => {
  expect(toCsv([["=1+1", "@a", "-b", 'c,"d', -1]])).toBe(`'=1+1,'@a,'-b,"c,""d",-1\n`);
});

describe("a refusal gives the line, the cause and the mend", () => {
  test.each([
    [string("equation:", "  potentail: x"), /^p.yaml:5: Unknown key "potentail".*"potential"/],
    [string("potential: x"), /^p.yaml:4: .*under "equation"/],
    [string("equation:", "  source: 1"), /^p.yaml:5: .*"problem: source"/],
    [string("equation:", "  potential: x > 1 ? 1 : 0"), /^p.yaml:5: .*double quotes/],
    [
      string("equation:", "  potential:", "    - [0, 1]", "    - [1, y]"),
      /^p.yaml:7: equation.potential\[2\]\[2\] "y"/,
    ],
    [string("equation:", "  potential: [[0, 1], [1]]"), /^p.yaml:5: .*row of 2/],
    [string("equation:", "  potential: i x"), /^p.yaml:5: .*imaginary unit is I/],
    [string("equation: { channels: 2, potential: x + i }"), /\(i == j\)/],
    [string("equation:", "  stiffness: 1", "  potential: sqrt(x - 1)"), /^p.yaml:6: .*not real at x = /],
    [string("equation:", "  stiffness: 1", "  weight: x - 1"), /^p.yaml:6: .*weight/],
    [string("boundary:", "  x-min: neumann", "  x-mx: neumann"), /^p.yaml:6: .*"x-max"/],
    [string("boundary: { x-min: nuemann }"), /^p.yaml:4: .*"neumann"/],
    [string("boundary: { x-min: { value: 1, flux: 1 } }"), /one condition/],
    [string("levels: 3"), /^p.yaml:4: .*twice, first on line 3/],
    [string("let: { x: 1 }"), /^p.yaml:4: .*already/],
    [string("let: { a: b, b: 1 }"), /above its first use/],
    [string("let: { a: 1,5 }"), /point/],
    [string("tolerance: -1"), /^p.yaml:4: .*tolerance/],
    [string("element: { family: hermit }"), /^p.yaml:4: .*"hermite"/],
    [string("element:", "  family: hermite", "  degree: 2"), /^p.yaml:6: .*degree/],
    [string('mesh: { x: "0 (4) 3" }'), /^p.yaml:4: .*same ends/],
    [string("sweep: { a: [1, 2] }"), /^p.yaml:4: .*only names under "let"/],
    [string("---", "problem: eigen"), /^p.yaml:4: .*second document/],
    [string("tolerance: !!js/function 1"), /^p.yaml:4: .*tags/],
    [string().replace("levels: 2", "levels: 2.5"), /^p.yaml:3: .*whole number/],
    [string().replace("0, pi", "pi, 0"), /^p.yaml:2: .*smaller end first/],
    [string().replace("x: [0, pi]", "polygn: [[0, 0], [1, 0], [0, 1]]"), /"polygon"/],
    [lines("problem: source", "domain: { x: [0, 1] }", "probe:", "  - [0.5]", "  - [2]"), /^p.yaml:[35]: /],
    ["", /^p.yaml: .*problem: eigen/],
  ])("%j", (text, message) => expect(() => solve(text)).toThrow(message));

  const laughs = Array.from({ length: 9 }, (_, k) => `a${k + 1}: &a${k + 1} [${Array(9).fill(`*a${k}`)}]`);
  test.each([
    ["size", "#".repeat(2 ** 20 + 1)],
    ["nesting in brackets", "[".repeat(500_000)],
    ["nesting by dashes", "- ".repeat(400_000)],
    ["aliases", lines("a0: &a0 x", ...laughs)],
    ["cells", string("element: lagrange", "mesh: { cells: 1e12 }")],
  ])("the limit on %s", (_, text) => expect(() => solve(text)).toThrow(LimitError));

  test("damaged files give an InputError", () => {
    const random = seededRandom(4);
    // The last line is refused once all the rest has been read, so nothing is solved.
    const text =
      string(
        "let: { a: &n 2, b: *n }",
        "equation:",
        "  potential: [[a, x], [x, b]]",
        "boundary: { x-min: { robin: 1 } }",
        "element: { degree: 2 }",
      ) + "\nmesh: { cells: 99999999999999 }";
    for (let trial = 0; trial < 1500; trial++) {
      const characters = [...text];
      for (let k = 0; k < 2; k++)
        characters[Math.floor(random() * (text.length - 33))] = '\n\t :,-[]{}&*?!|"0x'[Math.floor(random() * 18)];
      expect(() => solve(characters.join("")), characters.join("")).toThrow(InputError);
    }
  });
});
