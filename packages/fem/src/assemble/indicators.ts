// Explicit residual error indicators (Babuška and Rheinboldt 1978), scaled by h/p (Melenk and Wohlmuth 2001).
// A residual ∫ f v + F · grad v + ∮ g v leaves f - div F in the cells, and the jump of F · n plus g on the facets.
import { InputError, range, remember, sum } from "@kantor/base";
import { orthogonalPolynomials, quadratureRule, type Element } from "@kantor/element";
import type { Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import { addLoad } from "../assembly/action.ts";
import { basisAt } from "../assembly/basis.ts";
import { pullBack } from "../assembly/pullback.ts";
import { acrossFacet, facetPartners } from "../dofs/traces.ts";
import type { Operand } from "../form/tensor.ts";
import { LOAD, type Term } from "../form/terms.ts";
import { facetRule, facetsPerCell, mapRule, type MappedRule } from "../quadrature/mapped-rule.ts";
import { toElement } from "../space/local.ts";
import { checkFinite } from "./checks.ts";
import { CompiledForm } from "./integrals.ts";

/** Residuals are kept as complex numbers. */
const LANES = { channels: 1, parts: 2 };

/** For each test component and part, values at the points of a facet. */
type FacetValues = Float64Array[][];

function diameter({ cell: reference, cells, coordinates, axes }: Mesh, cell: number): number {
  const corners = cells.subarray(cell * reference.vertices.length, (cell + 1) * reference.vertices.length);
  const d = axes.length;
  let longest = 0;
  for (const i of corners)
    for (const j of corners)
      longest = Math.max(longest, Math.hypot(...axes.map((_, a) => coordinates[i * d + a] - coordinates[j * d + a])));
  return longest;
}

/** Adds F · n of the cell at a facet, and with `withSides` the form's terms g on that facet. */
function addFlux(
  form: CompiledForm,
  mapped: MappedRule,
  facet: number,
  withSides: boolean,
  sums: FacetValues,
): FacetValues {
  const { count, normals, dimension: d } = mapped;
  for (const isSide of withSides ? [false, true] : [false]) {
    for (const { test: component, terms } of form.termsAt(mapped, isSide ? facet : undefined)) {
      for (const { test, imaginary, values } of terms) {
        if (test === 0 && !isSide) continue;
        const target = sums[component][Number(imaginary)];
        for (let q = 0; q < count; q++)
          target[q] += values[values.length > 1 ? q : 0] * (isSide ? 1 : normals![q * d + test - 1]);
      }
    }
  }
  return sums;
}

const noValues = (form: CompiledForm, count: number): FacetValues =>
  form.test!.components.map(() => [new Float64Array(count), new Float64Array(count)]);

/**
 * For each component, ∫ |f - div F|² over a cell. The moments against orthonormal polynomials come from the weak form
 * and ∮ F · n, so that no coefficient is differentiated.
 */
function cellResiduals(form: CompiledForm, cell: number, polynomials: Element, degree: number): number[] {
  const { mesh } = form;
  const moments = form.test!.components.map(() => new Float64Array(2 * polynomials.size));
  const add = (mapped: MappedRule, component: number, terms: readonly Term[], sign: number): void =>
    addLoad(LANES, basisAt(polynomials, mapped.rule), pullBack(mapped, terms, sign), moments[component]);
  const inside = mapRule(mesh, cell, quadratureRule(mesh.cell, degree));
  for (const { test, terms } of form.termsAt(inside)) add(inside, test, terms, 1);
  for (const facet of range(facetsPerCell(mesh))) {
    const mapped = mapRule(mesh, cell, facetRule(mesh.cell, facet, degree), facet);
    addFlux(form, mapped, facet, false, noValues(form, mapped.count)).forEach((parts, component) => {
      const terms = parts.map((values, part) => ({ test: 0, trial: LOAD, imaginary: part === 1, size: 1, values }));
      add(mapped, component, terms, -1);
    });
  }
  const stretch = inside.stretch.reduce((a, b) => a + b) / inside.stretch.length;
  return moments.map((own) => own.reduce((total, moment) => total + moment ** 2, 0) / stretch);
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
  const { components } = form.test!;
  const perCell = facetsPerCell(mesh);
  const partnerOf = facetPartners(mesh);
  const bases = new Map<number, Element>();
  const seenRules = new Map<string, Rule>();

  /** For each component, ∫ |[F · n] + g|² over a facet, of which an inner one gives half to each cell. */
  const facetResiduals = (cell: number, facet: number, degree: number): number[] => {
    const code = cell * perCell + facet;
    const mapped = mapRule(mesh, cell, facetRule(mesh.cell, facet, degree), facet);
    const { rule, stretch } = mapped;
    const jumps = addFlux(form, mapped, facet, true, noValues(form, mapped.count));
    const partner = partnerOf(code);
    if (partner) {
      const points = acrossFacet(mesh, code, partner.other, rule.points, partner.image);
      const seen = remember(seenRules, points.join(), () => ({
        dimension: mesh.dimension,
        points,
        weights: rule.weights,
      }));
      const [there, otherFacet] = [Math.floor(partner.other / perCell), partner.other % perCell];
      addFlux(form, mapRule(mesh, there, seen, otherFacet), otherFacet, true, jumps);
    }
    return jumps.map(([real, imaginary], c) => {
      if ([code, partner?.other ?? code].some((own) => components[c].fixed.get(own)?.fixedOrders)) return 0;
      const squares = rule.weights.map(
        (w, q) => w * stretch[stretch.length > 1 ? q : 0] * (real[q] ** 2 + imaginary[q] ** 2),
      );
      return squares.reduce((a, b) => a + b) / (partner ? 2 : 1);
    });
  };

  const indicators = new Float64Array(mesh.cellCount).map((_, cell) => {
    const degrees = components.map(({ dofs }) => Math.max(1, dofs.elements[cell].degree));
    // One degree more than the space has, so that a source which the space cannot see still counts.
    const highest = Math.max(...degrees) + 1;
    const polynomials = remember(bases, highest, () =>
      toElement(mesh, { ...orthogonalPolynomials(mesh.cell, highest), degree: highest }),
    );
    const degree = Math.max(form.degreeAt(cell) + 1, 2 * highest);
    const inside = cellResiduals(form, cell, polynomials, degree);
    const onFacets = range(perCell).map((facet) => facetResiduals(cell, facet, degree));
    const h = diameter(mesh, cell);
    return Math.sqrt(
      sum(degrees.map((p, c) => (h / p) ** 2 * inside[c] + (h / p) * sum(onFacets.map((own) => own[c])))),
    );
  });
  return checkFinite(indicators, "An indicator");
}
