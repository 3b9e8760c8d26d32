import { InputError, seededRandom } from "@kantor/base";
import { describe, expect, test } from "vitest";
import { curveWriters, formatResult, resultWriters, solveProblem } from "../src/index.ts";
import { readCcfull } from "../src/kinds/fusion/ccfull.ts";

const LINES = [
  "16.,8.,144.,62.",
  "1.2,-1,1.06,0",
  "1.81,0.205,3,1",
  "2.,0.1,2,0",
  "0.,0.,0,0",
  "0,0.,0.",
  "105.1,1.1,0.75",
  "55.,61.,3.",
  "30.,0.1",
];
const withLines = (changes = {}) => `${Object.assign([...LINES], changes).join("\n")}\n`;
const read = (content) => readCcfull(content, "in.inp");
const run = (content) => solveProblem(content, { name: "in.inp" });
const runKeys = (text, file = withLines()) =>
  solveProblem(`problem: fusion\n${text}`, { name: "p.yaml", readFile: () => file });
// Chuluunbaatar et al. 2022, section 4.2, the first test: CCFULL's column, whose step costs it up to 1.5e-4.
const PUBLISHED = [9.7449e-3, 1.365, 52.14435];
const expectPublished = (values) =>
  expect(values.map((value, k) => value / PUBLISHED[k])).toEqual(PUBLISHED.map(() => expect.closeTo(1, 3.5)));

describe("a CCFULL input", () => {
  test("becomes keys", () => {
    expect(read(withLines({ 1: "1.2,1,1.06,0", 3: "2.,0.1,2,1", 4: "1.5,-0.4,0.03,2", 5: "1,-2.,0.3" })).keys).toEqual({
      projectile: {
        mass: 16,
        charge: 8,
        radiusParameter: 1.2,
        rotation: { energy: 1.5, beta2: -0.4, beta4: 0.03, excitations: 2 },
      },
      target: {
        mass: 144,
        charge: 62,
        radiusParameter: 1.06,
        vibration: { energy: 1.81, beta: 0.205, multipole: 3, phonons: 1 },
        secondVibration: { energy: 2, beta: 0.1, multipole: 2, phonons: 1 },
      },
      transfer: { qValue: -2, strength: 0.3 },
      potential: { depth: 105.1, radiusParameter: 1.1, diffuseness: 0.75 },
      energy: { from: 55, to: 61, step: 3 },
      matchingRadius: 30,
    });
  });

  test.each([
    ["blanks and tabs", { 0: "  16 8\t144 ,  62" }],
    ["exponents", { 0: "1.6d1,8.Q0,1.44+2,6200-2", 6: "+105.1,.11E1,75.D-2" }],
    ["repeats", { 4: "2*0. 2*0", 5: "3*0" }],
    ["records that run on", { 0: "\n16.,\n\n8.\n,144.\n62." }],
    ["notes after a record", { 0: "16.,8.,144.,62., oxygen; 2+ state", 2: "1.81,0.205,3,1/", 8: "30.,0.1!fm" }],
    ["notes and spare cases at the end", { 9: "my notes: ,,/\n1,2,3" }],
    ["a pasted minus", { 1: "1.2,\u22121,1.06,0" }],
  ])("may have %s", (_, changes) => {
    const { keys, notes } = read(withLines(changes));
    expect([keys, notes]).toEqual([read(withLines()).keys, []]);
  });

  test("may be saved on Windows", () => {
    expectPublished(run(Buffer.from(`\ufeff${withLines().replaceAll("\n", "\r\n")}`, "utf16le")).crossSections);
  });

  test("with numbers to spare on a line gets a note", () => {
    expect(read(withLines({ 6: "105,1,1,1,0,75" })).notes).toEqual([
      expect.stringMatching(/in.inp:7: .*decimal comma/),
    ]);
  });

  test("has no second mode if the target is inert, and one energy if the step is 0", () => {
    const result = run(withLines({ 1: "0,-1,0,-1", 3: "2.,0.1,2,1", 7: "60,0,0" }));
    expect([result.channels, result.energies]).toEqual([1, [60]]);
    expect(formatResult(result)).toMatch(/l +crossSection\n +0 +\d/);
  });

  test.each([
    [{ 2: "1.81,0.205,3.,1" }, /^in.inp:3: Field 3 of record 3 \(LAMBDA\) must be an integer/],
    [{ 6: "105.1,,0.75" }, /^in.inp:7: Field 2 of record 7 \(R0\) is empty/],
    [{ 6: ",1.1,0.75" }, /^in.inp:7: Field 1 .* is empty/],
    [{ 6: "105.1,1.1/" }, /^in.inp:7: Field 3 .*"\/"/],
    [{ 6: "105.1,2*" }, /^in.inp:7: Field 2 .*repeats nothing/],
    [{ 1: "1.2,-1,1.06,2" }, /^in.inp:2: Field 4 .*rotor/],
    [{ 5: "2,0,0" }, /^in.inp:6: Field 1 .*NTRANS/],
    [{ 1: "1.2,-1,1.06,1", 2: "0.08,0.3,0.05,0,2" }, /^in.inp:3: .*BETA6/],
    [{ 1: "1.2,-1,1.06,1", 2: "0.08,0.3,0.05,0.01,2" }, /^in.inp:3: .*BETA6/],
    [{ 2: "1.81,0.205,3,0", 3: "2.,0.1,2,1" }, /^in.inp:4: Field 4 .*second mode/],
    [{ 8: "" }, /^in.inp:8: Field 1 of record 9 .*the file ends/],
    [{ 0: "A title\n16,8,144,62" }, /^in.inp:1: .*Titles/],
    [{ 0: "16;8;144;62" }, /^in.inp:1: .*commas or blanks/],
    [{ 6: "105.1,1.1,\n-0.75" }, /^in.inp:8: Field 3 of record 7 \(A0\): potential.diffuseness/],
    [{ 6: "1e999,1.1,0.75" }, /^in.inp:7: .*Infinity/],
    [{ 6: "5,1.1,0.75" }, /^in.inp:7: .*no pocket/],
  ])("%j is refused at its line and field", (changes, message) =>
    expect(() => run(withLines(changes))).toThrow(message),
  );

  test("that is damaged at random gives only our own errors", () => {
    const random = seededRandom(9);
    const pick = (list) => list[Math.floor(random() * list.length)];
    for (let trial = 0; trial < 2000; trial++) {
      const text = withLines().replace(/[^]/g, (old) =>
        random() < 0.02 ? pick(["", ",", "/", "*", "\n", " ", "-", "d", ".", "99999999999*"]) : old,
      );
      try {
        read(text);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^in.inp:\d+: /);
      }
    }
  });

  test("is solved, shown and written as three columns", () => {
    const result = solveProblem(withLines());
    expect(formatResult(result)).toMatch(/^Barrier.*10\.82 fm.*61\.25 MeV.*4\.25 MeV/);
    const rows = resultWriters[".dat"](result)
      .trim()
      .split("\n")
      .map((line) => line.split(/ +/).map(Number));
    expectPublished(rows.map((row) => row[1]));
    expect(rows[2]).toEqual([61, expect.any(Number), expect.closeTo(7.81887, 3)]);
    const { curves } = JSON.parse(curveWriters[".json"](result));
    expectPublished(
      [55, 58, 61].map((energy) =>
        curves.crossSection.reduce((sum, term, k) => sum + (curves.energy[k] === energy) * term, 0),
      ),
    );
  });
});

