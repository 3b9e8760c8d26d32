import { Argument, InputError, limits, range, remember, wholeNumber } from "@kantor/base";
import { referenceCell, type ReferenceCell } from "@kantor/mesh";
import { gaussJacobi } from "@kantor/numerics";
import { defineElement } from "../definition/define.ts";
import type { Element, ElementFamily } from "../definition/element.ts";
import { elementFamily } from "../definition/family.ts";
import { derivativeAt, valueAt } from "../definition/functionals.ts";
import { tensorProduct } from "../definition/product.ts";
import { polynomials } from "../definition/spaces.ts";
import { lagrange } from "./lagrange.ts";
import { simplexHermite } from "./simplex-hermite.ts";

/** Which Hermite element to build. */
export interface HermiteOptions {
  /** On intervals and cubes, any degree from 2 · multiplicity - 1. On simplices, 3 or 5. */
  readonly degree?: number;
  /** Vertices carry derivatives of order below this. Default 2, but 3 for quintic simplices. */
  readonly multiplicity?: number;
  /** For quintic simplices: three values on each triangular face (the default), or normal derivatives on each edge. */
  readonly variant?: "values" | "edge-derivatives";
}

const builders = new Map<string, (cell: ReferenceCell, degree: number) => Element>();

/** Elements with derivatives as unknowns (Gusev et al. 2020). On intervals and cubes they are C^(multiplicity - 1). */
export function hermite({ degree, multiplicity, variant }: HermiteOptions = {}): ElementFamily {
  if (multiplicity !== undefined)
    wholeNumber(multiplicity, "The multiplicity", 1, (limits.degree + 1) >> 1, ["multiplicity"]);
  if (variant !== undefined) new Argument(variant, ["variant"]).keyword(["values", "edge-derivatives"]);
  const m = multiplicity ?? 2;
  if (degree !== undefined)
    wholeNumber(degree, `The degree of a Hermite element of multiplicity ${m}`, 2 * m - 1, limits.degree, ["degree"]);
  const isSimplex = (cell: ReferenceCell): boolean => cell.shape === "simplex" && cell.dimension > 1;
  const build = remember(builders, `${multiplicity} ${variant}`, () => (cell: ReferenceCell, degree: number) => {
    const quintic = isSimplex(cell) && degree === 5 && (multiplicity ?? 3) === 3;
    if (variant === "edge-derivatives" && !quintic) {
      throw new InputError(
        'The variant "edge-derivatives" is for simplices of degree 5 and multiplicity 3. Leave it out.',
        ["variant"],
      );
    }
    if (m === 1) return lagrange().on(cell, degree);
    if (cell.dimension === 1) return intervalHermite(cell, degree, m);
    if (!isSimplex(cell))
      return tensorProduct(hermite({ multiplicity }).on(referenceCell("cube", 1), degree), cell.dimension);
    if (quintic || (degree === 3 && m === 2)) return simplexHermite(cell, quintic ? (variant ?? "values") : "cubic");
    throw new InputError(
      `Hermite simplices are cubic (degree 3, multiplicity 2) or quintic (degree 5, multiplicity 3), not of degree ${degree} ` +
        `and multiplicity ${m}. Use one of those, Lagrange elements, or a mesh of cubes.`,
    );
  });
  return elementFamily("hermite", build, {
    degree,
    lowestDegree: (cell) => (isSimplex(cell) && m > 1 ? undefined : 2 * m - 1),
    defaultDegree: variant && !multiplicity ? 5 : 2 * m - 1,
  });
}

/** The interior nodes, zeros of P^(2m-1, 2m-1), maximise the Vandermonde determinant; for m = 1 they are Lobatto's. */
function intervalHermite(cell: ReferenceCell, degree: number, m: number): Element {
  const count = degree + 1 - 2 * m;
  const interior = count === 0 ? [] : Array.from(gaussJacobi(count, 2 * m - 1, 2 * m - 1).points, (x) => valueAt([x]));
  const [left, right] = cell.vertices.map((end) => range(m).map((order) => derivativeAt(end, [order])));
  const unknowns = [...left, ...interior, ...right];
  return defineElement({ name: "hermite", cell, space: polynomials(degree), unknowns, continuity: m - 1 });
}
