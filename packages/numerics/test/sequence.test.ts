import { ConvergenceError, InputError, LimitError, seededRandom } from "@kantor/base";
import { describe, expect, test } from "vitest";
import { convergeSequence, convergeSequences, tailBound } from "../src/public.ts";

const runPasses = (pass, tolerance, others = {}) =>
  convergeSequence({
    tolerance,
    step: (n) => (n < 400 ? { unknowns: n, bytes: 2 * n, solve: () => pass(n) } : undefined),
    ...others,
  });
const run = (value, tolerance, others = {}) => runPasses((n) => ({ values: [value(n)].flat() }), tolerance, others);

/** Each draws the error of pass n. */
const families = {
  geometric: (random) => {
    const ratio = 0.01 + 0.89 * random();
    return (n) => ratio ** n;
  },
  alternating: (random) => {
    const ratio = 0.01 + 0.89 * random();
    return (n) => (-ratio) ** n;
  },
  "algebraic, with a second term": (random) => {
    const [power, second] = [0.5 + 4 * random(), 2 * random()];
    return (n) => (2 ** n) ** -power * (1 + second / 2 ** n);
  },
  "exponential in a size that doubles": (random) => {
    const rate = 0.3 + random();
    return (n) => Math.exp(-rate * 2 ** n);
  },
  "fast, with erratic factors": (random) => {
    const factors = Array.from({ length: 400 }, () => (random() < 0.5 ? -1 : 1) * (0.3 + random()));
    return (n) => factors[n] * 0.1 ** n;
  },
};

test.each(Object.keys(families))("the error bar holds and meets the tolerance: %s", (name) => {
  const random = seededRandom(11);
  for (let trial = 0; trial < 200; trial++) {
    const [limit, size, tolerance] = [20 * random() - 10, 10 ** (2 * random() - 1), 10 ** (-3 - 8 * random())];
    const error = families[name](random);
    const { best, errors, converged } = run((n) => limit + size * error(n), tolerance);
    expect(converged).toBe(true);
    expect(Math.abs(best.values[0] - limit)).toBeLessThanOrEqual(errors[0]);
    expect(errors[0]).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(best.values[0])));
  }
});

test("it stops at the first pass whose bound meets the tolerance", () => {
  // The bound of 2^-n is twice its last change, and 2^-11 is the first power for which that is below 1e-3.
  const { unknowns, steps } = run((n) => 0.5 ** n, 1e-3);
  expect(unknowns).toBe(11);
  expect(steps).toEqual(Array.from({ length: 11 }, (_, k) => ({ unknowns: k + 1, error: 0.5 ** (k + 1) })));
});

test("two passes that agree by accident do not end it", () => {
  expect(run((n) => [0.1, 0.01, 0.01, 1e-4][n] ?? 0, 1e-3).best.values).toEqual([0]);
});

test("the floor says what the tolerance is relative to", () => {
  expect(run((n) => 1e-6 * (1 + 0.5 ** n), 1e-3).unknowns).toBe(2);
  expect(run((n) => 1e-6 * (1 + 0.5 ** n), 1e-3, { floor: 0 }).unknowns).toBe(11);
});

test("an angle may pass the end of its range", () => {
  expect(run((n) => (-1) ** n * (Math.PI / 2 - 1e-9), 1e-6, { period: () => Math.PI }).unknowns).toBe(2);
});

test("a change of one's own sees what the values hide", () => {
  const change = (a, b) => [2 * Math.abs(Math.sin((a.phase - b.phase) / 2))];
  const { best, errors } = runPasses((n) => ({ values: [1], phase: 0.5 ** n }), 1e-6, { change });
  expect(best.phase).toBeLessThan(errors[0]);
});

test("a value that appears late needs three passes of its own, and no pass without it is returned", () => {
  const values = (n) => (n < 4 ? [0.1 ** n] : [0, 5]);
  expect(run(values, 1e-6)).toMatchObject({ converged: true, unknowns: 6 });
  expect(run(values, 1e-6, { memory: 8 })).toMatchObject({ converged: false, errors: [Infinity, Infinity] });
  expect(run((n) => (n < 2 ? [] : [5]), 1e-6).best.values).toEqual([5]);
});

test("a step can build on the pass before it", () => {
  const solve = ({ values: [x] } = { values: [1] }) => ({ values: [(x + 2 / x) / 2] });
  const { best, errors } = convergeSequence({ tolerance: 1e-12, step: () => ({ solve }) });
  expect(Math.abs(best.values[0] - Math.SQRT2)).toBeLessThanOrEqual(errors[0]);
});

