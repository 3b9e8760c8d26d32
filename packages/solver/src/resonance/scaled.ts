import type { BatchCoefficient, Coefficient } from "@kantor/fem";
import { scaleComplex, type ComplexArray } from "@kantor/linalg";
import { polar } from "@kantor/numerics";
import { readEquation, type Operator } from "../equation/operator.ts";
import { NAMES, onAxis, sizeOf, type Name } from "./continuation.ts";
import { pointOn, type Ray } from "./ray.ts";

/** With J = dz/dx, the equation in x has the weight w J, the stiffness g / J, the potential V and the coupling Q J. */
const POWERS: Readonly<Record<Name, number>> = { weight: 1, stiffness: -1, potential: 0, coupling: 1 };

function alongPath(operator: Operator, rays: readonly Ray[], name: Name): Coefficient {
  const fields = operator[name];
  const size = sizeOf(fields);
  const rayAt = (x: number): Ray | undefined => rays.find(({ region, radius }) => region.sign * (x - radius) > 0);
  const onRay = (ray: Ray, places: Float64Array): ComplexArray => {
    const values = ray.coefficients.get(name)!(Array.from(places, (x) => pointOn(ray, x)));
    return scaleComplex(values, polar(1, POWERS[name] * ray.angle));
  };
  // The two parts are asked for one after the other, at the same places.
  let last: { places: Float64Array; parts: ComplexArray } | undefined;
  const part = (which: keyof ComplexArray): BatchCoefficient => ({
    shape: fields.find((field) => field.size === size)!.shape,
    evaluate(points, count, target) {
      for (let from = 0, to = 1; from < count; from = to++) {
        const ray = rayAt(points[from]);
        while (to < count && rayAt(points[to]) === ray) to++;
        const places = points.slice(from, to);
        if (last?.places.length !== places.length || last.places.some((x, q) => x !== places[q]))
          last = { places, parts: ray ? onRay(ray, places) : onAxis(fields, places) };
        target.set(last.parts[which], from * size);
      }
    },
  });
  return { real: part("re"), imaginary: part("im") };
}

/** The equation along the path that leaves the real axis by the rays: an ordinary complex symmetric one. */
export function scaleOperator(operator: Operator, rays: readonly Ray[], inside: number): Operator {
  const { axes, channels, sides } = operator;
  const present = NAMES.filter((name) => operator[name].length > 0);
  const equation = { channels, ...Object.fromEntries(present.map((name) => [name, alongPath(operator, rays, name)])) };
  // Off the real axis a weight need not have a positive real part.
  const scaled = readEquation(equation, { axes, inside: [inside], kind: "source", smooth: false, signed: true });
  return { ...scaled, sides, symmetry: "symmetric" };
}
