import { lazy, remember } from "@kantor/base";
import { apply, constant, isConstant, landmarkFinder, separate, substitute, type Expression } from "@kantor/formula";
import type { BatchCoefficient, Coefficient, Drive } from "@kantor/solver";
import { batchCoefficient, joinParts, type LabelledFormula } from "./coefficient.ts";

/** A coefficient whose formulas use the time, which is the variable after the coordinates. */
export interface Timed {
  atTime(time: number): Coefficient;
  /** Times at which it may jump, bend or peak. */
  switches(from: number, to: number): number[];
  /** As V₀(x) + Σ f(t) V(x), if its formulas have that form. */
  separated(): { potential: Coefficient; drives: Drive[] } | undefined;
}

/** More drives than this take more memory and time than assembling the whole potential anew. */
const MOST_DRIVES = 16;

export const isTimed = (coefficient: unknown): coefficient is Timed =>
  typeof coefficient === "object" && coefficient !== null && "separated" in coefficient;

/** `parts` holds the entries of the real part, and then those of any imaginary part. */
export function timedCoefficient(parts: LabelledFormula[][], shape: number[], axes: readonly string[]): Timed {
  const d = axes.length;
  const variables = [...axes, "t"];
  const wholes = parts.map((entries) => batchCoefficient(entries, shape, variables));

  const frozen = (part: number, time: number): BatchCoefficient => {
    const entries = parts[part];
    const values = Object.assign(new Array<number | undefined>(), { [d]: time });
    const atTime = ({ expression }: LabelledFormula): Expression => substitute(expression, values);
    const finder = lazy(() => landmarkFinder(entries.map(atTime), ...(entries.length === 1 ? shape : [])));
    return {
      shape,
      constant: entries.every(({ expression }) => !(expression.variables & ((1 << d) - 1))),
      evaluate(points, count, target) {
        const events = new Float64Array(count * (d + 1)).fill(time);
        for (let q = 0; q < count; q++) for (let a = 0; a < d; a++) events[q * (d + 1) + a] = points[q * d + a];
        wholes[part].evaluate(events, count, target);
      },
      landmarks: (...along) => finder()(...along),
      knots: wholes[part].knots,
    };
  };

  const separated: Timed["separated"] = () => {
    const zeros = (): Expression[][] => parts.map((entries) => entries.map(() => constant(0)));
    const steady = zeros();
    const driven = new Map<Expression, { rests: Expression[][]; entry: LabelledFormula }>();
    for (const [part, entries] of parts.entries()) {
      for (const [k, entry] of entries.entries()) {
        const products = separate(entry.expression, d);
        if (!products) return undefined;
        for (const [time, rest] of products) {
          if (isConstant(time)) steady[part][k] = apply("add", steady[part][k], apply("multiply", time, rest));
          else remember(driven, time, () => ({ rests: zeros(), entry })).rests[part][k] = rest;
        }
      }
    }
    if (driven.size > MOST_DRIVES) return undefined;
    const potentialOf = (rests: Expression[][]): Coefficient => {
      const labelled = parts.map((entries, part) =>
        entries.map((entry, k) => ({ ...entry, expression: rests[part][k] })),
      );
      return joinParts(labelled.map((entries) => batchCoefficient(entries, shape, axes)));
    };
    const drives = [...driven].map(([expression, { rests, entry }]): Drive => {
      const factor = batchCoefficient([{ ...entry, expression }], [], variables);
      const [event, value] = [new Float64Array(d + 1), new Float64Array(1)];
      const strength = (time: number): number => {
        event[d] = time;
        factor.evaluate(event, 1, value);
        return value[0];
      };
      return { strength, potential: potentialOf(rests) };
    });
    return { potential: potentialOf(steady), drives };
  };

  return {
    atTime: (time) => joinParts(parts.map((_, part) => frozen(part, time))),
    switches: (from, to) => wholes.flatMap((whole) => whole.landmarks!(d, from, to)),
    separated,
  };
}
