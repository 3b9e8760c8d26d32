import { InputError, type InputPath } from "@kantor/base";
import { readCoordinates, type Coordinates } from "../equation/domain.ts";
import type { Families } from "../equation/element.ts";
import { readSetup, type Setup } from "../equation/setup.ts";
import { Names, type ReadFile } from "../file/names.ts";
import { moved, type FileValue } from "../file/value.ts";
import type { Kind, KindResult } from "./kind.ts";

/** What a problem's text does not say itself. */
export interface ProblemOptions {
  /** What messages call the file. */
  readonly name?: string;
  /** Reads the tables and meshes that the problem names. Without it, a problem can name none. */
  readonly readFile?: ReadFile;
  /** Formulas that replace `let` entries. */
  readonly set?: Readonly<Record<string, string | number>>;
  /** Element families besides the built-in ones. */
  readonly families?: Families;
  /** Kinds of problem besides the built-in ones. */
  readonly kinds?: readonly Kind[];
  /** Bytes that the solve may use; default 4 GiB. */
  readonly memory?: number;
}

const MESH_SHAPE =
  "The domain is the mesh's own shape. If that stands for a curved one, the errors leave out the difference: compare with a mesh of higher order.";

export const noFiles: ReadFile = (name) => {
  throw new InputError(`The problem names the file ${name}, but no readFile option was given to read it with.`);
};

/** The file with its coordinates and `let` entries read, so that its formulas can be. */
export function readNames(
  root: FileValue,
  kind: Kind,
  options: ProblemOptions,
): { file: FileValue; domain?: Coordinates } {
  const { readFile = noFiles, set = {} } = options;
  const { coordinates = [], constants, hasTime } = kind.variables?.(root) ?? {};
  const domain = kind.keys.domain && readCoordinates(root.require("domain", "{ x: [0, 1] }"), readFile);
  const names = new Names({ axes: domain?.axes ?? coordinates, hasTime, constants, root, set, readFile });
  return { file: root.withNames(names), domain };
}

/** Turns a path into the solver's arguments into one into the file. */
function placeInFile(path: InputPath, { keys, places = {} }: Kind): InputPath {
  const [key, ...rest] =
    path[0] === "equation" && !keys.equation && Object.hasOwn(places, path[1]) ? path.slice(1) : path;
  if (Object.hasOwn(places, key)) return [...places[key], ...rest];
  if (path[0] === "equation" && path[1] === "boundary") return path.slice(1);
  const isOfElement = ["degree", "multiplicity", "variant"].includes(String(path[0])) && !Object.hasOwn(keys, path[0]);
  return isOfElement ? ["element", ...path] : path;
}

/** Solves a file whose keys have been checked. */
export function solveKind(root: FileValue, kind: Kind, options: ProblemOptions): KindResult {
  const { readFile = noFiles, families = {}, memory } = options;
  try {
    const { file, domain } = readNames(root, kind, options);
    const accuracy = { tolerance: file.optional("tolerance")?.number(), memory };
    const setup = (): Setup =>
      domain
        ? readSetup(file, accuracy, families, domain.mesh)
        : file.fail(`The kind "${kind.name}" calls setup(), so its keys must have "domain".`);
    const result = kind.solve(file, { accuracy, readFile, setup });
    const isMeshed = root.at("domain").optional("file") && result.errorsCover === "all";
    return { ...result, problem: kind.name, ...(isMeshed && { notes: [...result.notes, MESH_SHAPE] }) };
  } catch (error) {
    throw error instanceof InputError ? moved(error, error.message, placeInFile(error.path, kind)) : error;
  }
}
