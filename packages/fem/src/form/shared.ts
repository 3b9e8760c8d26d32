// Expanding a tree costs more than assembling a line. So equations that differ only in their varying coefficients, as
// those along a curve or in time do, share one tree, whose leaves are placeholders.
import { lazy, limits, remember } from "@kantor/base";
import { sampleField, type CoefficientField } from "../coefficient/field.ts";
import { termsOf } from "./integrand.ts";
import { monomialsOf } from "./monomials.ts";
import { basisFunction, toTensor, type FormExpression, type Operand } from "./tensor.ts";
import type { Integrand, Term } from "./terms.ts";

/** Each coefficient is the list of its parts. */
type Coefficients = readonly (readonly CoefficientField[])[];
type Build = (u: FormExpression, v: FormExpression, coefficients: Coefficients) => Operand;

const trees = new Map<string, { placeholders: CoefficientField[]; terms: ReturnType<typeof termsOf> }>();
const MOST_TREES = 200;

/** What a tree holds of a coefficient: its shape, and the values of a constant no larger than a stiffness tensor. */
function describe(
  field: CoefficientField,
): Pick<CoefficientField, "shape" | "size" | "imaginary"> & { values?: number[] } {
  const { shape, size, imaginary, source, axes } = field;
  const isFolded = source.constant && size <= limits.dimensions ** 2;
  return {
    shape,
    size,
    imaginary,
    values: isFolded ? [...sampleField(field, new Float64Array(axes.length), 1)] : undefined,
  };
}

function placeholder({ values, ...layout }: ReturnType<typeof describe>): CoefficientField {
  const evaluate: CoefficientField["source"]["evaluate"] = (_points, _count, target) => target.set(values!);
  return { ...layout, name: "", path: [], axes: [], source: { shape: layout.shape, constant: !!values, evaluate } };
}

/** A term between different derivatives is left out where it is zero, as most of a stiffness tensor often is. */
const counts = ({ test, trial, values }: Term): boolean => test === trial || values.some((value) => value !== 0);

/** The integrand of a form in one scalar field, or in channels. `name` tells `build` from all others. */
export function integrandOf(name: string, dimension: number, coefficients: Coefficients, build: Build): Integrand {
  const bound = lazy((): Integrand => {
    const described = coefficients.map((parts) => parts.map(describe));
    if (trees.size > MOST_TREES) trees.clear();
    const { placeholders, terms } = remember(trees, JSON.stringify([name, dimension, described]), () => {
      const own = described.map((parts) => parts.map(placeholder));
      const [u, v] = (["trial", "test"] as const).map((kind) => basisFunction(kind, [], 0, { dimension }));
      return { placeholders: own.flat(), terms: termsOf(monomialsOf(toTensor(build(u, v, own))), dimension) };
    });
    const fields = coefficients.flat();
    const bind = (field: CoefficientField): CoefficientField => fields[placeholders.indexOf(field)];
    return (mapped) => terms(mapped, bind).filter(counts);
  });
  return (mapped) => bound()(mapped);
}
