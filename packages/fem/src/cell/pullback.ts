import { InputError } from "@kantor/base";
import { jetOrders, LOAD, secondJet, type Term } from "../form/terms.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";

/** A term with reference derivatives, whose values at each point include the quadrature weight. */
export interface ReferenceTerm extends Term {
  /** The values are the rule's weights times `factor`, so that a matrix of the reference cell serves. */
  uniform: boolean;
  factor: number;
}

/** A physical derivative as Σ factors · reference derivative, with a factor for each point or one for all. */
type Expansion = { jet: number; factors: ArrayLike<number> }[];

const ONE = [1];

export function expandJet(mapped: MappedRule, jet: number): Expansion {
  if (jet <= 0) return [{ jet, factors: ONE }];
  const { dimension: d, inverse, affine, count } = mapped;
  const expansion: Expansion = [];
  if (jet <= d) {
    for (let r = 0; r < d; r++) {
      const at = r * d + jet - 1;
      if (!affine)
        expansion.push({ jet: r + 1, factors: new Float64Array(count).map((_, q) => inverse[q * d * d + at]) });
      else if (inverse[at] !== 0) expansion.push({ jet: r + 1, factors: [inverse[at]] });
    }
    return expansion;
  }
  if (!affine)
    throw new InputError("Second derivatives need straight, affine cells. Use a mesh of simplices or boxes.", [
      "domain",
    ]);
  const [a, b] = jetOrders(d)[jet].flatMap((order, axis) => new Array<number>(order).fill(axis));
  for (let r = 0; r < d; r++) {
    for (let s = r; s < d; s++) {
      const factor = inverse[r * d + a] * inverse[s * d + b] + (r === s ? 0 : inverse[s * d + a] * inverse[r * d + b]);
      if (factor !== 0) expansion.push({ jet: secondJet(d, r, s), factors: [factor] });
    }
  }
  return expansion;
}

/** Adds `scale` times the terms, pulled back to the reference cell, to `sums`, where like terms are merged. */
export function pullBack(
  mapped: MappedRule,
  terms: readonly Term[],
  scale = 1,
  sums: ReferenceTerm[] = [],
): ReferenceTerm[] {
  const { count, stretch, affine, allocate } = mapped;
  const { weights } = mapped.rule;
  const expansions: Expansion[] = [];
  const expand = (jet: number): Expansion => (expansions[jet - LOAD] ??= expandJet(mapped, jet));
  for (const { test, trial, imaginary, size, values } of terms) {
    const step = values.length > size ? size : 0;
    for (const { jet: left, factors: lefts } of expand(test)) {
      for (const { jet: right, factors: rights } of expand(trial)) {
        let sum = sums.find(
          (s) => s.test === left && s.trial === right && s.imaginary === imaginary && s.size === size,
        );
        if (!sum) {
          const zeros = allocate(count * size);
          sum = { test: left, trial: right, imaginary, size, values: zeros, uniform: true, factor: 0 };
          sums.push(sum);
        }
        const target = sum.values;
        const common = scale * stretch[0] * lefts[0] * rights[0];
        sum.uniform &&= affine && size === 1 && step === 0;
        sum.factor += common * values[0];
        if (affine && size === 1) {
          for (let q = 0; q < count; q++) target[q] += common * weights[q] * values[q * step];
          continue;
        }
        for (let q = 0; q < count; q++) {
          const factor = affine ? common : scale * stretch[q] * lefts[test > 0 ? q : 0] * rights[trial > 0 ? q : 0];
          const weight = factor * weights[q];
          for (let k = 0, to = q * size, from = q * step; k < size; k++) target[to + k] += weight * values[from + k];
        }
      }
    }
  }
  return sums;
}
