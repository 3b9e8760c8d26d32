import { largest, range as count } from "@kantor/base";
import type { BatchCoefficient } from "@kantor/fem";
import { readEquation } from "../equation/operator.ts";
import { distinctWithin } from "../plan/axis.ts";
import type { Trace } from "../plan/features.ts";
import { resolveFeatures } from "../plan/resolve-features.ts";
import type { Resolved } from "../plan/resolve.ts";
import type { Slice } from "../plan/slice.ts";
import type { Interval } from "./system.ts";

interface TraceOptions {
  readonly landmarks?: readonly number[];
  /** Whether to look for features beside the landmarks. */
  readonly search?: boolean;
  readonly unit?: number;
  /** Whether the function counts for little near the two ends. */
  readonly quiet?: boolean;
}

/**
 * Cuts the intervals between `nodes` until a function of one variable is smooth on each, but for misfits whose integral
 * is below 1e-12 of `unit`; by default that is its largest value times the length. It is resolved as a potential would be.
 */
export function revealTrace(trace: Trace, nodes: readonly number[], options: TraceOptions): Resolved {
  const { landmarks = [], search = true, unit, quiet = true } = options;
  const range: Interval = [nodes[0], nodes.at(-1)!];
  const length = range[1] - range[0];
  const marks = distinctWithin(landmarks, range);
  const places = Float64Array.from([...marks, ...count(64).map((k) => range[0] + (length * (k + 0.4142)) / 64)]);
  const scale = unit ?? length * (largest(trace(places).filter(Number.isFinite)) || 1);
  const potential: BatchCoefficient = {
    shape: [],
    evaluate: (points, n, target) => target.set(trace(points.subarray(0, n)).map((value) => (1e4 * value) / scale)),
    landmarks: search ? undefined : () => marks,
  };
  const operator = readEquation(
    { stiffness: length, potential },
    { axes: ["s"], inside: [range[0] + 0.4142 * length], kind: "source", smooth: false },
  );
  const slice: Slice = { operator, axis: 0, base: [0], range: quiet ? range : [-Infinity, Infinity] };
  return resolveFeatures(slice, nodes, marks, 1e-9);
}
