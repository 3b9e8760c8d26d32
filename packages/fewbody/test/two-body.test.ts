import { InputError, LimitError, range, seededRandom, withProgress } from "@kantor/base";
import { complex } from "@kantor/numerics";
import { solveScattering } from "@kantor/solver";
import { describe, expect, test } from "vitest";
import { solveBoundStates, solveBySubtraction, solveTMatrix, solveTwoBody, TWO_BODY_METHODS } from "../src/index.ts";
import { expectDigits, exponential, phaseGap, yamaguchi, yukawa } from "./two-body-helpers.ts";

const nucleons = (potential) => ({ potential, kinetic: 41.47 });

function converged(result) {
  expect(result.reason).toBeUndefined();
  return result;
}

const phase = (system, energy, tolerance = 1e-8, method?) =>
  converged(solveTwoBody(system, { energy, tolerance, method })).phaseShift;
const length = (system, tolerance = 1e-8, method?) =>
  converged(solveTwoBody(system, { energy: 0, tolerance, method })).scatteringLength;

describe("values from independent programs", () => {
  test.each([
    ["Yukawa", "kohn", yukawa(-2), "7.91138021", "-1.38633912", "5.7972114", "-0.02057158"],
    ["exponential", undefined, exponential, "8.693254332", "-1.744939321", "2.200382707", "-0.01994063"],
  ])("the %s well", (_, method, potential, a, slow, fast, level) => {
    expectDigits(length({ potential }, 1e-10, method), a);
    expectDigits(Math.tan(phase({ potential }, 0.15 ** 2, 1e-10, method)), slow);
    expectDigits(Math.tan(phase({ potential }, 0.55 ** 2, 1e-10, method)), fast);
    const { values } = converged(solveBoundStates({ potential }, { tolerance: 1e-7 }));
    expect(values).toHaveLength(1);
    expectDigits(values[0], level);
  });

  test("Reid's force", () => {
    const reid = nucleons("reid-1s0");
    expectDigits(length(reid), "-17.146839");
    const radians = { 12: "0.8606308", 24: "0.6845925", 72: "0.2630330", 176: "-0.2163822" };
    for (const [energy, known] of Object.entries(radians)) expectDigits(phase(reid, Number(energy)), known);
    const degrees = { 20: "42.2371", 70: "15.8233", 140: "-4.7171" };
    for (const [energy, known] of Object.entries(degrees))
      expectDigits((phase(reid, Number(energy)) * 180) / Math.PI, known);
  });

  test.each([
    ["mt-i", "-23.58234", []],
    ["mt-iii", "5.513202", ["-2.230688"]],
    ["mt-v", "12.170182", ["-0.350000"]],
  ])("%s", (name, a, levels) => {
    expectDigits(length(nucleons(name)), a);
    const { values } = converged(solveBoundStates(nucleons(name), { tolerance: 2e-7 }));
    expect(values).toHaveLength(levels.length);
    values.forEach((value, j) => expectDigits(value, levels[j]));
  });

  test("the Yukawa wells of Schlessinger", () => {
    expectDigits(Math.tan(phase({ potential: yukawa(-2) }, 0.25, 1e-9, "hulthen")) / 0.5, "16.893827");
    expectDigits(Math.tan(phase({ potential: yukawa(-2) }, 4)) / 2, "0.5026956");
    const [weak, strong] = [1.6797, 1.6799].map((g) => 1 / length({ potential: yukawa(-g) }, 1e-4));
    expectDigits(1.6797 + (2e-4 * weak) / (weak - strong), "1.6798078");
  });

  const coupled = (coupling, momentum) => {
    const potential = [
      [yukawa(-2), yukawa(coupling)],
      [yukawa(coupling), yukawa(1)],
    ];
    const options = { energy: momentum ** 2, tolerance: 1e-6 };
    return converged(solveTMatrix({ potential, channels: [{}, { threshold: 0.04 }] }, options)).onShell;
  };

  test("two Yukawa channels, one of them closed", () => {
    expectDigits(-1 / complex.over([1, 0], coupled(-0.5, 0.1)[0][0])[0], "-6.780980");
  });

  test.each([
    [-1.5, "1.098367", "0.849257", "0.160582"],
    [3, "0.923540", "0.991872", "0.045929"],
  ])("two open Yukawa channels coupled by %d", (coupling, ...known) => {
    const t = coupled(coupling, 0.4);
    [t[0][0], t[1][1], t[0][1]].forEach(([real], j) => expectDigits(real, known[j]));
  });

  test("Huck's square coupling", () => {
    const step = (r) => (r < 1 ? Math.sqrt(10) : 0);
    const system = {
      potential: [
        [0 as const, step],
        [step, 0 as const],
      ],
      channels: [{}, { threshold: 0.75 }],
    };
    const { S } = converged(solveTMatrix(system, { energy: 1, tolerance: 1e-7 }));
    expectDigits(complex.distance(S[0][0], [1, 0]) ** 2, "2.167911");
    expectDigits(complex.modulus(S[1][0]) ** 2, "0.767462");
    expectDigits(4 * complex.distance(S[1][1], [1, 0]) ** 2, "2.558435");
  });
});

