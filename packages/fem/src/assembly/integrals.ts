// A form, checked and compiled: its terms on each cell and facet, between the components of its spaces.
import { InputError, range, remember } from "@kantor/base";
import { quadratureRule } from "@kantor/element";
import { isAffine, type Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import { extraDegree } from "../cell/discrete.ts";
import { pullBack, type ReferenceTerm } from "../cell/pullback.ts";
import { estimateDegree } from "../form/evaluate.ts";
import { termsOf } from "../form/integrand.ts";
import { monomialsOf, samePart, type Monomial } from "../form/monomials.ts";
import { toTensor, type Operand } from "../form/tensor.ts";
import type { Integrand, Term } from "../form/terms.ts";
import { facetRule, facetsPerCell, mapRule, type MappedRule } from "../quadrature/mapped-rule.ts";
import { recycler } from "../quadrature/scratch.ts";
import { regionCells, sideFacets } from "../space/parts.ts";
import type { ComponentSpace } from "../space/space.ts";
import { checkOptions, checkRank, type QuadratureOptions } from "./checks.ts";

/** The terms that are integrated over one part of the mesh. */
interface Part {
  readonly monomials: readonly Monomial[];
  readonly terms: Integrand;
  /** Its cells, or the codes of its facets; nothing for all cells. */
  readonly members?: ReadonlySet<number>;
  readonly isSide: boolean;
  /** The degree of the coefficients. */
  readonly degree: number;
}

/** The terms between one test and one trial component. A function that the form lacks has the component 0. */
export interface Block<T> {
  readonly test: number;
  readonly trial: number;
  readonly terms: T[];
}

/** A coefficient counts for no more degrees than this, by dimension, which keeps a long product affordable. */
const COEFFICIENT_DEGREE = [80, 32, 16];

/** What a cell that is not affine adds: the degree of det J, and some for its inverse, which is no polynomial. */
function geometryDegree({ dimension: d, cell, curvature }: Mesh): number {
  const degree = curvature?.degree ?? 1;
  return Math.max(extraDegree(d), cell.shape === "cube" ? d * degree - 1 : d * (degree - 1));
}

export class CompiledForm {
  readonly mesh: Mesh;
  readonly test?: ComponentSpace;
  readonly trial?: ComponentSpace;
  readonly monomials: readonly Monomial[];
  readonly complex: boolean;
  private readonly parts: readonly Part[];
  private readonly options: QuadratureOptions;
  private readonly recycle = recycler();

  /** `rank` counts the functions in which the form must be linear. Without any, it needs the mesh. */
  constructor(caller: string, form: Operand, rank: 0 | 1 | 2, options: QuadratureOptions = {}, mesh?: Mesh) {
    const tensor = toTensor(form);
    this.monomials = monomialsOf(tensor);
    checkRank(caller, tensor, this.monomials, rank);
    this.test = tensor.context.test as ComponentSpace | undefined;
    this.trial = rank === 2 ? (tensor.context.trial as ComponentSpace) : undefined;
    this.mesh = mesh ?? this.test!.mesh;
    if (this.trial && this.trial.mesh !== this.mesh)
      throw new InputError("The test and the trial space must be on the same mesh.");
    const d = this.mesh.dimension;
    if ((tensor.context.dimension ?? d) !== d)
      throw new InputError(`The integrand lives in ${tensor.context.dimension} dimensions, but the mesh in ${d}.`);
    this.options = checkOptions(options, this.mesh);
    this.complex = this.monomials.some(({ imaginary }) => imaginary);
    const named = this.monomials.map(({ part }) => part);
    this.parts = named
      .filter((part, k) => named.findIndex((other) => samePart(part, other)) === k)
      .map((part) => {
        const monomials = this.monomials.filter((monomial) => samePart(monomial.part, part));
        const isSide = part?.of === "side";
        const members = part && new Set((isSide ? sideFacets : regionCells)(this.mesh, part.name));
        const estimated = monomials.reduce(
          (most, own) => Math.max(most, estimateDegree(own.coefficient, extraDegree(d))),
          0,
        );
        const degree = Math.min(estimated, COEFFICIENT_DEGREE[Math.min(d, 3) - 1]);
        return { monomials, terms: termsOf(monomials, d), members, isSide, degree };
      });
  }

  /** The parts that hold a cell, or with `facet` the sides that hold that facet of it. */
  private partsAt(cell: number, facet?: number): Part[] {
    const place = facet === undefined ? cell : cell * facetsPerCell(this.mesh) + facet;
    return this.parts.filter(
      ({ isSide, members }) => isSide === (facet !== undefined) && (members?.has(place) ?? true),
    );
  }

  /** The cell itself, as `undefined`, and its facets, as far as the form has terms there. */
  placesOn(cell: number): (number | undefined)[] {
    const places = this.partsAt(cell).length > 0 ? [undefined] : [];
    if (!this.parts.some(({ isSide }) => isSide)) return places;
    const facets = range(facetsPerCell(this.mesh));
    return [...places, ...facets.filter((facet) => this.partsAt(cell, facet).length > 0)];
  }

  /** The degree of the rule on a cell or on one of its facets. */
  degreeAt(cell: number, facet?: number): number {
    const { mesh, options } = this;
    if (options.quadratureDegree !== undefined) return options.quadratureDegree;
    const basis = (space?: ComponentSpace): number =>
      space?.components.reduce((most, { dofs }) => Math.max(most, dofs.elements[cell].degree), 0) ?? 0;
    const coefficients = this.partsAt(cell, facet).reduce((most, { degree }) => Math.max(most, degree), 0);
    return basis(this.test) + basis(this.trial) + coefficients + (isAffine(mesh, cell) ? 0 : geometryDegree(mesh));
  }

  /** The physical terms of a cell, or of the sides at its `facet`, at any points of that cell. */
  termsAt(mapped: MappedRule, facet?: number): Block<Term>[] {
    const blocks = new Map<number, Block<Term>>();
    const columns = this.trial?.components.length ?? 1;
    for (const { monomials, terms } of this.partsAt(mapped.cell, facet)) {
      terms(mapped).forEach((term, m) => {
        const [test, trial] = [monomials[m].test?.component ?? 0, monomials[m].trial?.component ?? 0];
        remember(blocks, test * columns + trial, () => ({ test, trial, terms: [] })).terms.push(term);
      });
    }
    return [...blocks.values()];
  }

  /** Visits the integrals over a cell and its facets, pulled back to the reference cell. Their arrays are reused. */
  integrate(cell: number, visit: (rule: Rule, block: Block<ReferenceTerm>) => void): void {
    const { mesh, options } = this;
    for (const facet of this.placesOn(cell)) {
      const degree = this.degreeAt(cell, facet);
      const rule =
        facet === undefined ? (options.rule ?? quadratureRule(mesh.cell, degree)) : facetRule(mesh.cell, facet, degree);
      const mapped = mapRule(mesh, cell, rule, facet, this.recycle());
      for (const block of this.termsAt(mapped, facet)) visit(rule, { ...block, terms: pullBack(mapped, block.terms) });
    }
  }
}
