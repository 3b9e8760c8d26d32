import { DEFAULT_MEMORY, describeBytes, LimitError, remember } from "@kantor/base";
import { findGroups } from "../ordering/groups.ts";
import { eliminationTree } from "../ordering/tree.ts";
import { checkPattern, type CliquePattern, type MatrixKind } from "../sparse/cliques.ts";
import { contributionLength, frontLayout, frontOperations, recordLength } from "./layout.ts";
import { makePlan, type EliminationPlan } from "./plan.ts";

/** The symbolic phase, which serves every matrix of one pattern. */
export interface Analysis {
  readonly size: number;
  /** Entries of L with its diagonal, and floating-point operations of a real LDLᵀ. */
  readonly factorEntries: number;
  readonly operations: number;
  /** Peak memory of a factorisation on one thread in which no pivot is delayed. */
  bytes(kind: MatrixKind): number;
  /** The bytes that further threads may take besides, if there is a limit. With too few, fewer threads work. */
  spare?: number;
  readonly pattern: CliquePattern;
  readonly plan: EliminationPlan;
}

const analyses = new WeakMap<CliquePattern, Analysis>();

/** It is done once for each pattern. */
export function analyse(pattern: CliquePattern): Analysis {
  return remember(analyses, pattern, () => {
    checkPattern(pattern);
    const groups = findGroups(pattern);
    return analysisOf(makePlan(pattern, eliminationTree(groups, pattern.centres), groups.unknowns));
  });
}

/** The analysis, if a factorisation fits in `memory` bytes. Threads may take what is left. */
export function analyseWithin(pattern: CliquePattern, kind: MatrixKind, memory = DEFAULT_MEMORY): Analysis {
  const analysis = analyse(pattern);
  const bytes = analysis.bytes(kind);
  checkMemory(`Factorising ${pattern.size} unknowns`, bytes, memory);
  return { ...analysis, spare: memory - bytes };
}

/** `work` begins the message. */
export function checkMemory(work: string, bytes: number, memory: number): void {
  if (bytes <= memory) return;
  const message = `${work} needs ${describeBytes(bytes)}, but ${describeBytes(memory)} are allowed.`;
  throw new LimitError(`${message} Raise the option memory.`, ["memory"]);
}

export function analysisOf(plan: EliminationPlan): Analysis {
  const { size, pivotCounts, boundaryCounts } = plan;
  let factorEntries = 0;
  let operations = 0;
  pivotCounts.forEach((pivots, f) => {
    factorEntries += pivots * (boundaryCounts[f] + (pivots + 1) / 2);
    operations += frontOperations(pivots + boundaryCounts[f], pivots);
  });
  return {
    size,
    factorEntries,
    operations,
    pattern: { size, starts: plan.cliqueStarts, indices: plan.cliqueUnknowns },
    plan,
    bytes(kind) {
      const { work, records } = memoryNeeds(plan, kind);
      return 8 * (work + records + 2 * size);
    },
  };
}

/** All in doubles. */
export interface MemoryNeeds {
  /** The workspace of one thread: the weights, the stack and one front. */
  readonly work: number;
  readonly records: number;
  /** For each branch, the stack and front that it needs by itself, without room for a clique. */
  readonly branchWork: number[];
  /** Where the records of each branch begin if threads write them, and the end of all. There is room for delayed pivots. */
  readonly storageStarts: number[];
}

const known = new WeakMap<EliminationPlan, Record<string, MemoryNeeds>>();

export function memoryNeeds(plan: EliminationPlan, kind: MatrixKind): MemoryNeeds {
  const byKind = remember(known, plan, (): Record<string, MemoryNeeds> => ({}));
  return (byKind[`${kind.symmetry === "general"} ${kind.complex}`] ??= addUp(plan, kind));
}

function addUp(plan: EliminationPlan, kind: MatrixKind): MemoryNeeds {
  const { childCounts, pivotCounts, boundaryCounts, largestCliques } = plan;
  const contributions: number[] = [];
  const [branchWork, storageStarts]: number[][] = [[], [0]];
  let [stack, work, records] = [plan.rows, plan.rows, 0];
  for (const { from, to } of plan.branches) {
    const [floor, before] = [stack, records];
    let [own, rows] = [0, 0];
    for (let f = from; f < to; f++) {
      rows = pivotCounts[f] + boundaryCounts[f];
      const { spare, record, end } = frontLayout(rows, largestCliques[f], kind);
      work = Math.max(work, stack + 1 + end);
      own = Math.max(own, stack - floor + 1 + 2 * record - spare);
      for (let c = 0; c < childCounts[f]; c++) stack -= contributions.pop()!;
      contributions.push(contributionLength(boundaryCounts[f], kind));
      stack += contributions[contributions.length - 1];
      records += recordLength(rows, pivotCounts[f], kind);
    }
    branchWork.push(own);
    const room = Math.ceil(1.15 * (records - before)) + recordLength(rows + 24, 24, kind);
    storageStarts.push(storageStarts.at(-1)! + room);
  }
  return { work, records, branchWork, storageStarts };
}
