import { Argument, ConvergenceError, InputError } from "@kantor/base";
import { offer, type Figure, type FigureOffer } from "../result/figure.ts";
import { OUTCOME_KEYS, type Outcome } from "../result/outcome.ts";
import type { Report } from "../result/report.ts";
import type { Kind } from "./kind.ts";

const REPORT_KEYS = ["json", "preface", "headings", "rows", "remarks", "functions", "curves", "figures"];
const NO_ERRORS = 'A result that has none says "withoutErrors: true", and its errors are Infinity.';

function texts(entries: readonly Argument[] = []): void {
  for (const entry of entries) if (typeof entry.value !== "string") entry.expected("a text");
}

function checkOutcome(result: Argument): void {
  if (result.value instanceof Promise) result.fail("solve must return its result, not a promise of it.");
  result.entries("a set of keys such as { converged, notes, values, errors }");
  const [converged, reason] = [result.at("converged"), result.at("reason")];
  if (typeof converged.value !== "boolean") converged.expected("true or false");
  if (!converged.value && typeof reason.value !== "string") reason.expected("a sentence on why it has not converged");
  texts(result.optional("notes")?.list("a list of sentences"));
  result.optional("unknowns")?.whole(0);
  result.optional("errorsCover")?.keyword(["all", "algebraic"]);
}

function checkReport(report: Argument, { converged, withoutErrors }: Outcome): void {
  report.allow(REPORT_KEYS);
  for (const key of ["preface", "remarks"]) texts(report.optional(key)?.list("a list of lines"));
  const headings = report.at("headings").list("a list of texts");
  texts(headings);
  for (const row of report.at("rows").list("a list of rows")) {
    const labels = row.allow(["labels", "parts", "error", "errors"]).at("labels").list("a list of names or numbers");
    for (const label of labels)
      if (typeof label.value !== "string" && !Number.isFinite(label.value)) label.expected("a name or a number");
    const parts = row.at("parts").list("a number for each heading after the labels", headings.length - labels.length);
    for (const part of parts) part.finite();
    const errors = row.optional("errors")?.list("an error for each part", parts.length) ?? [];
    for (const error of [row.at("error"), ...errors]) {
      const isUnknown = error.value === Infinity && (withoutErrors || !converged);
      const isEstimate = Number.isFinite(error.value) && Number(error.value) >= 0;
      if (!isUnknown && !isEstimate) error.expected("an error estimate", NO_ERRORS);
    }
  }
  for (const part of ["functions", "curves", "figures"].map((key) => report.optional(key)))
    if (part && typeof part.value !== "function") part.expected("a function that works them out");
  for (const [key, entry] of report.optional("json")?.entries() ?? []) {
    if (OUTCOME_KEYS.includes(key)) entry.fail(`${entry.name} comes from the result itself. Remove it.`);
    JSON.stringify(entry.value, (_, value) => (Number.isNaN(value) ? entry.fail(`${entry.name} holds NaN.`) : value));
  }
}

/** Only as far as tells a figure from something else. */
function checkFigure(figure: Argument): void {
  texts([figure.at("title")]);
  const type = figure.at("type").keyword(["chart", "heatmap", "wireframe", "panels"]);
  if (type === "panels") return figure.at("panels").list("a list of figures").forEach(checkFigure);
  for (const series of type === "chart" ? figure.at("series").list("a list of curves") : [])
    for (const axis of ["x", "y"]) series.at(axis).list("a list of numbers");
  texts([figure.at("x").at("label"), figure.at("y").at("label")]);
}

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
