import type { AccuracyOptions } from "@kantor/base";
import { functionSpace, type Domain, type Equation, type SolveOptions } from "@kantor/solver";
import type { FileValue } from "../file/value.ts";
import type { DomainReader } from "./domain.ts";
import { readElement, type Families } from "./element.ts";
import { readEquation } from "./equation.ts";

/** The arguments of a solver such as `solveSource`, as a file states them. */
export interface Setup {
  /** Ranges, a mesh, or a function space if the file chooses both the cells and the element. */
  readonly domain: Domain;
  /** The coefficients and the boundary conditions. */
  readonly equation: Equation;
  /** The element, the tolerance and the memory. */
  readonly options: SolveOptions;
}

export function readSetup(file: FileValue, reader: DomainReader, accuracy: AccuracyOptions, families: Families): Setup {
  const equation = readEquation(file);
  const chosen = file.optional("element");
  const element = chosen && readElement(chosen, families);
  const [channels, { memory }] = [equation.channels!, accuracy];
  const { from, to, ranges, mesh, isChosen } = reader.read({ file, element, channels, memory });
  file.names.confine(from, to);
  if (mesh && element) chosen.within(() => element.on(mesh.cell), "");
  if (mesh && element && isChosen) return { domain: functionSpace(mesh, element), equation, options: accuracy };
  return { domain: mesh ?? ranges!, equation, options: { ...accuracy, element } };
}
