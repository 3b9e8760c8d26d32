import { dot, InputError, range } from "@kantor/base";
import { shuffleVertices, tensorGrid, transformMesh, type Mesh } from "@kantor/mesh";
import type { Element } from "../definition/element.ts";
import { locate, type Site } from "../definition/sites.ts";
import { cellTransform } from "../transform/transform.ts";

/** What every law is tried on. */
export interface Trial {
  element: Element;
  /** The unknowns, then the vanishing functionals. */
  sites: Site[];
  mesh: Mesh;
  /** False if the element refuses cells at an angle to the axes, and the mesh is one of boxes. */
  slanted: boolean;
  /** The cells on which the laws of a single cell are tried. */
  cells: number[];
  random: () => number;
}

export const sample = <T>(items: readonly T[], count: number, random: () => number): T[] =>
  items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .slice(0, count)
    .map(({ item }) => item);

/** An uneven mesh of affine cells with shuffled vertices: bent for simplices, sheared for cubes if the element allows. */
export function prepareTrial(element: Element, random: () => number): Trial {
  const { cell, unknowns, vanishing } = element;
  const axes = range(cell.dimension);
  const count = [8, 4, 3][cell.dimension - 1] ?? (cell.shape === "cube" ? 2 : 1);
  const nodes = axes.map(() => range(count + 1).map((i) => (i + 0.5 * random()) / count));
  const grid = shuffleVertices(tensorGrid(nodes, { cell: cell.shape }), { seed: Math.floor(random() * 2 ** 30) });
  const shear = axes.map(() => axes.map(() => (random() - 0.5) / cell.dimension));
  const bend = (t: number): number => (cell.shape === "simplex" ? t + 0.1 * Math.sin(5 * t) : t);
  const slanted = transformMesh(grid, (x) => axes.map((a) => x[a] + bend(dot(shear[a], x))), { degree: 1 });
  const mesh = cell.shape === "simplex" || accepts(element, slanted) ? slanted : grid;
  const sites = [...unknowns, ...vanishing].map((functional, i) => locate(cell, functional, `Functional ${i}`));
  return { element, sites, mesh, slanted: mesh === slanted, cells: sample(range(mesh.cellCount), 4, random), random };
}

function accepts(element: Element, mesh: Mesh): boolean {
  try {
    cellTransform(element, mesh, 0);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
