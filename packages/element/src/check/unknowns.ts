import { dot, range, remember } from "@kantor/base";
import { entities, neighbours } from "@kantor/mesh";
import { referencePoints } from "../definition/sites.ts";
import { placeElement, randomWeights, termSize, weightedMean } from "./placed.ts";
import { sample, type Trial } from "./trial.ts";

/** How far the functionals of a function are from the random unknowns that made it. */
export function dualityError({ element, sites, mesh, cells, random }: Trial): number {
  let worst = 0;
  for (const cell of cells) {
    const placed = placeElement(element, mesh, cell);
    const unknowns = element.orders.map((order) => (2 * random() - 1) / placed.width ** order);
    const coefficients = placed.coefficients(unknowns);
    sites.forEach((site, i) => {
      const probe = placed.probe(site);
      const row = placed.measure(probe);
      const scale = Math.max(placed.width ** -probe.directions.length, termSize(coefficients, row));
      worst = Math.max(worst, Math.abs(dot(coefficients, row) - (unknowns[i] ?? 0)) / scale);
    });
  }
  return worst;
}

const MOST_FACETS = 40;

/** For each order of derivative up to the one claimed, the largest relative jump of a random function across a facet. */
export function jumps({ element, mesh, random }: Trial): number[] {
  const { dimension: d, cell: reference } = mesh;
  const tables = range(d + 1).map((k) => entities(mesh, k).ofCell);
  const numberOf = (cell: number, k: number, entity: number): number =>
    tables[k][cell * reference.entities[k].length + entity];
  const facets = reference.entities[d - 1];
  const inner = [...neighbours(mesh).entries()].filter(([code, other]) => other > code);
  const shared = new Map<string, number>();
  const { width } = placeElement(element, mesh, 0);
  const worst = range(element.continuity + 1).fill(0);
  for (const pair of sample(inner, MOST_FACETS, random)) {
    const weights = randomWeights(facets[0].length, random);
    const [left, right] = pair.map((code) => {
      const [cell, facet] = [Math.floor(code / facets.length), code % facets.length];
      const unknowns = range(element.size).fill(0);
      for (const [k, lists] of element.entityUnknowns.entries()) {
        for (const [entity, list] of lists.entries()) {
          list.forEach((i, m) => {
            const key = `${k} ${numberOf(cell, k, entity)} ${m}`;
            unknowns[i] = remember(shared, key, () => (2 * random() - 1) / width ** element.orders[i]);
          });
        }
      }
      const placed = placeElement(element, mesh, cell);
      const corners = facets[facet].toSorted((a, b) => numberOf(cell, 0, a) - numberOf(cell, 0, b));
      const point = weightedMean(referencePoints(reference, corners), weights);
      return { placed, point, coefficients: placed.coefficients(unknowns) };
    });
    const across = left.placed.centre.map((x, a) => right.placed.centre[a] - x);
    for (const order of worst.keys()) {
      const directions = range(order).map(() => across);
      const [a, b] = [left, right].map(({ placed, point, coefficients }) =>
        dot(coefficients, placed.measure({ point, directions })),
      );
      worst[order] = Math.max(worst[order], Math.abs(a - b) / Math.max(1, Math.abs(a)));
    }
  }
  return worst;
}