describe.each(TWO_BODY_METHODS)("%s", (method) => {
  function expectPhase(system, energy, exact, tolerance = method === "continuation" ? 1e-3 : 1e-6) {
    const result = converged(solveTwoBody(system, { energy, method, tolerance }));
    expect(phaseGap(result.phaseShift, exact)).toBeLessThanOrEqual(result.error + 1e-11);
    expect(result.error).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(result.phaseShift)));
  }

  test("a square well in SI units", () => {
    const [size, kinetic] = [2e-15, 6.6e-42];
    const unit = kinetic / size ** 2;
    expectPhase({ potential: (r) => (r < size ? -3 * unit : 0), kinetic }, unit, Math.atan(Math.tan(2) / 2) - 1);
  });

  test("a d wave, against finite elements", () => {
    const potential = (r) => -14 * Math.exp(-r * r);
    const { phaseShifts } = solveScattering(
      { r: [0, Infinity] },
      { potential: ([r]) => potential(r) + 6 / r ** 2 },
      { energy: 3 },
    );
    expectPhase({ potential, l: 2 }, 3, phaseShifts![0]);
  });

  test("no force, no phase", () => expectPhase({ potential: () => 0 }, 1, 0));

  test("a separable force, or the methods that take it", () => {
    const system = { potential: yamaguchi(-8.11, 1.444) };
    if (/kohn|hulthen/.test(method)) return expect(() => expectPhase(system, 0.01, 0)).toThrow(/lippmann-schwinger/);
    const K = 1 / (2.095136 ** 2 / -8.11 + (1.444 ** 2 - 0.01) / (2 * 1.444));
    expectDigits(Math.PI + Math.atan(-0.1 * K), "2.628005");
    expectPhase(system, 0.01, Math.atan(-0.1 * K));
  });
});

test("the series diverges after too few subtractions, and says so", () => {
  const solve = (subtractions?) =>
    solveTwoBody(
      { potential: (r) => -400 * Math.exp(-r * r) },
      { energy: 1, method: "subtraction", subtractions, memory: 1e7 },
    );
  expect(solve(1)).toMatchObject({
    converged: false,
    error: Math.PI / 2,
    reason: expect.stringMatching(/after 1 subtraction/),
  });
  expect(solve().converged).toBe(true);
  for (const subtractions of [1, 2]) {
    const { phaseShift, notes } = solveTwoBody(nucleons("reid-1s0"), {
      energy: 12,
      method: "subtraction",
      subtractions,
    });
    expectDigits(phaseShift, "0.8606308");
    expect(notes[0]).toContain(`after ${subtractions} subtraction`);
  }
});

test("a tensor force between two partial waves agrees with finite elements", () => {
  const [s, mixed, d] = [-3, -2, 1].map((strength) => (r) => strength * Math.exp(-r * r));
  const { S, error } = converged(
    solveTMatrix(
      {
        potential: [
          [s, mixed],
          [mixed, d],
        ],
        channels: [{}, { l: 2 }],
      },
      { energy: 2 },
    ),
  );
  const potential = ([r]) => [
    [s(r), mixed(r)],
    [mixed(r), d(r) + 6 / r ** 2],
  ];
  const { partialWaveS } = solveScattering({ r: [0, Infinity] }, { potential }, { energy: 2 });
  S.flat().forEach((own, j) => expect(complex.distance(own, partialWaveS!.flat()[j])).toBeLessThan(3 * error + 1e-9));
});

