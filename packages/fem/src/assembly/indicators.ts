// Explicit residual error indicators (Babuška and Rheinboldt 1978), scaled by h/p (Melenk and Wohlmuth 2001).
// A residual ∫ f v + F · grad v + ∮ g v leaves f - div F in the cells, and the jump of F · n plus g on the facets.
import { dot, InputError, largest, range, remember, sum } from "@kantor/base";
import { orthogonalPolynomials, quadratureRule, type Element } from "@kantor/element";
import type { Rule } from "@kantor/numerics";
import { addLoad } from "../cell/action.ts";
import { basisAt } from "../cell/basis.ts";
import { pullBack } from "../cell/pullback.ts";
import { acrossFacet, facetPartners } from "../dofs/traces.ts";
import type { Operand } from "../form/tensor.ts";
import { LOAD, type Term } from "../form/terms.ts";
import { cellDiameter, facetRule, facetsPerCell, mapRule, type MappedRule } from "../quadrature/mapped-rule.ts";
import { recycler } from "../quadrature/scratch.ts";
import { toElement } from "../space/local.ts";
import { checkFinite } from "./checks.ts";
import { CompiledForm } from "./integrals.ts";

/** A coefficient that jumps at a facet is read this many roundings of the coordinates inside the cell. */
const INSIDE = 16;

/** For each test component, its real and any imaginary part at the points of a facet. */
type FacetValues = Float64Array[][];

/** The residual on one cell. */
class CellResidual {
  private readonly partnerOf: ReturnType<typeof facetPartners>;
  private readonly lanes: { channels: number; parts: number };
  private readonly recycle = recycler();
  private allocate = this.recycle();
  private readonly polynomials = new Map<number, Element>();
  /** The points of a facet rule as a neighbour sees them, by the rule and then by the points. */
  private readonly seenRules = new Map<Rule, Map<string, Rule>>();

  constructor(private readonly form: CompiledForm) {
    this.partnerOf = facetPartners(form.mesh);
    this.lanes = { channels: 1, parts: form.complex ? 2 : 1 };
  }

  private onFacet(cell: number, rule: Rule, facet: number): MappedRule {
    const mapped = mapRule(this.form.mesh, cell, rule, facet, this.allocate);
    const { points, normals } = mapped;
    const gap = INSIDE * Number.EPSILON * (largest(points) + cellDiameter(this.form.mesh, cell));
    for (let k = 0; k < points.length; k++) points[k] -= gap * normals![k];
    return mapped;
  }

  /** Adds F · n of the cell, or with `side` the form's terms g on that facet. */
  private addFlux(mapped: MappedRule, sums: FacetValues, side?: number): void {
    const { count, normals, dimension: d } = mapped;
    for (const { test: component, terms } of this.form.termsAt(mapped, side)) {
      for (const { test, imaginary, values } of terms) {
        if (test === 0 && side === undefined) continue;
        const target = sums[component][Number(imaginary)];
        for (let q = 0; q < count; q++)
          target[q] += values[values.length > 1 ? q : 0] * (test === 0 ? 1 : normals![q * d + test - 1]);
      }
    }
  }

  /** For each component, ∫ |[F · n] + g|² over a facet. An inner one gives half to each cell. `jumps` hold the cell's F · n. */
  private facetSquares(mapped: MappedRule, facet: number, jumps: FacetValues): number[] {
    const { mesh, cell, rule, stretch } = mapped;
    const perCell = facetsPerCell(mesh);
    const code = cell * perCell + facet;
    this.addFlux(mapped, jumps, facet);
    const partner = this.partnerOf(code);
    if (partner) {
      const points = acrossFacet(mesh, code, partner.other, rule.points, partner.image);
      const known = remember(this.seenRules, rule, () => new Map<string, Rule>());
      const seen = remember(known, points.join(), () => ({ dimension: mesh.dimension, points, weights: rule.weights }));
      const there = this.onFacet(Math.floor(partner.other / perCell), seen, partner.other % perCell);
      this.addFlux(there, jumps);
      this.addFlux(there, jumps, partner.other % perCell);
    }
    return jumps.map((parts, c) => {
      const { fixed } = this.form.test!.components[c];
      if (fixed.get(code)?.fixedOrders || fixed.get(partner?.other ?? code)?.fixedOrders) return 0;
      let total = 0;
      for (const values of parts)
        for (let q = 0; q < values.length; q++)
          total += rule.weights[q] * stretch[stretch.length > 1 ? q : 0] * values[q] ** 2;
      return partner ? total / 2 : total;
    });
  }

  /**
   * ∫ |f - div F|² is the sum of its squared moments against orthonormal polynomials. Those come from the weak form
   * and ∮ F · n, so that no coefficient is differentiated.
   */
  indicator(cell: number): number {
    const { form, lanes } = this;
    const { mesh } = form;
    const allocate = (this.allocate = this.recycle());
    const degrees = form.test!.components.map(({ dofs }) => Math.max(1, dofs.elements[cell].degree));
    // One degree more than the space has, so that a source which the space cannot see still counts.
    const highest = Math.max(...degrees) + 1;
    const polynomials = remember(this.polynomials, highest, () =>
      toElement(mesh, { ...orthogonalPolynomials(mesh.cell, highest), degree: highest }),
    );
    const moments = degrees.map(() => allocate(lanes.parts * polynomials.size));
    const addMoments = (mapped: MappedRule, component: number, terms: readonly Term[], sign: number): void =>
      addLoad(lanes, basisAt(polynomials, mapped.rule), pullBack(mapped, terms, sign), moments[component]);

    const degree = Math.max(form.degreeAt(cell) + 1, 2 * highest);
    const inside = mapRule(mesh, cell, quadratureRule(mesh.cell, degree), undefined, allocate);
    for (const { test, terms } of form.termsAt(inside)) addMoments(inside, test, terms, 1);
    const onFacets = range(facetsPerCell(mesh)).map((facet) => {
      const mapped = this.onFacet(cell, facetRule(mesh.cell, facet, degree), facet);
      const fluxes = degrees.map(() => range(lanes.parts).map(() => allocate(mapped.count)));
      this.addFlux(mapped, fluxes);
      fluxes.forEach((parts, component) => {
        const terms = parts.map((values, part) => ({ test: 0, trial: LOAD, imaginary: part === 1, size: 1, values }));
        addMoments(mapped, component, terms, -1);
      });
      return this.facetSquares(mapped, facet, fluxes);
    });
    const stretch = inside.stretch.reduce((a, b) => a + b) / inside.stretch.length;
    const h = cellDiameter(mesh, cell);
    const squares = degrees.map(
      (p, c) => ((h / p) ** 2 * dot(moments[c], moments[c])) / stretch + (h / p) * sum(onFacets.map((own) => own[c])),
    );
    return Math.sqrt(sum(squares));
  }
}

/**
 * An error indicator η for each cell, from the residual a(uₕ, v) - l(v) of a second-order equation, linear or not. The
 * root of Σ η² follows the error in the energy norm up to an unknown factor: it shows where to refine, and is no error bar.
 */
export function errorIndicators(residual: Operand): Float64Array {
  const form = new CompiledForm("errorIndicators", residual, 1);
  const { mesh } = form;
  if (form.monomials.some(({ test, part }) => test!.jet > (part?.of === "side" ? 0 : mesh.dimension)))
    throw new InputError("errorIndicators needs a residual with first derivatives of v at most, and none on a side.");
  const cells = new CellResidual(form);
  return checkFinite(
    new Float64Array(mesh.cellCount).map((_, cell) => cells.indicator(cell)),
    "An indicator",
  );
}
