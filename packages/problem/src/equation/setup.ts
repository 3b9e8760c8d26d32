import type { AccuracyOptions } from "@kantor/base";
import { bounds, type Mesh } from "@kantor/mesh";
import { functionSpace, type Domain, type Equation, type Ranges, type SolveOptions } from "@kantor/solver";
import type { FileValue } from "../file/value.ts";
import { readPolygon, readRange } from "./domain.ts";
import { readElement, type Families } from "./element.ts";
import { readEquation } from "./equation.ts";
import { choosesCells, readTensorMesh } from "./grid.ts";

/** The arguments of a solver such as `solveSource`, as a file states them. */
export interface Setup {
  /** Ranges, a mesh, or a function space if the file chooses both the cells and the element. */
  readonly domain: Domain;
  /** The coefficients and the boundary conditions. */
  readonly equation: Equation;
  /** The element, the tolerance and the memory. */
  readonly options: SolveOptions;
}

type Region = { mesh?: Mesh; ranges?: Ranges };

/** The mesh or else the ranges that a file asks for. Its tables must cover them. */
function readRegion(file: FileValue, channels: number, options: SolveOptions, given?: Mesh): Region {
  const [domain, cells] = [file.at("domain"), file.optional("mesh")];
  if (given || domain.optional("polygon")) {
    if (given) cells?.fail('The mesh is already given by domain.file. Remove "mesh".');
    const mesh = given ?? readPolygon(domain, cells);
    const { from, to } = bounds(mesh);
    file.names.confine(from, to);
    return { mesh };
  }
  const pairs = domain.children.map(readRange);
  const mesh = cells && readTensorMesh(cells, pairs, channels, options);
  const [from, to] = [0, 1].map((end) => pairs.map((pair) => pair[end]));
  file.names.confine(from, to);
  return { mesh, ranges: Object.fromEntries(file.names.axes.map((axis, k) => [axis, pairs[k]])) };
}

/** `given` is the mesh of a domain that is a file. */
export function readSetup(file: FileValue, accuracy: AccuracyOptions, families: Families, given?: Mesh): Setup {
  const equation = readEquation(file);
  const chosen = file.optional("element");
  const element = chosen && readElement(chosen, families);
  const options = { ...accuracy, element };
  const { mesh, ranges } = readRegion(file, equation.channels!, options, given);
  if (mesh && element) {
    chosen.within(() => element.on(mesh.cell), "");
    if (given || choosesCells(file.at("mesh")))
      return { domain: functionSpace(mesh, element), equation, options: accuracy };
  }
  return { domain: mesh ?? ranges!, equation, options };
}
