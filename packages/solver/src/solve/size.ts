import { DEFAULT_MEMORY, describeBytes, LimitError, limits } from "@kantor/base";
import { lagrange, type ElementFamily } from "@kantor/element";
import { cliquePattern, type Layout } from "@kantor/fem";
import {
  directSolver,
  inverseBytes,
  type CliquePattern,
  type Eigensolver,
  type LinearOperator,
  type LinearSolveOptions,
  type LinearSolver,
} from "@kantor/linalg";
import { neighbours, referenceCell, type CellShape } from "@kantor/mesh";
import type { Discrete } from "../equation/discretise.ts";

/** The limit on memory, and the solvers that the user has chosen. A `Task` is one. */
export interface Resources {
  readonly memory: number;
  readonly linearSolver?: LinearSolver;
  readonly eigensolver?: Eigensolver;
}

export interface SizeOptions {
  readonly dimension: number;
  readonly shape: CellShape;
  readonly cells: number;
  readonly element: ElementFamily;
  readonly channels?: number;
  readonly memory?: number;
  readonly degree?: number;
  /** Cells across the narrowest part of the mesh. */
  readonly thickness?: number;
  /** Only the direct solver, which is the default, needs room for a factor. */
  readonly linearSolver?: LinearSolver;
}

const MEND = "Use fewer cells, a lower degree, fewer channels or a looser tolerance";
const count = (n: number): string => (n < 1e7 ? String(Math.round(n)) : n.toPrecision(3));

function checkFit(unknowns: number, bytes: number, memory: number, bound: string): void {
  const size = `The problem has about ${count(unknowns)} unknowns`;
  if (unknowns > limits.unknowns) throw new LimitError(`${size}, and the limit is ${count(limits.unknowns)}. ${MEND}.`);
  if (bytes > memory) {
    throw new LimitError(
      `${size} and needs ${bound} ${describeBytes(bytes)} of memory; the limit is ${describeBytes(memory)}. ${MEND}, or allow more memory.`,
    );
  }
}

/** Refuses, from counts alone, a problem that is sure not to fit. */
export function checkSize({
  dimension: d,
  shape,
  cells,
  element,
  channels = 1,
  memory = DEFAULT_MEMORY,
  degree,
  thickness = 1,
  linearSolver = directSolver,
}: SizeOptions): void {
  const { size, entityUnknowns, degree: p, continuity } = element.on(referenceCell(shape, d), degree);
  const simplices = shape === "simplex" ? Array.from({ length: d }, (_, k) => k + 1).reduce((a, b) => a * b) : 1;
  const perCube = (element.lowestDegree(referenceCell(shape, d)) === undefined ? p - 2 : p - continuity) ** d;
  const unknowns = Math.max(cells * entityUnknowns[d][0].length, (cells / simplices) * Math.max(1, perCube)) * channels;
  // Nested dissection keeps each cell's interior rows, and a few dense separators for each cube of the mesh's thickness.
  const interior = entityUnknowns[d][0].length * channels;
  const cubes = cells / simplices / thickness ** d;
  const separator = (thickness * perCube ** (1 / d)) ** (d - 1) * channels;
  const entries =
    (cells * interior * (cells > 2 ** d ? size * channels : interior)) / 2 +
    (thickness > 2 ? 2 * cubes * separator ** 2 : 0);
  checkFit(unknowns, (linearSolver === directSolver ? 8 * entries : 0) + 200 * unknowns, memory, "at least");
}

export function checkLayout(
  { mesh, element = lagrange(), degrees }: Layout,
  channels: number,
  memory: number,
  linearSolver?: LinearSolver,
): void {
  const { dimension, cellCount: cells } = mesh;
  const degree = degrees && Array.from(degrees).reduce((a, b) => Math.min(a, b));
  const options = { dimension, shape: mesh.cell.shape, cells, element, channels, memory, degree, linearSolver };
  checkSize(options);
  if (dimension === 1) return;
  const outer = neighbours(mesh).reduce((total, other) => total + Number(other < 0), 0);
  checkSize({ ...options, thickness: ((mesh.cell.shape === "cube" ? 2 * dimension : 2) * cells) / outer });
}

/**
 * The options for `invert`, if the chosen solver fits in memory beside the given number of the operator's vectors. They
 * serve every operator of the same pattern and kind.
 */
export function solverWithin(
  operator: LinearOperator,
  vectors: number,
  { memory, linearSolver }: Resources,
): LinearSolveOptions {
  const { size, complex } = operator;
  const reserved = 8 * (complex ? 2 : 1) * size * Math.min(vectors, size);
  checkFit(size, inverseBytes(operator, linearSolver) + reserved, memory, "about");
  return { solver: linearSolver, memory: memory - reserved };
}

/** The pattern of a space's matrices. Operators that are made from the same one share their symbolic factorisation. */
export function patternWithin({ space }: Discrete): CliquePattern {
  checkFit(space.size * space.channels, 0, Infinity, "");
  return cliquePattern(space);
}
