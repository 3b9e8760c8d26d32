// The weak form of an equation that is given by its coefficients.
import {
  component,
  dot,
  fromFields,
  grad,
  integrandOf,
  minus,
  overChannels,
  plus,
  times,
  type CoefficientField,
  type FormExpression,
  type Integrand,
} from "@kantor/fem";

/** Each coefficient is the list of its real and any imaginary part, and empty if it is absent. */
export interface Coefficients {
  readonly weight: CoefficientField[];
  readonly stiffness: CoefficientField[];
  readonly potential: CoefficientField[];
  readonly coupling: CoefficientField[];
  readonly source: CoefficientField[];
}

/** The product of u and v with some coefficients, of which one may be a matrix over channels. */
export const productForm = (d: number, ...factors: (readonly CoefficientField[])[]): Integrand =>
  integrandOf("product", d, factors, (u, v, own) => times(...own.map((factor) => overChannels(factor, d)), u, v));

/** The product of v with some coefficients, of which one may be a list over channels. */
export const productLoad = (d: number, ...factors: (readonly CoefficientField[])[]): Integrand =>
  integrandOf("load", d, factors, (_, v, own) => times(...own.map((factor) => overChannels(factor, d)), v));

/** g grad u · grad v + w v V u + g (v Q u' - v' Q u) */
export function energyForm(d: number, given: Omit<Coefficients, "source">): Integrand {
  const coefficients = [given.weight, given.stiffness, given.potential, given.coupling];
  return integrandOf("energy", d, coefficients, (u, v, [weight, stiffness, potential, coupling]) => {
    const g = fromFields(stiffness, d);
    const terms = [dot(times(g, grad(u)), grad(v))];
    if (potential.length > 0) terms.push(times(fromFields(weight, d), overChannels(potential, d), u, v));
    const flux = (f: FormExpression): FormExpression => component(times(g, grad(f)), 0);
    if (coupling.length > 0) terms.push(times(overChannels(coupling, d), minus(times(flux(u), v), times(u, flux(v)))));
    return plus(...terms);
  });
}

/** w V' u v along an axis for a constant w, as -w V (u v)', which needs no derivative of V. */
export const forceForm = (d: number, w: CoefficientField[], V: CoefficientField[], axis: number): Integrand =>
  integrandOf(`force ${axis}`, d, [w, V], (u, v, [weight, potential]) =>
    times(-1, fromFields(weight, d), overChannels(potential, d), component(grad(times(u, v)), axis)),
  );
