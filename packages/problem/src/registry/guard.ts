import { Argument, ConvergenceError, InputError } from "@kantor/base";
import { offer, type Figure, type FigureOffer } from "../result/figure.ts";
import type { Report } from "../result/report.ts";
import { checkFigure, checkOutcome, checkReport } from "./checks.ts";
import type { Kind } from "./kind.ts";

/** Under this key a result holds its kind, unless that is built in. The writers have no other way to find it. */
export const ADDED_KIND = Symbol("kind");

/** A caller's kind whose slips are refused in words that name it, and not met later as a wrong table or a crash. */
export function guardKind(kind: Kind): Kind {
  function attempt<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      // What ends `kantor check` is not an Error, and passes through too.
      if (!(error instanceof Error) || error instanceof InputError || error instanceof ConvergenceError) throw error;
      const place = /^\s+(at .*)/m.exec(error.stack ?? "")?.[1];
      throw new InputError(`The kind "${kind.name}" failed: ${String(error)}${place ? `, ${place}` : ""}.`);
    }
  }
  function checked<T>(value: T, name: string, check: (given: Argument) => void): T {
    try {
      check(new Argument(value, [name]));
      return value;
    } catch (error) {
      throw new InputError(`The kind "${kind.name}" gave a wrong result: ${(error as Error).message}`);
    }
  }
  const drawn = (figure: Figure | FigureOffer): FigureOffer =>
    offer(figure.title, () => checked("draw" in figure ? attempt(() => figure.draw()) : figure, "figure", checkFigure));
  const later = <T>(step?: () => T): (() => T) | undefined => step && (() => attempt(step));
  const guarded: Kind = {
    ...kind,
    variables: (file) => attempt(() => kind.variables?.(file) ?? {}),
    solve(file, context) {
      const found = attempt(() => kind.solve(file, context));
      if (found instanceof Promise) found.catch(() => {});
      checked(found, "result", checkOutcome);
      const result = { ...found, notes: found.notes ?? [], [ADDED_KIND]: guarded };
      const report = attempt(() => kind.report(result));
      checked(report, "report", (given) => checkReport(given, result));
      return result;
    },
    report(result): Report {
      const { functions, curves, figures, ...table } = kind.report(result);
      const offers = figures && (() => figures().map(drawn));
      return { ...table, functions: later(functions), curves: later(curves), figures: later(offers) };
    },
  };
  return guarded;
}
