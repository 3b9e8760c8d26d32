import { range } from "@kantor/base/public";
import { analyse, factorize, type Analysis } from "@kantor/linalg";
import { TURN, type Line } from "./line.ts";

const LOCAL_KIND = { symmetry: "symmetric", complex: true } as const;

/** The nodes of a cell that do not lie at an end of the line. */
const freeNodes = (line: Line, cell: number): number[] =>
  range(line.degree + 1).filter((i) => cell * line.degree + i > 0 && cell * line.degree + i < line.nodes.length - 1);

/** The rectangles of two lines. Unknowns are numbered as [y node][x node], without the nodes on the boundary. */
export function analysePlane(x: Line, y: Line): Analysis {
  const [{ degree }, width] = [x, x.nodes.length - 2];
  const [starts, indices, centres]: number[][] = [[0], [], []];
  for (let row = 0; row < y.cells; row++) {
    for (let column = 0; column < x.cells; column++) {
      const across = freeNodes(x, column);
      for (const j of freeNodes(y, row))
        for (const i of across) indices.push((row * degree + j - 1) * width + column * degree + i - 1);
      starts.push(indices.length);
      centres.push(column, row);
    }
  }
  return analyse({
    size: width * (y.nodes.length - 2),
    starts: Int32Array.from(starts),
    indices: Int32Array.from(indices),
    centres: Float64Array.from(centres),
  });
}

/** Overwrites a load on all nodes with the solution. */
export type Resolvent = (real: Float64Array, imaginary: Float64Array) => void;

/** The inverse of -∂x² - ∂y² + V(x) - E, with outgoing waves. V acts within the strip's width. */
export function resolvent(
  analysis: Analysis,
  [x, y]: readonly Line[],
  potential: (x: number) => number,
  energy: number,
): Resolvent {
  const n = x.degree + 1;
  const [across, along] = [x, y].map((line) =>
    range(line.cells).map((cell) => ({
      free: freeNodes(line, cell),
      turn: cell < line.real ? 0 : TURN,
      stiffness: line.matrix(cell, 1),
      mass: line.matrix(cell, 0),
      local: line.matrix(cell, 0, (place) => (line === x && cell < x.strip ? potential(place) : 0) - energy),
    })),
  );
  const factor = factorize(analysis, {
    ...LOCAL_KIND,
    fill(clique, real, imaginary) {
      const [a, b] = [across[clique % x.cells], along[Math.floor(clique / x.cells)]];
      // Along a turned axis, the length element gains e^(i turn) and each derivative e^(-i turn).
      const [c1, s1] = [Math.cos(b.turn - a.turn), Math.sin(b.turn - a.turn)];
      const [c2, s2] = [Math.cos(b.turn + a.turn), Math.sin(b.turn + a.turn)];
      let at = 0;
      for (const j of b.free) {
        for (const i of a.free) {
          for (const l of b.free) {
            const [mass, stiffness] = [b.mass[j * n + l], b.stiffness[j * n + l]];
            for (let k = i * n + a.free[0], end = k + a.free.length; k < end; k++, at++) {
              const xx = a.stiffness[k] * mass;
              const yy = a.mass[k] * stiffness;
              const rest = a.local[k] * mass;
              real[at] = c1 * (xx + yy) + c2 * rest;
              imaginary![at] = s1 * (xx - yy) + s2 * rest;
            }
          }
        }
      }
    },
  });
  const [stride, width, height] = [x.nodes.length, x.nodes.length - 2, y.nodes.length - 2];
  const inner = [0, 1].map(() => new Float64Array(analysis.size));
  return (...parts) => {
    parts.forEach((part, p) => {
      for (let j = 1; j <= height; j++)
        inner[p].set(part.subarray(j * stride + 1, (j + 1) * stride - 1), (j - 1) * width);
    });
    factor.solve(inner[0], 1, inner[1]);
    parts.forEach((part, p) => {
      part.fill(0);
      for (let j = 1; j <= height; j++) part.set(inner[p].subarray((j - 1) * width, j * width), j * stride + 1);
    });
  };
}
