import { functionSpace, type Domain, type Equation, type SolveOptions } from "@kantor/solver";
import { domainReader } from "../file/domain.ts";
import { readElement } from "../file/element.ts";
import { readEquation } from "../file/equation.ts";
import type { Field } from "../file/field.ts";
import { Names } from "../file/names.ts";
import type { Kind, Outcome } from "./kind.ts";

/** The arguments of a solver, and what `readOwn` made of the kind's own keys. */
export interface Setup<T> {
  readonly domain: Domain;
  readonly equation: Equation;
  readonly options: SolveOptions;
  readonly own: T;
}

export function readSetup<T>(
  root: Field,
  { readFile, set, families, memory }: Parameters<Kind<Outcome>["solve"]>[1],
  readOwn: (names: Names, equation: Equation) => T,
  /** For a problem that has a time: its range. */
  timeOf?: (own: T) => readonly [from: number, to: number],
): Setup<T> {
  const domainField = root.require("domain", "{ x: [0, 1] }");
  const reader = domainReader(domainField, readFile);
  const names = new Names(reader.axes, domainField, readFile, timeOf !== undefined);
  names.readLet(root.get("let"), set);
  const equation = readEquation(root, names);
  const own = readOwn(names, equation);
  const [elementField, toleranceField] = [root.get("element"), root.get("tolerance")];
  const element = elementField && readElement(elementField, names, families);
  const tolerance = toleranceField && names.number(toleranceField);
  const { from, to, ranges, mesh, isChosen } = reader.read({
    names,
    mesh: root.get("mesh"),
    element,
    channels: equation.channels!,
    memory,
  });
  const time = timeOf?.(own) ?? [];
  names.checkTables([...from, ...time.slice(0, 1)], [...to, ...time.slice(1)]);
  if (mesh && element) elementField.within(() => element.on(mesh.cell), "");
  if (mesh && element && isChosen)
    return { domain: functionSpace(mesh, element), equation, options: { tolerance, memory }, own };
  return { domain: mesh ?? ranges!, equation, options: { element, tolerance, memory }, own };
}
