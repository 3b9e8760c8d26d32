import { lazy } from "@kantor/base";
import { sampleField } from "../coefficient/field.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";
import { evaluatorOf } from "./evaluate.ts";
import { monomialsOf, type Monomial } from "./monomials.ts";
import { basisFunction, toTensor, type FormExpression, type Operand } from "./tensor.ts";
import { LOAD, type Integrand, type Term } from "./terms.ts";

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
export function termsOf(monomials: readonly Monomial[], dimension: number): Integrand {
  const evaluate = evaluatorOf(
    monomials.map(({ coefficient }) => coefficient),
    dimension,
  );
  return (mapped: MappedRule): Term[] => {
    const factors = evaluate(mapped);
    const blocks = new Map<object, Float64Array>();
    return monomials.map(({ test, trial, channels, imaginary }, m) => {
      const size = channels?.field.size ?? 1;
      if (channels && !blocks.has(channels))
        blocks.set(channels, sampleField(channels.field, mapped.points, mapped.count));
      const values = channels ? scaleBlock(blocks.get(channels)!, size, factors[m]) : factors[m];
      return { test: test?.jet ?? LOAD, trial: trial?.jet ?? LOAD, imaginary, size, values };
    });
  };
}

/**
 * The integrand of a form in one scalar field, or in channels. `build` is called when the terms are first needed.
 * A term between different derivatives is left out where it is zero, as most of a stiffness tensor often is.
 */
export function integrandOf(dimension: number, build: (u: FormExpression, v: FormExpression) => Operand): Integrand {
  const all = lazy(() => {
    const [u, v] = (["trial", "test"] as const).map((kind) => basisFunction(kind, [], 0, { dimension }));
    return termsOf(monomialsOf(toTensor(build(u, v))), dimension);
  });
  const counts = ({ test, trial, values }: Term): boolean => test === trial || values.some((value) => value !== 0);
  return (mapped) => all()(mapped).filter(counts);
}
