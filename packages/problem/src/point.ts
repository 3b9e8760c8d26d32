import { ConvergenceError, InputError } from "@kantor/base";
import type { KindResult } from "./registry/kind.ts";
import { reportOf } from "./report/lookup.ts";
import { toJson } from "./report/writers.ts";
import { errorsOf } from "./result/report.ts";
import type { Assignment, SweepPoint } from "./sweep/types.ts";

/** A point without a result. */
export function failedPoint(index: number, values: Assignment, failure: "input" | "solve", reason: string): SweepPoint {
  const result = { converged: false, reason, values: [], errors: [], notes: [] };
  return { index, let: values, failure, result, table: { headings: [], rows: [], remarks: [] } };
}

/** Solves, and keeps what JSON can hold, so that a point is the same whether it is fresh or read back. */
export function solvePoint(index: number, values: Assignment, solve: () => KindResult): SweepPoint {
  try {
    const result = solve();
    const { headings, rows, remarks = [] } = reportOf(result);
    const cells = rows.map((row) => ({ labels: row.labels, values: row.parts, errors: errorsOf(row) }));
    const table = JSON.parse(JSON.stringify({ headings, rows: cells, remarks }));
    return { index, let: values, result: JSON.parse(toJson(result)), table };
  } catch (error) {
    if (error instanceof InputError) return failedPoint(index, values, "input", error.message);
    const reason = error instanceof ConvergenceError ? error.message : `The solve broke off: ${String(error)}.`;
    return failedPoint(index, values, "solve", reason);
  }
}

/** Whether a larger allowance might bring the point to converge. */
export const lacksMemory = ({ result }: SweepPoint): boolean =>
  !result.converged && /memory|allocation failed/i.test(result.reason ?? "");
