import { InputError, LimitError, sum, wholeNumber } from "@kantor/base";
import { latticeSize, type ReferenceCell } from "@kantor/mesh";
import { dualBasis } from "./dual.ts";
import type { Element } from "./element.ts";
import type { Functional } from "./functionals.ts";
import { intervalBasis } from "./interval.ts";
import { groupByEntity, locate } from "./sites.ts";
import type { PolynomialSpace } from "./spaces.ts";

/** An element as data. */
export interface ElementDefinition {
  readonly name: string;
  readonly cell: ReferenceCell;
  readonly space: PolynomialSpace;
  /** What each unknown measures. */
  readonly unknowns: readonly Functional[];
  /** Functionals that must be zero on every physical cell. With the unknowns, they fix one polynomial of the space. */
  readonly vanishing?: readonly Functional[];
  /** The order of the derivatives claimed to be continuous across facets. Default 0; `checkElement` tests the claim. */
  readonly continuity?: number;
}

const MOST_POLYNOMIALS = 5000;

/** Refuses an element whose dense basis would take too long to compute. */
export function checkSize(name: string, cell: ReferenceCell, degree: number): void {
  const count = latticeSize(cell, degree);
  if (count <= MOST_POLYNOMIALS) return;
  throw new LimitError(
    `Element "${name}" of degree ${degree} in ${cell.dimension} dimensions is built from ${count} polynomials, and the ` +
      `limit is ${MOST_POLYNOMIALS}. Lower the degree, or use a tensor product on cubes.`,
  );
}

/** Throws unless `cell` is a reference cell of at least one dimension. */
export function checkCell(name: string, cell: ReferenceCell): void {
  if (cell?.dimension >= 1 && cell.entities) return;
  throw new InputError(
    `Element "${name}" needs a cell of at least one dimension, such as referenceCell("simplex", 2).`,
  );
}

/** Computes the basis that is dual to the unknowns. Orientation and the mapping of derivatives follow from them. */
export function defineElement(definition: ElementDefinition): Element {
  const { name, cell, space, unknowns, vanishing = [], continuity = 0 } = definition;
  if (typeof name !== "string" || name === "") throw new InputError("An element needs a name.", ["name"]);
  checkCell(name, cell);
  const needs = (key: string, what: string): InputError => new InputError(`Element "${name}" needs ${what}.`, [key]);
  if (typeof space?.basis !== "function") throw needs("space", "a space, such as polynomials(3)");
  if (!Array.isArray(unknowns) || !Array.isArray(vanishing) || unknowns.length === 0)
    throw needs("unknowns", "a list of unknowns, such as cell.vertices.map(valueAt)");
  wholeNumber(continuity, `The continuity of element "${name}"`, 0, space.degree, ["continuity"]);
  checkSize(name, cell, space.degree);

  const own = unknowns.map((functional, i) => locate(cell, functional, `Unknown ${i} of element "${name}"`));
  const sites = [...own, ...vanishing.map((f, i) => locate(cell, f, `Vanishing functional ${i} of element "${name}"`))];
  const basis = space.basis(cell, space.degree);
  if (basis.length !== sites.length) {
    throw new InputError(
      `Element "${name}" has ${own.length} unknowns${vanishing.length ? ` and ${vanishing.length} vanishing functionals` : ""}, ` +
        `but its space has dimension ${basis.length}. Make the two agree.`,
    );
  }
  const closedForm = cell.dimension === 1 && basis.length === space.degree + 1 ? intervalBasis(sites) : undefined;
  const tabulate = closedForm ?? dualBasis(cell, space.degree, basis, sites, name);
  const orders = own.map((site) => sum(site.orders));
  return Object.freeze({
    name,
    cell,
    degree: space.degree,
    continuity,
    size: own.length,
    basisSize: sites.length,
    unknowns: [...unknowns],
    vanishing: [...vanishing],
    entityUnknowns: groupByEntity(cell, own, name),
    orders,
    tabulate,
    nodes: orders.every((order) => order === 0) ? Float64Array.from(own.flatMap((site) => site.point)) : undefined,
  });
}
