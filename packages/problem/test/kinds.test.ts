import { InputError, reportProgress } from "@kantor/base";
import { solveSource } from "@kantor/solver";
import { describe, expect, test, vi } from "vitest";
import { figuresOf, toHtml } from "../src/drawing/index.ts";
import { resultWriters, toJson } from "../src/index.ts";
import { defineKind, formatResult, key, solveProblem, stateProblem } from "../src/public.ts";

const about = { title: "Integral", equation: String.raw`\int_0^b f`, method: "Simpson's rule, exact for cubics." };
const report = ({ value, error }) => ({ headings: ["integral"], rows: [{ labels: [], parts: [value], error }] });

/** A kind with no mesh and no solver of Kantor's. */
const integral = defineKind({
  name: "integral",
  about,
  keys: { f: key.curve("The integrand."), to: key.formula("The upper end."), degree: key.formula() },
  variables: () => ({ coordinates: ["s"], constants: { half: "1/2" } }),
  solve(file) {
    const [f, to] = [file.require("f", "s^2").toFunction(), file.require("to", "1").number(0)];
    file.optional("degree")?.whole(0, 3);
    reportProgress("integrating");
    return { converged: true, notes: [], value: (to / 6) * (f(0) + 4 * f(to / 2) + f(to)), error: 1e-12 };
  },
  report,
});

const FILE = "problem: integral\nlet: { b: 2, g: s^3 }\nf: half g\nto: b\n";
const solve = (text, kind = integral, options = {}) => solveProblem(text, { name: "p", kinds: [kind], ...options });
const giving = (result) => ({ ...integral, solve: () => ({ converged: true, value: 1, error: 0, ...result }) });

describe("a kind of the caller's", () => {
  test("is solved and written like any other", async () => {
    const result = solve(FILE.replace("problem: integral", "Problem: Integral").replace("to:", "TO:"));
    expect(JSON.parse(toJson(result))).toEqual({
      problem: "integral",
      converged: true,
      values: [2],
      errors: [1e-12],
      notes: [],
    });
    expect(formatResult({ ...result })).toMatch(/^2\.0{11} +1\.0e-12$/m);
    expect(figuresOf(result)[0].draw().series[0].y).toEqual([2]);
    expect(await toHtml(result, FILE, { kinds: [integral] })).toContain("exact for cubics");
  });

  test("is swept, also where a let entry uses its coordinate", () => {
    const { rows } = solve(`${FILE}sweep: { b: [1, 2, 4] }`);
    expect(rows.map(({ values }) => values[0])).toEqual([1, 2, 4].map((b) => expect.closeTo(b ** 4 / 8, 12)));
  });

  test("is checked without being solved", () => {
    const spy = vi.fn(report);
    expect(stateProblem(FILE, { kinds: [{ ...integral, report: spy }] })).toMatchObject({ problem: "integral", about });
    expect(spy).not.toHaveBeenCalled();
  });

  test("is not known to the next call", () => {
    solve(FILE);
    expect(() => solveProblem(FILE)).toThrow(/but it is "integral".*--plugin/);
  });

  test.each([
    [FILE.replace("integral", "intergal"), /^p:1: .*Did you mean "integral"/],
    [`${FILE}too: 1`, /^p:5: Unknown key "too".*"to"/],
    [`${FILE}degree: 4`, /^p:5: degree must be a whole number from 0 to 3/],
    [FILE.replace("to: b", "to: -b"), /^p:4: to must be a number of at least 0/],
    [FILE.replace("half g", "I s"), /^p:3: .*real formula in s/],
    [FILE.replace("half g", "{ table: t }"), /^p:3: .*covers s from 0 to 1/],
    ["problem: eigen\nto: 1", /^p:2: .*belongs to "problem: integral"/],
  ])("refuses %j", (text, message) =>
    expect(() => solve(text, integral, { readFile: () => "0 0\n1 1" })).toThrow(message),
  );

  test("does not extrapolate a table that it reads after the domain", () => {
    const loaded = defineKind({
      name: "loaded",
      about,
      keys: { domain: key.setup.domain, load: key.curve() },
      solve(file, { setup }) {
        const { domain, equation, options } = setup();
        const source = file.at("load").coefficient();
        return solveSource(domain, { ...equation, source }, { ...options, probes: [[0.5]] });
      },
      report: ({ values, errors }) => report({ value: values[0], error: errors[0] }),
    });
    const [text, options] = [
      "problem: loaded\ndomain: { x: [0, 1] }\nload: { table: t }",
      { readFile: () => "0 8\n1 8" },
    ];
    // -u'' = 8 has u = 4 x (1 - x).
    expect(solve(text, loaded, options).values[0]).toBeCloseTo(1, 9);
    expect(() => solve(text.replace("[0, 1]", "[0, 2]"), loaded, options)).toThrow(/^p:3: .*covers x from 0 to 1/);
  });

  test("may say that it has no error estimates", () => {
    const kind = giving({ value: 1.25, error: Infinity, withoutErrors: true });
    for (const result of [solve(FILE, kind), solve(`${FILE}sweep: { b: [1, 2] }`, kind)]) {
      expect(formatResult(result)).toMatch(/1\.25 +unknown\n\n.*no error estimates/);
      expect(resultWriters[".csv"](result)).toMatch(/1\.25,Infinity,none,true\n$/);
      expect(JSON.parse(toJson(result)).withoutErrors).toBe(true);
    }
  });
});

