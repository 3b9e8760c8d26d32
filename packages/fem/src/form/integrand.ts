import { sampleField } from "../coefficient/field.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";
import { evaluatorOf } from "./evaluate.ts";
import type { Binding } from "./leaves.ts";
import type { Monomial } from "./monomials.ts";
import { LOAD, type Term } from "./terms.ts";

/** A block over channels times a number at each point. */
function scaleBlock(block: Float64Array, size: number, factors: Float64Array): Float64Array {
  if (factors.length === 1 && factors[0] === 1) return block;
  const count = Math.max(factors.length, block.length / size);
  const values = new Float64Array(count * size);
  const step = block.length > size ? size : 0;
  for (let q = 0; q < count; q++) {
    const factor = factors[factors.length > 1 ? q : 0];
    for (let k = 0; k < size; k++) values[q * size + k] = factor * block[q * step + k];
  }
  return values;
}

/** One term for each monomial, in their order. */
export function termsOf(
  monomials: readonly Monomial[],
  dimension: number,
): (mapped: MappedRule, bind?: Binding) => Term[] {
  const coefficients = monomials.map(({ coefficient }) => coefficient);
  const evaluate = evaluatorOf(coefficients, dimension);
  const fields = [...new Set(monomials.flatMap(({ channels }) => channels?.field ?? []))];
  return (mapped, bind) => {
    const factors = evaluate(mapped, bind);
    const blocks = fields.map((field) => sampleField(bind?.(field) ?? field, mapped.points, mapped.count));
    return monomials.map(({ test, trial, channels, imaginary }, m) => {
      const size = channels?.field.size ?? 1;
      const values = channels ? scaleBlock(blocks[fields.indexOf(channels.field)], size, factors[m]) : factors[m];
      return { test: test?.jet ?? LOAD, trial: trial?.jet ?? LOAD, imaginary, size, values };
    });
  };
}
