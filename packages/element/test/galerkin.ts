import { dot, range, remember } from "@kantor/base";
import { multiply } from "@kantor/linalg";
import { entities, invertJacobian, mapPoints, type Mesh } from "@kantor/mesh";
import { differentiate, unitVectors } from "../src/definition/functionals.ts";
import { cellTransform, quadratureRule, type Element, type Functional } from "../src/index.ts";
import { denseInverse } from "../src/inverse.ts";

/** Whether an unknown is held at zero, given the axes along which it lies at an end of the box. */
export type Held = (functional: Functional, ends: number[]) => boolean;

/** On a box, u = 0 holds every derivative that is tangential to a side. */
export const dirichlet: Held = ({ derivative, across }, ends) => ends.some((a) => !across && !derivative?.[a]);

export const clamped: Held = ({ derivative }, ends) => ends.some((a) => (derivative?.[a] ?? 0) < 2);

/** The lowest eigenvalue of -Δ (order 1) or Δ² (order 2, affine cells) on [0, side]^d, by dense inverse iteration. */
export function lowestLevel(element: Element, mesh: Mesh, side: number, held: Held, order = 1) {
  const { dimension: d, cell: reference } = mesh;
  const numbers = new Map<string, number>();
  const global = range(mesh.cellCount).map((cell) => {
    const own = range(element.size).fill(-1);
    element.entityUnknowns.forEach((lists, k) =>
      lists.forEach((list, entity) => {
        const corners = reference.entities[k][entity].map((v) => mesh.cells[cell * reference.vertices.length + v]);
        const at = (a: number, end: number) => corners.every((v) => Math.abs(mesh.coordinates[v * d + a] - end) < 1e-9);
        const ends = range(d).filter((a) => at(a, 0) || at(a, side));
        const number = entities(mesh, k).ofCell[cell * lists.length + entity];
        list.forEach((i, m) => {
          if (!held(element.unknowns[i], ends)) own[i] = remember(numbers, `${k} ${number} ${m}`, () => numbers.size);
        });
      }),
    );
    return own;
  });

  const n = numbers.size;
  const [stiffness, mass] = [new Float64Array(n * n), new Float64Array(n * n)];
  const { points, weights } = quadratureRule(reference, 2 * element.degree + 2);
  const [jacobian, inverse] = [new Float64Array(d * d), new Float64Array(d * d)];
  global.forEach((own, cell) => {
    const transform = cellTransform(element, mesh, cell);
    const physical = (row: Float64Array) => {
      if (!transform) return row;
      const { starts, columns, values } = transform;
      const result = new Float64Array(element.size);
      row.forEach((value, i) => {
        for (let k = starts[i]; k < starts[i + 1]; k++) result[columns[k]] += values[k] * value;
      });
      return result;
    };
    weights.forEach((weight, q) => {
      const point = [...points.subarray(q * d, q * d + d)];
      mapPoints(mesh, cell, Float64Array.from(point), 1, new Float64Array(d), jacobian);
      const volume = weight * Math.abs(invertJacobian(d, jacobian, 0, inverse));
      const axes = unitVectors(d).map((unit) => range(d).map((a) => dot(unit, inverse.subarray(a * d))));
      const add = (matrix: Float64Array, directions: number[][]) => {
        const row = physical(differentiate(element.tabulate, point, directions));
        own.forEach((i, a) =>
          own.forEach((j, b) => i >= 0 && j >= 0 && (matrix[i * n + j] += volume * row[a] * row[b])),
        );
      };
      add(mass, []);
      for (const u of axes) for (const rest of order === 1 ? [[]] : axes.map((v) => [v])) add(stiffness, [u, ...rest]);
    });
  });

  const times = (matrix: Float64Array, x: Float64Array) => {
    const y = new Float64Array(n);
    multiply(n, 1, n, matrix, x, y);
    return y;
  };
  const solver = denseInverse(n, stiffness)!;
  let x = new Float64Array(n).fill(1);
  for (let i = 0; i < 60; i++) {
    const length = Math.hypot(...x);
    x = times(solver, times(mass, x)).map((value) => value / length);
  }
  return { unknowns: n, value: dot(x, times(stiffness, x)) / dot(x, times(mass, x)) };
}
