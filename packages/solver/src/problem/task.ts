import { Argument, InputError, readAccuracy, reportProgress } from "@kantor/base";
import { lagrange, type ElementFamily } from "@kantor/element";
import { checkFamily, type DomainExtent, type Layout } from "@kantor/fem";
import { checkSolver } from "@kantor/linalg";
import { bounds, measure, neighbours, referenceCell, sideNames, type CellShape, type Mesh } from "@kantor/mesh";
import { discretise, type Discrete } from "../equation/discretise.ts";
import { checkSideNames } from "../equation/facets.ts";
import { readEquation, type Operator } from "../equation/operator.ts";
import { plainSide } from "../equation/sides.ts";
import { checkLayout, type Resources } from "../solve/size.ts";
import type { Domain, Equation, SolveOptions, WeakEquation } from "../types.ts";
import { readDomain, type Region } from "./domain.ts";

/** A checked call of a solver. */
export interface Task extends Region, Resources {
  readonly operator: Operator;
  /** The given space is solved once, as it stands. */
  readonly fixed: boolean;
  readonly tolerance: number;
  readonly landmarks: readonly (readonly number[])[];
  readonly frame: DomainExtent;
}

/** The cell shape on which a family is to fill a box. */
export function shapeFor(element: ElementFamily | undefined, dimension: number): CellShape {
  if (!element || element.shape) return element?.shape ?? "cube";
  try {
    element.on(referenceCell("cube", dimension));
    return "cube";
  } catch (error) {
    if (error instanceof InputError) return "simplex";
    throw error;
  }
}

function checkInfiniteSides({ axes, ranges = [] }: Region, operator: Operator): void {
  checkSideNames(operator, axes.flatMap(sideNames));
  const open = ranges.flatMap((range, a) =>
    range.flatMap((x, end) => (Number.isFinite(x) ? [] : [sideNames(axes[a])[end]])),
  );
  if (open.length > 0 && operator.weak)
    throw new InputError("A weak form needs a finite domain. Cut the ranges short.", ["domain"]);
  for (const side of operator.sides) {
    const name = (side.joins ?? [side.name]).find((other) => open.includes(other));
    if (name && (side.joins || side.form || side.load)) {
      throw new InputError(
        `The side "${name}" lies at infinity, so it can have no periodic, Robin or flux condition.`,
        side.path,
      );
    }
  }
}

/** The vertices of a line's mesh become landmarks, unless they are more than this and so mark nothing. */
const MOST_VERTICES_KEPT = 2000;

/** An interval mesh as a range, so that the planner for lines can take over. Nothing if the mesh says more than a range can. */
function asRange(mesh: Mesh, { operator, landmarks }: Task): Partial<Task> | undefined {
  checkSideNames(operator, [...mesh.boundaries.keys()]);
  const { from, to } = bounds(mesh);
  const across = neighbours(mesh);
  if (across.filter((other) => other < 0).length !== 2 || Math.abs(measure(mesh) / (to[0] - from[0]) - 1) > 1e-9)
    return undefined;
  const place = (code: number): number => mesh.coordinates[mesh.cells[code]];
  const ends = (name: string): string[] =>
    Array.from(mesh.boundaries.get(name)!, (code) =>
      across[code] >= 0 ? "" : sideNames(mesh.axes[0])[place(code) === from[0] ? 0 : 1],
    );
  const joined = mesh.periodic.length > 0 || operator.sides.some((side) => side.joins);
  const sides = operator.sides.flatMap((side) =>
    side.joins ? [] : side.name === "default" ? [side] : ends(side.name).map((name) => ({ ...side, name })),
  );
  if (sides.some(({ name }) => name === "") || new Set(sides.map(({ name }) => name)).size < sides.length)
    return undefined;
  if (joined) sides.push({ ...plainSide(mesh.axes[0], 0), joins: sideNames(mesh.axes[0]) });
  const ranges = [[from[0], to[0]] as const];
  const span = (cell: number): [number, number] => [
    Math.min(place(2 * cell), place(2 * cell + 1)),
    Math.max(place(2 * cell), place(2 * cell + 1)),
  ];
  const regions = new Map([...mesh.regions].map(([name, cells]) => [name, Array.from(cells, span)]));
  return {
    mesh: undefined,
    ranges,
    operator: { ...operator, sides },
    frame: { ranges, regions },
    landmarks: [[...(landmarks[0] ?? []), ...(mesh.vertexCount <= MOST_VERTICES_KEPT ? mesh.coordinates : [])]],
  };
}

const OPTIONS = ["tolerance", "element", "landmarks", "memory"];

/** `keys` are the further options of the call. One that passes on `linearSolver` or `eigensolver` names it there. */
export function readTask(
  kind: "eigen" | "source",
  domain: Domain,
  equation: Equation | WeakEquation,
  options: SolveOptions & Partial<Resources>,
  keys: string[],
): Task {
  const given = new Argument(options).allow([...keys, ...OPTIONS]);
  checkSolver(given.at("linearSolver"), "prepare");
  checkSolver(given.at("eigensolver"), "solve");
  const region = readDomain(domain);
  const d = region.axes.length;
  const { tolerance, memory } = readAccuracy(options, d === 1 ? 1e-10 : 1e-6);
  const { landmarks = [], linearSolver, eigensolver } = options;
  if (
    !Array.isArray(landmarks) ||
    landmarks.length > d ||
    !landmarks.every((list) => Array.isArray(list) && list.every(Number.isFinite))
  ) {
    throw new InputError("The landmarks must be one list of numbers for each axis, such as [[1.3]] on a line.", [
      "landmarks",
    ]);
  }
  if (region.element && options.element)
    throw new InputError("The function space has an element already. Leave the option out.", ["element"]);
  const element = region.element ?? options.element;
  if (element !== undefined) checkFamily(element);
  const cell = region.mesh?.cell ?? referenceCell(shapeFor(element, d), d);
  const smooth = (element ?? lagrange()).on(cell, region.degrees?.[0]).continuity > 0;
  const operator = readEquation(equation, { ...region, kind, smooth });
  if (region.ranges) checkInfiniteSides(region, operator);
  const fixed = region.element !== undefined && options.tolerance === undefined;
  const resources = { memory, linearSolver, eigensolver };
  const task = {
    ...region,
    ...resources,
    element,
    operator,
    fixed,
    tolerance,
    landmarks,
    frame: { ranges: region.ranges },
  };
  return region.mesh && d === 1 && !fixed && !operator.weak ? { ...task, ...asRange(region.mesh, task) } : task;
}

/** The task's equation on a layout, refused at once if that cannot fit. */
export function discretiseWithin({ operator, memory, linearSolver }: Task, layout: Layout): Discrete {
  checkLayout(layout, operator.channels, memory, linearSolver);
  const discrete = discretise(operator, layout);
  reportProgress(`solving for ${discrete.space.size * operator.channels} unknowns`);
  return discrete;
}
