import { readAccuracy, type AccuracyOptions, type RefinementStep, type Verdict } from "@kantor/solver";
import { Argument } from "../argument.ts";

export type { AccuracyOptions, RefinementStep, Verdict };

export type Accuracy = Required<AccuracyOptions>;

/** Checks `tolerance` and `memory`, and refuses all other keys but `others`. */
export function checkAccuracy(options: unknown, defaultTolerance: number, others: readonly string[] = []): Accuracy {
  new Argument(options).allow([...others, "tolerance", "memory"]);
  return readAccuracy(options as AccuracyOptions, defaultTolerance);
}
