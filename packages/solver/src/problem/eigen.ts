import { InputError, limits, wholeNumber } from "@kantor/base";
import { adapt, rayleighQuotients, type UniformStep } from "@kantor/fem";
import { discreteEigenpairs, type Window } from "../solve/eigen.ts";
import type { Domain, EigenOptions, EigenResult, Equation, WeakEquation } from "../types.ts";
import { coarseHints } from "./coarse-hints.ts";
import { allowedErrors, choose, eigenvalueEstimator, toResult } from "./eigen-step.ts";
import { route, type Methods } from "./route.ts";
import { startFor } from "./start.ts";
import { discretiseWithin, readTask, type Task } from "./task.ts";

export function readWindow({ count, below, near }: EigenOptions): Window {
  for (const [name, value] of Object.entries({ below, near })) {
    if (value !== undefined && !Number.isFinite(value))
      throw new InputError(`"${name}" is ${String(value)}, but it must be a finite number.`, [name]);
  }
  if (below !== undefined && (count !== undefined || near !== undefined)) {
    throw new InputError('"below" asks for all levels under a value, so it goes with neither "count" nor "near".', [
      "below",
    ]);
  }
  if (below !== undefined) return { below };
  if (count === undefined && near === undefined)
    throw new InputError('Say which levels are wanted, with "count", "below" or "near".', ["count"]);
  return { count: wholeNumber(count ?? 1, "The number of levels", 1, limits.levels, ["count"]), near };
}

/** How often a line's mesh is planned anew for a higher energy. */
const MOST_REPLANS = 3;

const toStep = (result: EigenResult, allowed: number[]): UniformStep<EigenResult> => ({
  result,
  values: result.values.map((value) => [value]),
  errors: result.errors,
  allowed,
});

function methods(task: Task, window: Window): Methods<EigenResult> {
  return {
    once(layout, reference) {
      const discrete = discretiseWithin(task, layout);
      const known = reference?.result;
      const asked =
        known && window.below !== undefined && known.values.length > 0 ? { count: known.values.length } : window;
      const hints = known ? { estimates: known.values, ceiling: known.threshold } : coarseHints(discrete, asked, task);
      const levels = rayleighQuotients(discrete, discreteEigenpairs(discrete, asked, hints, task), false);
      const { chosen, notes } = choose(levels.values, levels.noise, asked);
      const converged = chosen.length >= (asked.count ?? 0);
      const result = toResult(task, discrete, levels, levels.noise, chosen);
      if (!converged && task.fixed) {
        const message = `${asked.count} levels were asked for, but this discrete problem has only ${result.unknowns} unknowns.`;
        throw new InputError(`${message} Use more cells or a higher degree.`, ["count"]);
      }
      const allowed = allowedErrors(levels, task.tolerance);
      const whole = {
        ...result,
        converged,
        errorsCover: "algebraic" as const,
        threshold: known?.threshold,
        notes: known?.notes ?? notes,
      };
      return toStep(
        whole,
        chosen.map((v) => allowed[v]),
      );
    },

    adaptive(tolerance) {
      // A line is planned for a semiclassical guess at the highest level. If that was too low, the first solve gives a bound.
      for (let atMost: number | undefined, attempt = 0; ; attempt++) {
        const start = startFor(task, { window, atMost }, tolerance);
        const { refiner, scan } = start;
        const estimate = eigenvalueEstimator(task, window, start, tolerance);
        atMost = undefined;
        const result = adapt(refiner, (layout) => {
          const step = estimate(discretiseWithin(task, layout));
          if (!scan || Number.isNaN(scan.threshold) || attempt >= MOST_REPLANS || !(step.highest > scan.energy))
            return step;
          atMost = step.highest + 1e-3 * (step.highest - scan.energy) + 1e-9 * Math.abs(step.highest);
          return { ...step, excess: 0 };
        });
        if (atMost === undefined) return { last: toStep(result, []), refiner };
      }
    },
  };
}

/** The eigenvalues E and eigenfunctions u of L u = E u. */
export function solveEigen(domain: Domain, equation: Equation | WeakEquation, options: EigenOptions): EigenResult {
  const task = readTask("eigen", domain, equation, options ?? {}, ["count", "below", "near", "eigensolver"]);
  return route(task, methods(task, readWindow(options ?? {})));
}
