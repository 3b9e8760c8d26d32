import { ConvergenceError, InputError, LimitError } from "@kantor/base";
import { box } from "@kantor/mesh";
import { describe, expect, test } from "vitest";
import { adapt, type AdaptOptions, type Causes, type Estimated } from "../src/adapt/loop.ts";
import { noProgress } from "../src/adapt/stall.ts";
import { adaptUniformly, type UniformStep } from "../src/adapt/uniform.ts";

interface Numbered extends Estimated {
  readonly step: number;
  readonly steps?: readonly { unknowns: number; error: number }[];
}

interface Script extends AdaptOptions {
  readonly causes?: Causes;
  /** The last step that the refiner can reach. */
  readonly finest?: number;
  readonly growingUntil?: number;
  readonly unknowns?: (step: number) => number;
  readonly reason?: string;
}

const CAUSES: Causes = { stalled: "it stalls.", exhausted: "it is at its finest." };

/** The loop on a model whose layout is the number of the step, with a tolerance of 1. */
function run(errorAt: (step: number) => number, script: Script = {}): Numbered {
  const { causes, finest = Infinity, growingUntil = 0, unknowns = (step) => 10 * (step + 1), reason } = script;
  let reached = 0;
  return adapt(
    { layout: () => reached, refine: () => ++reached <= finest, causes },
    (step) => {
      const error = errorAt(step);
      const result = { step, errors: [error], converged: !reason, reason, unknowns: unknowns(step), notes: [] };
      return { result, excess: error, indicators: undefined, growing: step < growingUntil };
    },
    script,
  );
}

const failingAt =
  (last: number, error: Error) =>
  (step: number): number => {
    if (step === last) throw error;
    return 1000 / 2 ** step;
  };

describe("the adaptive loop", () => {
  test("stops at the first step within the tolerance, and lists all steps", () => {
    const { step, converged, reason, steps } = run((step) => 1000 / 10 ** step);
    expect([step, converged, reason]).toEqual([3, true, undefined]);
    expect(steps).toEqual([1000, 100, 10, 1].map((error, k) => ({ unknowns: 10 * (k + 1), error })));
  });

  test("keeps the best result when the error stalls, and gives the refiner's words", () => {
    const result = run((step) => [50, 9][step] ?? 10, { causes: CAUSES });
    expect(result).toMatchObject({ step: 1, errors: [9], converged: false });
    expect(result.reason).toBe("The tolerance was not reached: it stalls.");
    expect(result.steps).toHaveLength(8);
  });

  test("gives up on a rate that would take too many unknowns, but follows one that would not", () => {
    const unknowns = (step: number): number => 10_000 * 2 ** step;
    expect(run((step) => 1e6 / 2 ** step, { unknowns }).steps).toHaveLength(4);
    expect(run((step) => 1e3 / 2 ** step, { unknowns }).converged).toBe(true);
  });

  test("takes another rule for a stall, and a limit on the steps", () => {
    expect(run((step) => [50, 20][step] ?? 19, { stalled: noProgress(2) }).steps).toHaveLength(4);
    expect(run((step) => 1e9 / 2 ** step, { mostSteps: 5 })).toMatchObject({ step: 4, converged: false });
  });

  test("neither counts nor keeps the steps in which the domain grows", () => {
    expect(run((step) => (step < 20 ? 5 : 0.5), { growingUntil: 20 }).converged).toBe(true);
    expect(run((step) => (step < 2 ? 2 : 7), { growingUntil: 2 }).errors).toEqual([7]);
  });

  test("says so when nothing can be refined, and widens the errors only as the refiner asks", () => {
    const own = run((step) => 80 / 2 ** step, { finest: 2, causes: CAUSES });
    expect(own).toMatchObject({ errors: [20], reason: "The tolerance was not reached: it is at its finest." });
    const mesh = run((step) => 80 / 2 ** step, { finest: 2 });
    expect(mesh).toMatchObject({ errors: [2000], reason: expect.stringContaining("double precision") });
  });

  test.each([
    [new LimitError("It needs 9 GB."), "is too large. It needs 9 GB."],
    [new ConvergenceError("A pivot is zero."), "failed. A pivot is zero."],
  ])("returns what it has after %s, unless it has nothing", (error, words) => {
    const reason = `The tolerance was not reached: the next refinement ${words}`;
    expect(run(failingAt(2, error))).toMatchObject({ step: 1, converged: false, reason });
    expect(() => run(failingAt(0, error))).toThrow(error);
  });

  test("keeps the last result, or throws a failure, if it is told to", () => {
    expect(run((step) => 5 + step, { mostSteps: 3, keepLast: true }).step).toBe(2);
    expect(() => run(failingAt(2, new LimitError("Too large.")), { rethrow: true })).toThrow("Too large.");
  });

  test("passes on a fault of the input, and keeps a result's own reason", () => {
    expect(() => run(failingAt(2, new InputError("Wrong.")))).toThrow("Wrong.");
    expect(run(() => 5, { reason: "One is missing." }).reason).toBe("One is missing.");
  });

  test("neither accepts nor prefers an error that is not a number", () => {
    expect(run((step) => (step === 1 ? 5 : NaN), { mostSteps: 4 })).toMatchObject({ step: 1, converged: false });
  });
});

describe("uniform refinement", () => {
  const start = { mesh: box({ from: [0], to: [1], cells: 1 }) };
  const reading = (value: number, error: number, allowed: number): UniformStep<Estimated & { value: number }> => ({
    result: { value, errors: [error], converged: true, unknowns: 1, notes: [] },
    values: [[value]],
    errors: [error],
    allowed: [allowed],
  });

  test.each([0.5, 1, 2, 6])("bounds an error of order %d", (order) => {
    const result = adaptUniformly(start, ({ mesh }) => reading(1 + mesh.cellCount ** -order, 0, 0.05));
    expect(result.converged).toBe(true);
    expect(result.errors[0]).toBeGreaterThan(result.value - 1);
  });

  test("needs a single mesh where a reference is known", () => {
    const result = adaptUniformly(start, () => reading(1.25, 0, 0.5), reading(1, 0.125, 0.5));
    expect(result).toMatchObject({ converged: true, errors: [0.375], steps: [{ error: 0.375 }] });
  });

  test("gives up on a value that grows without bound", () => {
    const result = adaptUniformly(start, ({ mesh }) => reading(Math.log(mesh.cellCount), 0, 0.01));
    expect(result).toMatchObject({ converged: false, reason: expect.stringContaining("halving the cells") });
  });
});
