import { InputError, reportProgress, withProgress, type InputPath } from "@kantor/base";
import { isCcfull } from "./file/ccfull/records.ts";
import { checkBytes, type Content } from "./file/decode.ts";
import { readDocument, type Document } from "./file/document.ts";
import { Field, moved, type Readings } from "./file/field.ts";
import { restoreCase, restoreSides } from "./file/key-case.ts";
import type { ReadFile } from "./file/names.ts";
import type { Kind, Outcome, ProblemOptions } from "./kinds/kind.ts";
import { KINDS, type ProblemResult } from "./kinds/kinds.ts";
import { group, text } from "./schema/key.ts";
import { keysOf } from "./schema/schema.ts";
import { OPERATOR_KEYS } from "./schema/setup.ts";
import { readGrid, readNamedFiles } from "./sweep/grid.ts";
import { solvePoint } from "./sweep/point.ts";
import { gatherPoints } from "./sweep/result.ts";
import type { Sweep } from "./sweep/types.ts";

const MESH_SHAPE =
  "The domain is the mesh's own shape. If that stands for a curved one, the errors leave out the difference: compare with a mesh of higher order.";

const noFiles: ReadFile = (name) => {
  throw new InputError(`The problem names the file ${name}, but no readFile option was given to read it with.`);
};

/** Finds the kind, and checks the keys at the top and under `equation`. */
function readKind(root: Field): Kind<Outcome> {
  if (!root.isMap) root.fail('The file holds no keys. A problem file starts with a line such as "problem: eigen".');
  const kinds = Object.entries(KINDS);
  if (!root.get("problem")) root.allow(kinds.flatMap(([, kind]) => Object.keys(keysOf(kind))));
  const field = root.require("problem", "eigen");
  const kind = KINDS[field.keyword(Object.keys(KINDS))];
  const [keys, equationKeys] = [
    Object.keys(keysOf(kind)),
    kind.keys.equation ? Object.keys({ ...OPERATOR_KEYS, ...kind.equationKeys }) : [],
  ];
  const mends = new Map([
    ...kinds
      .toReversed()
      .flatMap(([name, other]) =>
        Object.keys({ ...other.keys, ...other.equationKeys }).map(
          (key) => [key, `It belongs to "problem: ${name}".`] as const,
        ),
      ),
    ...keys.map((key) => [key, "It belongs at the top level: remove its indentation."] as const),
    ...equationKeys.map((key) => [key, 'It belongs under "equation": indent it there.'] as const),
  ]);
  root.allow(keys, mends).get("equation")?.allow(equationKeys, mends);
  return kind;
}

function restoreKeys(document: Document): void {
  const { root } = document;
  restoreCase(document, root, [group(undefined, { problem: text() })]);
  const name = document.locating(() => root.get("problem")?.keyword(Object.keys(KINDS)));
  if (name) restoreCase(document, root, [group(undefined, keysOf(KINDS[name]))]);
  restoreSides(document);
}

/** Turns a path into the solver's arguments into one into the file. */
function placeInFile(path: InputPath, { places = {} }: Kind<Outcome>): InputPath {
  if (path[0] === "equation" && path[1] === "boundary") return path.slice(1);
  if (["degree", "multiplicity", "variant"].includes(String(path[0]))) return ["element", ...path];
  return Object.hasOwn(places, path[0]) ? [...places[path[0]], ...path.slice(1)] : path;
}

function solveFile(
  root: Field,
  { readFile = noFiles, set = {}, families = {}, ...rest }: ProblemOptions,
): ProblemResult {
  const kind = readKind(root);
  try {
    const result = kind.solve(root, { ...rest, readFile, set, families });
    const isMeshed = root.get("domain")?.get("file") && result.errorsCover === "all";
    return {
      problem: root.get("problem")!.keyword(Object.keys(KINDS)),
      ...result,
      ...(isMeshed && { notes: [...result.notes, MESH_SHAPE] }),
    } as ProblemResult;
  } catch (error) {
    throw error instanceof InputError ? moved(error, error.message, placeInFile(error.path, kind)) : error;
  }
}

function readSweep({ root, locating }: Document, options: ProblemOptions): Sweep | undefined {
  const { readFile = noFiles, set = {} } = options;
  readKind(root);
  if (!root.get("sweep")) return undefined;
  const files = readNamedFiles(root, readFile, Object.keys(set));
  const readKept: ReadFile = (name, mostBytes) => {
    const content = files.get(name);
    if (content === undefined) throw new Error(`${name} is named by a key other than "table" and "file"`);
    checkBytes(content.length, mostBytes, name);
    return content;
  };
  const grid = readGrid(root, readKept, set);
  return (
    grid && {
      ...grid,
      files,
      solve(index, memory = options.memory) {
        const values = grid.at(index);
        const own = { ...options, readFile: readKept, set: { ...set, ...values }, memory };
        return solvePoint(index, values, () => locating(() => solveFile(root, own)));
      },
    }
  );
}

export interface OpenProblem {
  readonly root: Field;
  readonly sweep?: Sweep;
  solve(): ProblemResult;
  /** The problem itself, or the first point of its sweep. */
  solveFirst(): ProblemResult;
}

/** Reads a problem without solving it, so that the points of a sweep can be solved apart. */
export function openProblem(content: Content, options: ProblemOptions = {}, readings?: Readings): OpenProblem {
  const { name = "problem" } = options;
  if (isCcfull(content, name)) {
    const root = new Field(new Map(Object.entries({ problem: "fusion", file: name })));
    const solve = (): ProblemResult => solveFile(root, { ...options, readFile: () => content });
    return { root, solve, solveFirst: solve };
  }
  const document = readDocument(content, name, readings);
  restoreKeys(document);
  const { root } = document;
  const sweep = document.locating(() => readSweep(document, options));
  const solveFirst = (): ProblemResult =>
    document.locating(() => solveFile(root, { ...options, set: { ...options.set, ...sweep?.at(0) } }));
  if (!sweep) return { root, solve: solveFirst, solveFirst };
  const solvePoints = (): ProblemResult =>
    gatherPoints(
      Array.from({ length: sweep.count }, (_, index) => {
        reportProgress(`point ${index + 1} of ${sweep.count}`, index / sweep.count);
        return withProgress(undefined, () => sweep.solve(index));
      }),
    );
  return { root, sweep, solve: solvePoints, solveFirst };
}

/**
 * Solves the problem that a YAML or JSON text, or a CCFULL input, states. A wrong input throws an InputError whose message starts with the
 * file's name and the line. Check `converged` before using the values. A file with `sweep` gives `problem: "sweep"` and `rows`.
 */
export function solveProblem(content: Content, options: ProblemOptions = {}): ProblemResult {
  return openProblem(content, options).solve();
}
