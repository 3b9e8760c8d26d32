import type { Argument } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import { mirrored, pairMomentum, type Recoupling } from "./exchange.ts";
import type { JacobiGrid } from "./grid.ts";

export type Place = readonly [p: number, q: number, x: number];

const BATCH = 64;

/** The components of a state at each place. */
function componentsAt(grid: JacobiGrid, state: Float64Array, places: readonly Place[]): Float64Array {
  const { width, cosines: n, shapeOf } = grid;
  const [np, nq, count] = [grid.p.points.length, grid.q.points.length, shapeOf.length];
  const values = new Float64Array(places.length * count);
  const [radial, planes] = [new Float64Array(BATCH * nq), new Float64Array(BATCH * np * width)];
  const [pair, angular] = [new Float64Array(np), new Float64Array(grid.shapes.length * n)];
  for (let first = 0; first < places.length; first += BATCH) {
    const batch = places.slice(first, first + BATCH);
    batch.forEach(([, q], i) => grid.q.at(q, radial, i * nq));
    multiply(batch.length, np * width, nq, radial, state, planes);
    batch.forEach(([p, , x], i) => {
      grid.p.at(p, pair);
      grid.shapesAt(x, angular, 0);
      for (let at = 0; at < width; at++) {
        const c = Math.floor(at / n);
        let sum = 0;
        for (let j = 0; j < np; j++) sum += pair[j] * planes[(i * np + j) * width + at];
        values[(first + i) * count + c] += sum * angular[shapeOf[c] * n + (at % n)];
      }
    });
  }
  return values;
}

/** The components of (1 + P) ψ at each place. */
export function wholeAt(
  grid: JacobiGrid,
  recoupling: Recoupling,
  state: Float64Array,
  places: readonly Place[],
): Float64Array {
  const { components } = grid;
  const count = components.length;
  const values = componentsAt(grid, state, places);
  for (const side of [1, -1]) {
    const partners = places.map(([p, q, x]) => pairMomentum(-q, p, side * x));
    const sources = partners.map(([k, y], i): Place => {
      const [p, x] = pairMomentum(k, places[i][1], y);
      return [p, k, x];
    });
    const turned = componentsAt(grid, state, sources);
    partners.forEach(([, y], i) =>
      mirrored(grid, recoupling, y).forEach((entry, at) => {
        const row = Math.floor(at / count);
        values[i * count + row] += (components[row].odd ? side : 1) * entry * turned[i * count + (at % count)];
      }),
    );
  }
  return values;
}

/** Checks a list of places. */
export const checkPlaces = (places: Argument): Place[] =>
  places.list("a list of points [p, q, x]").map((place) => {
    const [p, q, x] = place.list("a point [p, q, x]", 3);
    return [p.number(0, 1e100), q.number(0, 1e100), x.number(-1, 1)];
  });
