import { dot, range } from "@kantor/base";
import { transformMesh } from "@kantor/mesh";
import type { Vector } from "../definition/functionals.ts";
import { orthogonalPolynomials } from "../polynomials/orthogonal.ts";
import { placeElement, randomWeights, termSize, weightedMean, type PlacedElement, type Probe } from "./placed.ts";
import type { Trial } from "./trial.ts";

/** Functions g(t) of t = slope · x + offset, given by their derivatives of any order. */
interface Ridges {
  slope: Vector;
  offset: number;
  at(t: number, order: number): ArrayLike<number>;
}

/** A random t that runs from 0 to 1 over the cell. */
function randomCoordinate({ vertices }: PlacedElement, random: () => number): Omit<Ridges, "at"> {
  const direction = vertices[0].map(() => (random() < 0.5 ? -1 : 1) * (0.5 + random()));
  const heights = vertices.map((vertex) => dot(direction, vertex));
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  return { slope: direction.map((x) => x / (high - low)), offset: -low / (high - low) };
}

function randomPoints({ mesh, random }: Trial): number[][] {
  const { vertices } = mesh.cell;
  if (mesh.cell.shape === "cube") return range(12).map(() => vertices[0].map(random));
  return range(12).map(() => weightedMean(vertices, randomWeights(vertices.length, random)));
}

/** For each function, the largest error of its interpolant at the probes, and the largest size of the terms summed. */
function interpolate(
  { element, sites }: Trial,
  placed: PlacedElement,
  ridges: Ridges,
  probes: Probe[],
): { error: number; size: number }[] {
  const exact = ({ point, directions }: Probe): number[] => {
    const factor = directions.reduce((product, v) => product * dot(ridges.slope, v), 1);
    const t = dot(ridges.slope, placed.position(point)) + ridges.offset;
    return Array.from(ridges.at(t, directions.length), (value) => factor * value);
  };
  const unknowns = sites.slice(0, element.size).map((site) => exact(placed.probe(site)));
  const [rows, wanted] = [probes.map(placed.measure), probes.map(exact)];
  return wanted[0].map((_, f) => {
    const coefficients = placed.coefficients(unknowns.map((values) => values[f]));
    const errors = rows.map((row, q) => Math.abs(dot(coefficients, row) - wanted[q][f]));
    return { error: Math.max(...errors), size: Math.max(1, ...rows.map((row) => termSize(coefficients, row))) };
  });
}

/** For each degree up to `degree`, the largest error in value or slope of interpolating a polynomial of that degree. */
export function reproductionErrors(trial: Trial, degree: number): number[] {
  const { element, mesh, cells, random } = trial;
  const legendre = orthogonalPolynomials({ shape: "cube", dimension: 1 }, degree);
  const at = (t: number, order: number): Float64Array => legendre.tabulate(Float64Array.of(t), [order]);
  const errors = cells.map((cell) => {
    const placed = placeElement(element, mesh, cell);
    const probes = randomPoints(trial).flatMap((point) => [
      { point, directions: [] },
      { point, directions: [point.map(() => (random() - 0.5) * placed.width)] },
    ]);
    return interpolate(trial, placed, { ...randomCoordinate(placed, random), at }, probes);
  });
  return range(degree + 1).map((n) => Math.max(...errors.map((list) => list[n].error / list[n].size)));
}

/** Errors below this part of the terms summed may be round-off. */
const FLOOR = 1e-13;

/**
 * The order at which the largest error of interpolating 1 / (1 - t) falls as the mesh shrinks, from the last step that
 * ends above the floor. With a pole, unlike a wave, a high degree is not below its order when it meets round-off.
 * A step gains about two digits at most at the `expected` order.
 */
export function convergenceRate(trial: Trial, expected: number): number {
  const { element, mesh, cells, random } = trial;
  const ratio = Math.min(2, 100 ** (1 / expected));
  const at = (t: number, order: number): number[] => [
    range(order).reduce((g, i) => (g * (i + 1)) / (1 - t), 1 / (1 - t)),
  ];
  const coordinates = cells.map((cell) => randomCoordinate(placeElement(element, mesh, cell), random));
  const probes = randomPoints(trial).map((point) => ({ point, directions: [] }));
  const errors: number[] = [];
  for (let scale = 1; scale > 1e-3; scale /= ratio) {
    const shrunk = transformMesh(mesh, (x) => x.map((y) => scale * y), { degree: 1 });
    const own = coordinates.map(({ slope, offset }, i) => {
      // On each cell, |t| <= 0.95 scale.
      const ridges = { slope: slope.map((x) => 1.9 * x), offset: 1.9 * scale * (offset - 0.5), at };
      return interpolate(trial, placeElement(element, shrunk, cells[i]), ridges, probes)[0];
    });
    if (errors.length >= 2 && !own.some(({ error, size }) => error > FLOOR * size)) break;
    errors.push(Math.max(...own.map(({ error }) => error)));
  }
  return Math.log(errors.at(-2)! / errors.at(-1)!) / Math.log(ratio);
}