test("t is symmetric, real below threshold, and conjugate at the conjugate energy", () => {
  const random = seededRandom(5);
  for (const l of range(3)) {
    const [momenta, energy] = [
      [2 * random(), 4 * random()],
      [4 * random() - 1, random()],
    ];
    const at = (x, y) => solveTMatrix({ potential: yukawa(-3), l }, { energy: [x, y], momenta }).offShell[0][0];
    const [above, below] = [at(energy[0], energy[1]), at(energy[0], -energy[1])];
    expect(complex.distance(above[0][1], above[1][0])).toBeLessThan(1e-12);
    expect(complex.distance(above[0][1], [below[0][1][0], -below[0][1][1]])).toBeLessThan(1e-12);
    expect(Math.abs(at(-0.3, 0)[0][1][1])).toBeLessThan(1e-14);
  }
});

test("every level of Hulthén's potential is found, the weakest too", () => {
  const g = 9.05;
  const { values, errors } = converged(solveBoundStates({ potential: (r) => -g / Math.expm1(r) }, { tolerance: 1e-4 }));
  expect(values).toHaveLength(3);
  values.forEach((value, j) =>
    expect(Math.abs(value + ((g - (j + 1) ** 2) / (2 * j + 2)) ** 2)).toBeLessThan(errors[j]),
  );
});

test("a tolerance below round-off is reported, with the best value", () => {
  const { converged, reason, phaseShift, error } = solveTwoBody(
    { potential: exponential },
    { energy: 0.3025, method: "kohn", tolerance: 1e-16 },
  );
  expect([converged, reason]).toEqual([false, expect.stringMatching(/above the tolerance/)]);
  expectDigits(Math.tan(phaseShift), "2.200382707");
  expect(error).toBeLessThan(1e-11);
});

test("progress comes before the work, and too little memory is refused", () => {
  const stages: string[] = [];
  const solve = (memory?) => solveTwoBody({ potential: exponential }, { energy: 1, memory });
  withProgress(({ stage }) => stages.push(stage), solve);
  expect(stages[1]).toMatch(/unknowns, about .* MiB/);
  expect(() => solve(1000)).toThrow(LimitError);
});

const well = { potential: exponential };
test.each([
  [() => solveTwoBody({ potential: (r) => 1 / r }, { energy: 1 }), /Coulomb tail.*problem: scattering/],
  [() => solveTwoBody(well, { energy: -1 }), /solveBoundStates/],
  [() => solveTwoBody(well, {} as never), /energy must be a finite number/],
  [() => solveTwoBody(well, { energy: 1e12, method: "moments" }), /oscillate too often/],
  [() => solveTwoBody(well, { energy: 1, method: "cohn" as never }), /"kohn"/],
  [() => solveTwoBody(well, { energy: 1, subtractions: 2 }), /goes with/],
  [() => solveTwoBody(well, { energy: 1, tolerence: 1 } as never), /"tolerance"/],
  [() => solveTwoBody({ ...well, l: 0.5 }, { energy: 1 }), /l must be a whole number/],
  [() => solveTwoBody({ ...well, kinetic: 0 }, { energy: 1 }), /kinetic must be a positive/],
  [() => solveTMatrix(well, { energy: -1 }), /momenta/],
  [
    () =>
      solveTMatrix(
        {
          potential: [
            [0, exponential],
            [0, 0],
          ],
          channels: [{}, {}],
        },
        { energy: 1 },
      ),
    /symmetric/,
  ],
  [() => solveBySubtraction({ potential: () => NaN, momentum: 1 }), /potential\(.*finite/],
  [() => solveBySubtraction({ potential: () => 1, residue: () => 1, channels: 2, momentum: 1 }), /must vanish/],
])("bad input %# is refused", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
