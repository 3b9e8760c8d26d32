import { reportProgress, withProgress } from "@kantor/base";
import { readDocument, type Document } from "./file/document.ts";
import { restoreCase, restoreSides } from "./file/key-case.ts";
import { group, text } from "./file/key.ts";
import type { ReadFile } from "./file/names.ts";
import { FileValue, type Readings } from "./file/value.ts";
import { BUILT_IN, type ProblemResult } from "./kinds/built-in.ts";
import { isCcfull, readCcfull } from "./kinds/fusion/ccfull.ts";
import { fusion } from "./kinds/fusion/kind.ts";
import { solvePoint } from "./point.ts";
import type { Kind, KindResult } from "./registry/kind.ts";
import { keysOf } from "./registry/registry.ts";
import { noFiles, readNames, solveKind, type ProblemOptions } from "./registry/solve.ts";
import { readNamedFiles, readSweepGrid } from "./sweep/grid.ts";
import { gatherPoints } from "./sweep/result.ts";
import type { Sweep } from "./sweep/types.ts";
import { checkBytes, type Content } from "./text/decode.ts";

/** Finds the kind, gives the keys their usual letter case, and checks them. */
function readKind(document: Document, { kinds }: ProblemOptions): Kind {
  const [{ root, locating }, registry] = [document, BUILT_IN.with(kinds)];
  restoreCase(document, root, [group(undefined, { problem: text() })]);
  const kind = locating(() => registry.kindOf(root));
  restoreCase(document, root, [group(undefined, keysOf(kind))]);
  restoreSides(document);
  locating(() => registry.checkKeys(root, kind));
  return kind;
}

function readSweep({ root, locating }: Document, kind: Kind, options: ProblemOptions): Sweep | undefined {
  const { readFile = noFiles, set = {} } = options;
  if (!root.optional("sweep")) return undefined;
  const files = readNamedFiles(root, readFile, Object.keys(set));
  const readKept: ReadFile = (name, mostBytes) => {
    const content = files.get(name);
    if (content === undefined) throw new Error(`${name} is named by a key other than "table" and "file"`);
    checkBytes(content.length, mostBytes, name);
    return content;
  };
  const grid = readSweepGrid(readNames(root, kind, { set, readFile: readKept }).file, Object.keys(set));
  const solve: Sweep["solve"] = (index, memory = options.memory) => {
    const values = grid!.at(index);
    const own = { ...options, readFile: readKept, set: { ...set, ...values }, memory };
    return solvePoint(index, values, () => locating(() => solveKind(root, kind, own)));
  };
  return grid && { ...grid, files, solve };
}

export interface OpenProblem {
  readonly kind: Kind;
  readonly sweep?: Sweep;
  /** The file's keys, or those that a CCFULL input stands for. */
  stated(): FileValue;
  solve(): KindResult;
  /** The problem itself, or the first point of its sweep. */
  solveFirst(): KindResult;
}

/** Reads a problem without solving it, so that the points of a sweep can be solved apart. */
export function openProblem(content: Content, options: ProblemOptions = {}, readings?: Readings): OpenProblem {
  const { name = "problem" } = options;
  if (isCcfull(content, name)) {
    // It stands for a fusion problem that names it under the key `file`.
    const root = new FileValue(new Map([["file", name]]));
    const solve = (): KindResult => solveKind(root, fusion, { ...options, readFile: () => content });
    const stated = (): FileValue => readDocument(JSON.stringify(readCcfull(content, name).keys), name).root;
    return { kind: fusion, stated, solve, solveFirst: solve };
  }
  const document = readDocument(content, name, readings);
  const [{ root, locating }, kind] = [document, readKind(document, options)];
  const sweep = locating(() => readSweep(document, kind, options));
  const solveFirst = (): KindResult =>
    locating(() => solveKind(root, kind, { ...options, set: { ...options.set, ...sweep?.at(0) } }));
  const solvePoints = ({ count, solve }: Sweep): KindResult =>
    gatherPoints(
      Array.from({ length: count }, (_, index) => {
        reportProgress(`point ${index + 1} of ${count}`, index / count);
        return withProgress(undefined, () => solve(index));
      }),
    );
  return { kind, sweep, stated: () => root, solve: sweep ? () => solvePoints(sweep) : solveFirst, solveFirst };
}

/**
 * Solves the problem that a YAML or JSON text, or a CCFULL input, states. A wrong input throws an InputError whose message starts with the
 * file's name and the line. Check `converged` before using the values. A file with `sweep` gives `problem: "sweep"` and `rows`.
 */
export function solveProblem<Added extends Kind>(
  content: Content,
  options: ProblemOptions & { readonly kinds: readonly Added[] },
): ProblemResult | KindResult<Added>;
export function solveProblem(content: Content, options?: ProblemOptions): ProblemResult;
export function solveProblem(content: Content, options: ProblemOptions = {}): KindResult {
  return openProblem(content, options).solve();
}
