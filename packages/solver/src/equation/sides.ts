import { Argument, InputError, suggestName, type InputPath } from "@kantor/base";
import { isZero, toFields, type Coefficient, type CoefficientField, type Integrand, type Setting } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { BoundaryCondition, Equation, WeakEquation } from "../types.ts";
import { adjoint, checked, checkShape, NEEDS_SYMMETRY } from "./checks.ts";
import { productForm, productLoad } from "./forms.ts";
import type { Operator } from "./operator.ts";
import { bilinearTerms, linearTerms, type WeakSetting } from "./weak.ts";

/** The condition under one name of `equation.boundary`. */
export interface Side {
  readonly name: string;
  readonly path: InputPath;
  /** How many of the value and the normal derivative are prescribed. */
  readonly fixedOrders: 0 | 1 | 2;
  /** The two sides that are joined. */
  readonly joins?: readonly [string, string];
  readonly value: CoefficientField[];
  readonly robin: CoefficientField[];
  readonly flux: CoefficientField[];
  readonly form?: Integrand;
  readonly load?: Integrand;
}

const WORDS = ["dirichlet", "neumann", "clamped", "periodic"];

/** A side with no data. */
export const plainSide = (name: string, held: Side["fixedOrders"]): Side => ({
  name,
  path: ["equation", "boundary", name],
  fixedOrders: held,
  value: [],
  robin: [],
  flux: [],
});

function readSide(name: string, condition: BoundaryCondition, setting: Setting, weak: WeakSetting): Side {
  const side = plainSide(name, 0);
  const { path } = side;
  if (typeof condition === "string") {
    if (!WORDS.includes(condition)) {
      throw new InputError(`There is no boundary condition "${condition}". ${suggestName(condition, WORDS)}`, path);
    }
    if (condition === "periodic") {
      if (setting.axes.includes(name)) return { ...side, joins: sideNames(name) };
      throw new InputError(
        `"periodic" stands under a coordinate, as in ${setting.axes[0]}: periodic, not under "${name}".`,
        path,
      );
    }
    if (condition === "clamped" && !weak.smooth) {
      throw new InputError(
        '"clamped" is for fourth-order weak forms on elements with a continuous gradient. Use "dirichlet".',
        path,
      );
    }
    return plainSide(name, condition === "clamped" ? 2 : condition === "dirichlet" ? 1 : 0);
  }
  new Argument(condition, path).allow(["value", "robin", "flux", "periodic"]);
  const data = condition as { value?: Coefficient; robin?: Coefficient; flux?: Coefficient; periodic?: string };
  const keys = Object.keys(data).filter((key) => data[key as keyof typeof data] !== undefined);
  if (keys.length === 0 || (keys.length > 1 && (keys.includes("value") || keys.includes("periodic")))) {
    throw new InputError(`The condition on "${name}" must have a value, or robin, flux or both, or be periodic.`, path);
  }
  if (data.periodic !== undefined) return { ...side, joins: [name, String(data.periodic)] };
  const read = (key: "value" | "robin" | "flux", shape: number[]): CoefficientField[] =>
    data[key] === undefined
      ? []
      : checkShape(toFields(data[key], `${key} on "${name}"`, [...path, key], setting), shape);
  let [value, flux] = [read("value", [weak.channels]), read("flux", [weak.channels])];
  let robin = read("robin", [weak.channels, weak.channels]);
  if (weak.symmetric) {
    const driven = [...value, ...flux].find((field) => !isZero(field, setting.inside));
    if (driven)
      throw new InputError(
        `In an eigenvalue problem the ${driven.name} must be 0. Or solve a source problem.`,
        driven.path,
      );
    [value, flux, robin] = [[], [], checked(robin, adjoint(1, NEEDS_SYMMETRY))];
  }
  return {
    ...plainSide(name, keys.includes("value") ? 1 : 0),
    value,
    robin,
    flux,
    form: robin.length > 0 ? productForm(weak.dimension, robin) : undefined,
    load: flux.length > 0 ? productLoad(weak.dimension, flux) : undefined,
  };
}

const sum = (first: Integrand | undefined, second: Integrand | undefined): Integrand | undefined =>
  first && second ? (mapped) => [...first(mapped), ...second(mapped)] : (first ?? second);

export function readSides(equation: Equation & Partial<WeakEquation>, setting: Setting, weak: WeakSetting): Side[] {
  const [conditions, forms, loads] = (["boundary", "boundaryForms", "boundaryLoads"] as const).map((key) => {
    const given = equation[key] ?? {};
    if (typeof given === "object" && !Array.isArray(given)) return new Map<string, unknown>(Object.entries(given));
    throw new InputError(`The ${key} must be given by the name of each side, or under "default".`, ["equation", key]);
  });
  return [...new Set([...conditions.keys(), ...forms.keys(), ...loads.keys()])].map((name) => {
    const side = readSide(name, (conditions.get(name) ?? "neumann") as BoundaryCondition, setting, weak);
    const form = forms.has(name)
      ? bilinearTerms(equation.boundaryForms![name], weak, ["equation", "boundaryForms", name])
      : undefined;
    const load = loads.has(name)
      ? linearTerms(equation.boundaryLoads![name], weak, ["equation", "boundaryLoads", name])
      : undefined;
    return { ...side, form: sum(side.form, form), load: sum(side.load, load) };
  });
}

/** An operator on a line with the given ends left free, for waves to enter and leave there. */
export function withOpenEnds(operator: Operator, open: readonly boolean[]): Operator {
  const names = sideNames(operator.axes[0]).filter((_, side) => open[side]);
  // A Robin term, though it is zero, tells the planner that solutions arise there.
  const robin = toFields(0, "robin", [], { axes: operator.axes, inside: [0] });
  const others = operator.sides.filter(({ name }) => !names.includes(name));
  return { ...operator, sides: [...others, ...names.map((name) => ({ ...plainSide(name, 0), robin }))] };
}
