import { InputError, limits, remember, wholeNumber } from "@kantor/base";
import type { CellShape, ReferenceCell } from "@kantor/mesh";
import { checkCell } from "./define.ts";
import type { Element, ElementFamily } from "./element.ts";

/** What a family built from a function needs beside its name. */
export interface FamilyOptions {
  /** The degree asked for; leave it out to let the solver choose. */
  readonly degree?: number;
  /** The lowest degree if every higher one exists too, for all cells or for each. Default 1. */
  readonly lowestDegree?: number | ((cell: ReferenceCell) => number | undefined);
  /** The degree to build when none is asked for and there is no lowest degree. */
  readonly defaultDegree?: number;
  /** The only cell shape the family lives on. */
  readonly shape?: CellShape;
}

type Build = (cell: ReferenceCell, degree: number) => Element;

const built = new WeakMap<Build, Map<string, Element>>();

function cellName({ shape, dimension }: ReferenceCell): string {
  const names = shape === "cube" ? ["quadrilaterals", "hexahedra", "cubes"] : ["triangles", "tetrahedra", "simplices"];
  return dimension > 3 ? `${dimension}-dimensional ${names[2]}` : ["intervals", ...names][dimension - 1];
}

/** The family that holds one element. */
export function elementFamily(element: Element): ElementFamily;
/** The family whose elements `build` makes. Each is built once, and shared by all families with the same `build`. */
export function elementFamily(name: string, build: Build, options?: FamilyOptions): ElementFamily;
export function elementFamily(source: Element | string, build?: Build, options: FamilyOptions = {}): ElementFamily {
  if (typeof source !== "string" && source?.cell) return singleton(source);
  if (typeof source !== "string" || typeof build !== "function") {
    throw new InputError("elementFamily takes an element, or a name and a function of cell and degree.");
  }
  const { degree, lowestDegree = 1, defaultDegree, shape } = options;
  const label = `The degree of element "${source}"`;
  if (degree !== undefined) wholeNumber(degree, label, 1, limits.degree, ["degree"]);
  const lowest = typeof lowestDegree === "function" ? lowestDegree : () => lowestDegree;
  const elements = remember(built, build, () => new Map<string, Element>());
  return Object.freeze({
    name: source,
    degree,
    shape,
    lowestDegree: lowest,
    on(cell: ReferenceCell, asked = degree): Element {
      checkCell(source, cell);
      if (shape && cell.shape !== shape && cell.dimension > 1) {
        throw new InputError(
          `Element "${source}" does not exist on ${cellName(cell)}. Use a mesh whose cell is "${shape}".`,
        );
      }
      const least = lowest(cell);
      const chosen = wholeNumber(asked ?? least ?? defaultDegree, label, least ?? 1, limits.degree, ["degree"]);
      return remember(elements, `${cell.shape} ${cell.dimension} ${chosen}`, () => {
        const element = build(cell, chosen);
        if (element?.cell?.shape === cell.shape && element.cell.dimension === cell.dimension) return element;
        if (!element?.cell)
          throw new InputError(`The function of family "${source}" must return the result of defineElement.`);
        throw new InputError(
          `Element "${source}" lives on ${cellName(element.cell)}, not on ${cellName(cell)}. Change the mesh or the element.`,
        );
      });
    },
  });
}

function singleton(element: Element): ElementFamily {
  const { name, degree, cell } = element;
  const build: Build = (_, asked) => {
    if (asked === degree) return element;
    throw new InputError(`Element "${name}" has degree ${degree}, not ${asked}. Leave the degree out.`, ["degree"]);
  };
  return elementFamily(name, build, { degree, shape: cell.shape, lowestDegree: () => undefined });
}
