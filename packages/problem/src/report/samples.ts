import { InputError, LimitError, range } from "@kantor/base";
import { bounds, locate, mapPoints, type Mesh } from "@kantor/mesh";
import type { Drawable } from "@kantor/solver";
import { partsOf } from "../plot/sample.ts";
import type { KindResult } from "../registry/kind.ts";
import { fileLimits } from "../text/decode.ts";
import { reportOf } from "./lookup.ts";

/** Columns of numbers by their names. */
type Columns = [name: string, values: number[]][];

/** The functions of a result by name, such as the states u1, u2, ... */
export function solutionsOf(result: KindResult): Record<string, Drawable> {
  const { functions } = reportOf(result);
  if (functions) return functions();
  throw new InputError(
    `A ${result.problem} problem has no functions on a mesh to write. Use --out with .csv or .json.`,
  );
}

/** The points of a lattice with `count` along each axis of the unit cube; the last axis runs fastest. */
function lattice(dimension: number, count: number): number[][] {
  const strides = range(dimension).map((axis) => count ** (dimension - 1 - axis));
  return range(count ** dimension).map((k) => strides.map((stride) => (Math.floor(k / stride) % count) / (count - 1)));
}

/** Even steps within each cell of a line, so that the points are dense where the solution varies. */
function pointsOnCells(mesh: Mesh, steps: number): number[][] {
  const reference = lattice(1, steps + 1).flat();
  const images = new Float64Array(steps + 1);
  const places = new Set<number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    mapPoints(mesh, cell, reference, steps + 1, images);
    images.forEach((x) => places.add(x));
  }
  return [...places].sort((a, b) => a - b).map((x) => [x]);
}

function pointsOnGrid(mesh: Mesh, count: number): number[][] {
  const { from, to } = bounds(mesh);
  const grid = lattice(mesh.dimension, count).map((unit) =>
    unit.map((t, axis) => (t === 1 ? to[axis] : from[axis] + t * (to[axis] - from[axis]))),
  );
  return grid.filter((point) => locate(mesh, point));
}

/** Samples on an even grid of `count` points along each axis; by default a line's points follow its cells. */
export function sampleFunctions(result: KindResult, count?: number): { coordinates: Columns; functions: Columns } {
  const solutions = Object.entries(solutionsOf(result));
  if (solutions.length === 0) return { coordinates: [], functions: [] };
  const { mesh, degree } = solutions[0][1];
  const columns = solutions.flatMap(([name, solution]) =>
    range(solution.channels).flatMap((channel) => {
      const stem = solution.channels > 1 ? `${name}_${channel + 1}` : name;
      const headings = solution.imaginary ? [`${stem}_re`, `${stem}_im`] : [stem];
      return partsOf(solution).map((part, k) => ({ heading: headings[k], part, channel }));
    }),
  );
  const along = count ?? (mesh.dimension === 1 ? undefined : ([101, 21, 11][mesh.dimension - 2] ?? 4));
  const size = (along ? along ** mesh.dimension : mesh.cellCount * 2 * degree) * (columns.length + mesh.dimension);
  if (size > fileLimits.samples) {
    throw new LimitError(
      `Sampling the functions would take ${size} numbers; the limit is ${fileLimits.samples}. Ask for fewer points or levels.`,
    );
  }
  const points = along ? pointsOnGrid(mesh, along) : pointsOnCells(mesh, 2 * degree);
  return {
    coordinates: mesh.axes.map((name, axis) => [name, points.map((point) => point[axis])]),
    functions: columns.map(({ heading, part, channel }) => [heading, points.map((point) => part.at(point, channel))]),
  };
}
