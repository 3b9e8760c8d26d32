import { Argument, InputError, limits, wholeNumber } from "@kantor/base";
import {
  isZero,
  toFields,
  type Coefficient,
  type CoefficientField,
  type Forms,
  type Point,
  type Setting,
} from "@kantor/fem";
import type { Equation, WeakEquation } from "../types.ts";
import { adjoint, checked, checkShape, NEEDS_SYMMETRY, positive } from "./checks.ts";
import { energyForm, productForm, productLoad, type Coefficients } from "./forms.ts";
import { readSides, type Side } from "./sides.ts";
import { bilinearTerms, linearTerms } from "./weak.ts";

/** An equation, checked and in weak form. */
export interface Operator extends Coefficients, Forms {
  readonly axes: readonly string[];
  readonly channels: number;
  /** The user wrote the weak form, so that only the weight is known as a coefficient. */
  readonly weak: boolean;
  readonly sides: Side[];
}

export interface OperatorSetting extends Setting {
  readonly kind: "eigen" | "source";
  /** The element has continuous first derivatives. */
  readonly smooth: boolean;
  /** The coordinate is complex, so the weight and stiffness need not be positive, nor the coupling anti-Hermitian. */
  readonly signed?: boolean;
}

const STRONG_KEYS = ["channels", "weight", "stiffness", "potential", "coupling", "source", "boundary"];
const WEAK_KEYS = ["channels", "weight", "form", "load", "boundaryForms", "boundaryLoads", "boundary"];

export function readEquation(given: Equation | WeakEquation, setting: OperatorSetting): Operator {
  const weak = typeof given === "object" && given !== null && "form" in given;
  new Argument(given, ["equation"]).allow(weak ? WEAK_KEYS : STRONG_KEYS);
  const equation = given as Equation & Partial<WeakEquation>;
  const dimension = setting.axes.length;
  const eigen = setting.kind === "eigen";
  const read = (
    name: Exclude<keyof Equation, "channels" | "boundary">,
    otherwise?: Coefficient,
  ): CoefficientField[] => {
    const value = equation[name] ?? otherwise;
    return value === undefined ? [] : toFields(value, name, ["equation", name], setting);
  };
  const hermitian = (fields: CoefficientField[]): CoefficientField[] =>
    eigen ? checked(fields, adjoint(1, NEEDS_SYMMETRY)) : fields;
  const definite = (fields: CoefficientField[]): CoefficientField[] =>
    setting.signed ? fields : checked(fields, positive, true);
  const weight = hermitian(definite(checkShape(read("weight", 1), [])));
  const stiffness = hermitian(definite(checkShape(read("stiffness", 1), [dimension, dimension], "coordinate")));
  const potential = hermitian(read("potential"));
  const coupling = setting.signed
    ? read("coupling")
    : checked(read("coupling"), adjoint(-1, "Entry (j, i) must be minus entry (i, j)."));
  const source = read("source");
  const listed = [...potential, ...coupling, ...source].find((field) => field.shape.length > 0)?.shape[0];
  const channels = wholeNumber(equation.channels ?? listed ?? 1, "The number of channels", 1, limits.channels, [
    "equation",
    "channels",
  ]);
  checkShape([...potential, ...coupling], [channels, channels]);
  checkShape(source, [channels]);
  if (coupling.length > 0 && dimension > 1) {
    throw new InputError("A first-derivative coupling exists only on a line. Leave it out.", ["equation", "coupling"]);
  }
  if (eigen && (equation.source ?? equation.load ?? equation.boundaryLoads) !== undefined) {
    const key = ["source", "load", "boundaryLoads"].find((name) => name in equation)!;
    throw new InputError(`An eigenvalue problem has no ${key}. Leave it out, or solve a source problem.`, [
      "equation",
      key,
    ]);
  }

  const weakSetting = { dimension, channels, smooth: setting.smooth, symmetric: eigen };
  const sides = readSides(equation, setting, weakSetting);
  const fields = [...weight, ...stiffness, ...potential, ...coupling, ...source];
  const all = [...fields, ...sides.flatMap((side) => [...side.value, ...side.robin, ...side.flux])];
  const complex = all.some((field) => field.imaginary);
  const matrices = all.some((field) => field.shape.length === 2) || coupling.length > 0;
  return {
    axes: setting.axes,
    channels,
    complex,
    symmetry: eigen ? (complex ? "hermitian" : "symmetric") : weak || matrices ? "general" : "symmetric",
    weak,
    constant: !weak && all.every((field) => field.source.constant),
    weight,
    stiffness,
    potential,
    coupling,
    source,
    coefficients: fields,
    form: weak
      ? bilinearTerms(equation.form!, weakSetting, ["equation", "form"])
      : energyForm(dimension, { weight, stiffness, potential, coupling }),
    mass: productForm(dimension, weight),
    load: equation.load
      ? linearTerms(equation.load, weakSetting, ["equation", "load"])
      : productLoad(dimension, weight, source),
    sides,
  };
}

/** A source, boundary value or flux that is not zero, if there is one. */
export function drivingField({ source, sides }: Operator, inside: Point): CoefficientField | undefined {
  return [...source, ...sides.flatMap((side) => [...side.value, ...side.flux])].find((field) => !isZero(field, inside));
}