test("a built-in kind is swept where a let entry uses its variables", () => {
  const text = "problem: two-body\nlet: { b: 2, form: 1 / (p^2 + b^2) }\nenergy: 1\nsweep: { b: [1, 2] }\n";
  const statement = stateProblem(`${text}potential: { separable: [{ strength: -1, formFactor: form }] }`);
  expect(statement.points).toBe(2);
});

describe("a faulty kind is refused in words that name the fault", () => {
  const reporting = (more) => ({ ...integral, report: (result) => ({ ...report(result), ...more }) });
  test.each([
    [null, /^kind must be a set of the keys name/],
    [{ ...integral, name: "My Kind" }, /kind.name must be a word/],
    [{ ...integral, name: "sweep" }, /other than "sweep"/],
    [{ ...integral, name: "eigen" }, /already a kind "eigen"/],
    [{ ...integral, slove: 1 }, /Did you mean "solve"/],
    [{ ...integral, report: undefined }, /kind.report must be a function, but it is missing/],
    [{ ...integral, about: { title: "T" } }, /kind.about.equation must be a text/],
    [{ ...integral, keys: { f: "formula" } }, /kind.keys.f must be a form/],
    [{ ...integral, keys: { tolerance: key.formula() } }, /has the key "tolerance" already/],
    [{ ...integral, solve: (_, { setup }) => setup() }, /must have "domain"/],
    [{ ...integral, solve: (file) => file.nothing() }, /"integral" failed: TypeError.*kinds\.test\.ts/],
    [{ ...integral, solve: async () => Promise.reject(new Error()) }, /not a promise/],
    [{ ...integral, solve: () => {} }, /"integral" gave a wrong result: result must be .* missing/],
    [giving({ converged: undefined }), /result.converged must be true or false/],
    [giving({ converged: false }), /result.reason must be a sentence/],
    [giving({ value: NaN }), /rows\[1\].parts\[1\] must be a finite number, but it is NaN/],
    [giving({ error: undefined }), /rows\[1\].error must be an error estimate.*withoutErrors/],
    [giving({ error: Infinity }), /must be an error estimate/],
    [giving({ error: -1 }), /must be an error estimate/],
    [giving({ error: NaN, withoutErrors: true }), /must be an error estimate, but it is NaN/],
    [reporting({ headings: ["a", "b"] }), /a number for each heading/],
    [reporting({ json: { more: [[NaN]] } }), /report.json.more holds NaN/],
    [reporting({ json: { converged: true } }), /comes from the result itself/],
    [reporting({ figures: [] }), /report.figures must be a function/],
  ])("case %#", (kind, message) => {
    expect(() => solve(FILE, kind)).toThrow(message);
    expect(() => solve(FILE, kind)).toThrow(InputError);
  });

  test.each([
    [() => [{ title: "T", type: "pie" }], /figure.type must be one of chart/],
    [() => [{ title: "T", draw: () => ({ title: "T", type: "chart", x: {}, y: {} }) }], /series must be a list/],
    [() => [{ title: "T", draw: () => null.x }], /"integral" failed: TypeError/],
  ])("figure %#", (figures, message) =>
    expect(() => figuresOf(solve(FILE, reporting({ figures })))[0].draw()).toThrow(message),
  );
});
