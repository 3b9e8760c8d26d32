import { largest, range, sum } from "@kantor/base";
import {
  cellRule,
  mapRule,
  sameMatrix,
  sampleField,
  stiffnessMatrix,
  storeMatrix,
  type CoefficientField,
  type Integrand,
} from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";
import { forceForm, productForm } from "../equation/forms.ts";
import type { SpatialModel } from "./model.ts";
import { combine, single, type Matrix, type Sum } from "./sum.ts";

/** What the short form of order 6 needs, where all that depends on time is linear in the coordinates. */
export interface Dipole {
  /** g / w */
  readonly kinetic: number;
  /** The gradient of the drives in a sum. */
  slope(sum: Sum): number[];
  /** The derivative of the steady potential along a vector. */
  derivative(along: readonly number[]): Sum;
}

/** The matrices of L on one space. */
export interface Hamiltonian {
  readonly mass: Matrix;
  /** With the loss. Equal operators give equal sums. */
  at(time: number): Sum;
  readonly dipole?: Dipole;
}

/** The gradient of a real number that is linear at every quadrature point; nothing for any other potential. */
function slopeOf(fields: readonly CoefficientField[], discrete: Discrete): number[] | undefined {
  const { mesh } = discrete.space;
  const [field] = fields;
  const d = mesh.dimension;
  if (fields.length > 1 || field.size > 1) return undefined;
  if (field.source.constant) return range(d).map(() => 0);
  const sites = range(mesh.cellCount).map((cell) => mapRule(mesh, cell, cellRule(discrete, cell)));
  const [first, last] = [sites[0].points.slice(0, d), sites.at(-1)!.points.slice(-d)];
  const corners = [first, ...range(d).map((a) => first.with(a, last[a]))];
  const [origin, ...ends] = corners.map((corner) => sampleField(field, corner, 1)[0]);
  const slope = ends.map((value, a) => (value - origin) / (last[a] - first[a]));
  const slack = 1e-13 * largest([origin, ...ends]);
  const linear = sites.every(({ points, count }) =>
    sampleField(field, points, count).every((value, q) => {
      const rise = slope.reduce((sum, part, a) => sum + part * (points[q * d + a] - first[a]), 0);
      return Math.abs(value - origin - rise) <= slack;
    }),
  );
  return linear ? slope : undefined;
}

/** The matrix of a Hermitian form. */
function assemble(discrete: Discrete): Matrix {
  const matrix = storeMatrix(discrete.space, stiffnessMatrix(discrete));
  return { ...matrix, symmetric: !matrix.complex };
}

/** -i W. It has no real part, so the energy leaves it out. */
function absorbing({ space }: Discrete, loss: Matrix): Matrix {
  const blocks: Matrix["blocks"] = (cell) =>
    loss.blocks(cell).map((block) => ({ ...block, re: undefined, im: block.re!.map((value) => -value) }));
  return { ...storeMatrix(space, { blocks }), symmetric: true };
}

export function buildHamiltonian({ request, discrete, mass }: SpatialModel, tryDipole: boolean): Hamiltonian {
  const { system, operatorAt, loss, time } = request;
  const { operator } = discrete;
  const inside = (form: Integrand, complex: boolean): Matrix =>
    assemble({ ...discrete, operator: { ...operator, form, complex }, conditions: new Map() });
  const d = operator.axes.length;
  const isComplex = (fields: readonly CoefficientField[]): boolean => fields.some((field) => field.imaginary);
  const multiplication = (fields: readonly CoefficientField[]): Matrix =>
    inside(productForm(d, operator.weight, fields), isComplex(fields));
  const silent = system.drives.map(() => 0);
  const undriven = (at: number): Matrix => {
    const own = operatorAt(at, silent);
    const complex = own.complex || own.sides.some((side) => isComplex(side.robin));
    return assemble({ ...discrete, operator: { ...own, complex, constant: operator.constant } });
  };
  const drives = system.drives.map(({ fields }) => multiplication(fields));
  const absorber = loss && absorbing(discrete, multiplication([loss.field]));
  let latest = undriven(time[0]);

  const findDipole = (): Dipole | undefined => {
    const { weight, stiffness, coupling, potential, sides } = operatorAt(time[0], silent);
    const plain = [...weight, ...stiffness].every((field) => field.source.constant && field.size === 1);
    if (!plain || loss || coupling.length + system.varying.length > 0 || drives.length === 0) return undefined;
    if (sides.some((side) => side.joins) || discrete.space.mesh.periodic.length > 0) return undefined;
    const slopes = system.drives.map(({ fields }) => slopeOf(fields, discrete));
    if (slopes.includes(undefined)) return undefined;
    const inner = Float64Array.from(request.task.inside);
    const [w, g] = [weight, stiffness].map(([field]) => sampleField(field, inner, 1)[0]);
    const derivatives = operator.axes.map((_, a) =>
      slopes.every((slope) => slope![a] === 0)
        ? undefined
        : inside(forceForm(d, weight, potential, a), isComplex(potential)),
    );
    return {
      kinetic: g / w,
      slope: (total) => range(d).map((a) => sum(drives.map((matrix, k) => (total.get(matrix) ?? 0) * slopes[k]![a]))),
      derivative: (along) => combine(...along.map((part, a) => [part, single(derivatives[a])] as const)),
    };
  };

  return {
    mass,
    dipole: tryDipole ? findDipole() : undefined,
    at(now) {
      if (system.varying.length > 0) {
        const next = undriven(now);
        if (!sameMatrix(next, latest)) latest = next;
      }
      const terms = new Map([[latest, 1]]);
      if (absorber) terms.set(absorber, 1);
      system.drives.forEach(({ strength }, k) => {
        const factor = strength(now);
        if (factor !== 0) terms.set(drives[k], factor);
      });
      return terms;
    },
  };
}