describe("giving up", () => {
  test("on noise, the error bar still holds", () => {
    const random = seededRandom(5);
    for (let trial = 0; trial < 100; trial++) {
      const pass = (n) => ({ values: [0.2 ** n + 1e-7 * (2 * random() - 1)], errors: [1e-7] });
      const { best, errors, reason } = runPasses(pass, 1e-10);
      expect(reason).toMatch(/round-off|do not lower/);
      expect(Math.abs(best.values[0])).toBeLessThanOrEqual(errors[0]);
      expect(errors[0]).toBeLessThan(1e-5);
    }
  });

  test("when round-off grows with the level, an earlier pass is the best", () => {
    const { unknowns, best, errors, reason } = run((n) => 0.1 ** n + 1e-14 * (-10) ** n, 1e-12);
    expect(reason).toMatch(/do not lower/);
    expect(Math.abs(unknowns - 7)).toBeLessThanOrEqual(1);
    expect(Math.abs(best.values[0])).toBeLessThanOrEqual(errors[0]);
  });

  test("a sequence that stalls or diverges is not converged", () => {
    for (const value of [(n) => 1e-3 * Math.sin(n * n), (n) => 1e-3 * (-1) ** n, (n) => 1e-6 * 2 ** n])
      expect(run(value, 1e-9).reason).toMatch(/do not lower/);
  });

  test("memory ends it, before any solve if three passes do not fit", () => {
    const reason = expect.stringMatching(/6 unknowns.*memory/);
    expect(run((n) => 0.5 ** n, 1e-9, { memory: 10 })).toMatchObject({ unknowns: 5, reason });
    expect(() => run(() => expect.unreachable(), 1e-9, { memory: 3 })).toThrow(LimitError);
  });

  test("a limit that a step meets is the reason, and any other failure is thrown", () => {
    const failing = (level, error) => (n) => {
      if (n === level) throw error;
      return 0.5 ** n;
    };
    const limit = new LimitError("It has too many cells.");
    expect(run(failing(5, limit), 1e-9)).toMatchObject({ unknowns: 4, reason: expect.stringMatching(/many cells/) });
    expect(() => run(failing(2, limit), 1e-9)).toThrow(limit);
    expect(() => run(failing(5, new InputError("Wrong.")), 1e-9)).toThrow(InputError);
  });

  test("passes that are not finite are left out", () => {
    expect(run((n) => (n === 1 ? NaN : 1), 1e-9)).toMatchObject({ converged: true, unknowns: 3 });
    const step = () => ({ solve: () => ({ values: [NaN] }) });
    expect(() => convergeSequence({ tolerance: 1e-9, step })).toThrow(ConvergenceError);
    expect(run((n) => (n < 5 ? 0.5 ** n : NaN), 1e-9).reason).toMatch(/20 passes .* not finite/);
  });

  test("a tolerance that is no positive number is refused", () => {
    for (const tolerance of [0, NaN, undefined]) expect(() => run(() => 1, tolerance)).toThrow(/tolerance is/);
  });
});

describe("an estimate of one's own", () => {
  const algebraic = (_, [last, before]) => ({
    errors: [before ? tailBound(last[0], before[0], { leastRatio: 1 / 16 }) : Infinity],
  });

  test("ends a sum of 1/k^4 sooner, and still holds", () => {
    const sum = (n) => Array.from({ length: 2 ** n }, (_, k) => (k + 1) ** -4).reduceRight((a, b) => a + b);
    const { best, errors, unknowns } = run(sum, 1e-8, { estimate: algebraic });
    expect(Math.PI ** 4 / 90 - best.values[0]).toBeLessThan(errors[0]);
    expect(unknowns).toBeLessThan(run(sum, 1e-8).unknowns);
  });

  test("can say what is allowed, what is missing, and why to stop", () => {
    const outcome = (estimate, memory = 1e9) => run(() => 1, 1e-9, { estimate, memory });
    expect(outcome(() => ({ errors: [1], allowed: [2] }))).toMatchObject({ converged: true, unknowns: 0 });
    const incomplete = (passes) => ({ errors: [0], incomplete: passes.length < 4 ? "One is missing" : undefined });
    expect(outcome(incomplete)).toMatchObject({ converged: true, unknowns: 3 });
    expect(outcome(incomplete, 2).reason).toMatch(/^One is missing, and the next discretisation/);
    expect(outcome(() => ({ errors: [1], obstacle: "No use." })).reason).toBe("No use.");
    expect(outcome(() => ({ errors: [0], obstacle: "No use." })).converged).toBe(true);
  });
});

test("sequences that share their steps end as they would alone", () => {
  const ratios = [0.5, 0.01, -1, 0.2];
  const solves = ratios.map(() => 0);
  const step = (n) => ({
    unknowns: n,
    solve: (indices, previous) =>
      indices.map((index, k) => {
        solves[index]++;
        expect(previous[k]?.values[0]).toBe(n > 0 ? ratios[index] ** (n - 1) : undefined);
        return { values: [ratios[index] ** n] };
      }),
  });
  const results = convergeSequences(ratios.length, { tolerance: 1e-6, step });
  expect(results).toEqual(ratios.map((ratio) => run((n) => ratio ** n, 1e-6)));
  expect(solves).toEqual(results.map(({ steps }) => steps.length + 1));
});