describe("a problem file", () => {
  test("states the same data as keys", () => {
    const result = runKeys(`let: { step: 3 }
projectile: { mass: 16, charge: 8 }
target:
  mass: 12^2
  charge: 62
  radiusParameter: 1.06
  vibration: { energy: 1.81, beta: 0.205, multipole: 3, phonons: 1 }
potential: { depth: 105.1, radiusParameter: 1.1, diffuseness: 3/4 }
energy: [55, 55 + step, 61]
matchingRadius: 30`);
    expectPublished(result.crossSections);
  });

  test("lays keys over a CCFULL input", () => {
    const file = withLines({ 2: "1.81,0.5,3,1" });
    expectPublished(runKeys("file: in.inp\ntarget: { vibration: { beta: 0.205 } }", file).crossSections);
    expect(runKeys("file: in.inp\ninner: KANTBP\nenergy: 61").crossSections[0]).toBeCloseTo(52.68372, 2);
    expect(runKeys("file: in.inp\ntarget: { mutual: none }\nenergy: 50", withLines({ 3: "2.,0.1,2,1" })).channels).toBe(
      3,
    );
  });

  test.each([
    ["file: in.inp\npotential:\n  power: 0", undefined, /^p.yaml:4: potential.power/],
    ["file: in.inp\npotential:\n  powr: 2", undefined, /^p.yaml:4: .*Did you mean "power"/],
    ["file: in.inp\npotential:\n  power: 2", withLines({ 6: "-105.1,1.1,0.75" }), /^p.yaml:2: in.inp:7: Field 1/],
    ["file: in.inp\ntarget:\n  rotation: { beta2: 0.3 }", undefined, /^p.yaml:4: .*both/],
    ["file: in.inp\ninner: kantbq", undefined, /^p.yaml:3: .*"kantbp"/],
    ["energy: 60", undefined, /needs "file: ccfull.inp"/],
  ])("%j is refused where the fault is", (text, file, message) => expect(() => runKeys(text, file)).toThrow(message));

  test("without curves says so", () => {
    const levels = solveProblem("problem: eigen\ndomain: { x: [0, 1] }\nlevels: 1");
    expect(() => curveWriters[".csv"](levels)).toThrow(/has no curves/);
  });
});
