import { InputError, remember } from "@kantor/base";
import { evaluateField, type CoefficientField } from "@kantor/fem";
import type { Operator } from "../equation/operator.ts";
import { extrapolate, roundToSimple, type Limit } from "./limit.ts";
import { FIT_INDICES, fitPowers, OCTAVE, STEPS } from "./powers.ts";

/** Places in a row of far values: w/g, g/z^power, and from `MATRICES` on Re V, Im V, Re Q and Im Q, with Q taken outward. */
export const [RATIO, STIFFNESS, MATRICES] = [0, 1, 2];

/** Re V, Im V, Re Q or Im Q in such a row, by an index from 0 to 3. */
export function matrixIn(row: Float64Array, index: number): Float64Array {
  const size = (row.length - MATRICES) / 4;
  return row.subarray(MATRICES + index * size, MATRICES + (index + 1) * size);
}

/** The relative round-off of a coefficient. */
export const NOISE = 4 * Number.EPSILON;

/** The coefficients toward one infinite end, as functions of the distance z from 0. */
export interface FarCoefficients {
  readonly channels: number;
  /** Such as "toward x = inf". */
  readonly toward: string;
  /** g grows as z^power. */
  readonly power: number;
  /** No coefficient is asked for beyond this distance. */
  readonly reach: number;
  row(z: number): Float64Array;
  /** The places in a row that change with z. */
  readonly varying: readonly number[];
  /** The rows of the coefficients of 1, 1/z and 1/z², and of their errors. */
  readonly leading: Float64Array[];
  readonly errors: Float64Array[];
}

const HALVINGS = 48;

function rowAt(operator: Operator, sign: number, power: number, z: number): Float64Array {
  const n = operator.channels;
  const row = new Float64Array(MATRICES + 4 * n * n);
  const at = (field: CoefficientField): Float64Array => evaluateField(field, Float64Array.of(sign * z), 1);
  const [g] = at(operator.stiffness[0]);
  row[RATIO] = at(operator.weight[0])[0] / g;
  row[STIFFNESS] = g / z ** power;
  [operator.potential, operator.coupling].forEach((fields, kind) => {
    for (const field of fields) {
      const [values, first] = [at(field), MATRICES + (2 * kind + Number(field.imaginary)) * n * n];
      const factor = kind ? sign : 1;
      if (field.size === n * n) for (let k = 0; k < n * n; k++) row[first + k] = factor * values[k];
      else for (let c = 0; c < n; c++) row[first + c * n + c] = factor * values[0];
    }
  });
  return row;
}

/**
 * The coefficients of 1, 1/z and 1/z², each from what the ones before it leave. Beside a constant, round-off hides a
 * tail far out, so a fit at the nearest radius that allows one may do better than extrapolation.
 */
function leadingTerms(places: Float64Array, at: (z: number) => number): Limit[] {
  const terms: Limit[] = [];
  const sum = (z: number, key: keyof Limit): number => terms.reduce((total, term, k) => total + term[key] / z ** k, 0);
  const rest = (z: number): number => at(z) - terms[0].value - (terms[1]?.value ?? 0) / z;
  const noise = (z: number): number => Number.EPSILON * Math.abs(at(z)) + sum(z, "error");
  const values = places.map(at);
  const settled = values[0] === values[1] && values[0] === values[2];
  terms.push(settled ? { value: values[0], error: 0 } : roundToSimple(extrapolate(values, places.map(noise))));
  for (const power of [1, 2]) {
    const scaled = (own: (z: number) => number): Float64Array => places.map((z) => own(z) * z ** power);
    let best = roundToSimple(extrapolate(scaled(rest), scaled(noise)));
    const first = best;
    for (let k = OCTAVE; k < places.length && best.error > 1e-14 * Math.abs(best.value); k++) {
      const radii = Float64Array.from(FIT_INDICES, (index) => places[k] * 2 ** (index / OCTAVE));
      const { coefficients, uncertainty } = fitPowers(power * STEPS, radii.map(rest), radii.map(noise));
      const [value, error] = [coefficients[0], Math.abs(uncertainty[0])].map((term) => term * places[k] ** power);
      if (error < best.error && Math.abs(value - first.value) <= 3 * first.error)
        best = roundToSimple({ value, error });
    }
    terms.push(best);
  }
  return terms;
}

/** Throws unless the leading terms of one entry are those of a tail that waves can be matched to. */
function checkTerms([constant, coulomb]: Limit[], place: number, n: number, toward: string, swings: boolean): void {
  const part = Math.floor((place - MATRICES) / (n * n));
  const name = place === RATIO ? "weight" : place === STIFFNESS ? "stiffness" : part < 2 ? "potential" : "coupling";
  const index = (place - MATRICES) % (n * n);
  const entry = n > 1 && part >= 0 ? `Entry (${Math.floor(index / n) + 1}, ${(index % n) + 1}) of the` : "The";
  const fail = (fault: string, mend: string): never => {
    throw new InputError(`${entry} ${name} ${fault} ${toward}. ${mend}`, ["equation", name]);
  };
  if (part < 0) {
    if (constant.value > 0 && constant.error < 1e-6 * constant.value && Number.isFinite(constant.value + coulomb.value))
      return;
    fail(
      place === RATIO ? "over the stiffness has no positive limit" : "is no power of the distance",
      "Both must behave as one power z^(d-1) there. Change the coordinate.",
    );
  }
  if (!Number.isFinite(constant.value) || swings)
    fail("has no finite limit", "Scattering needs a threshold for every channel: let it level off.");
  if (part >= 2 && constant.value !== 0) fail("does not vanish", "Let it fall as 1/z or faster.");
  if (!Number.isFinite(coulomb.value))
    fail("nears its limit more slowly than 1/z", "No free waves exist there. Screen it.");
  if (part % 2 === 1 && (constant.value !== 0 || coulomb.value !== 0))
    fail("has an imaginary part that falls no faster than 1/z", "Let it fall faster, or absorb in every channel.");
}

/** Reads the far field from distances up to `reach`. */
export function readFarCoefficients(operator: Operator, sign: number, reach: number, nearest: number): FarCoefficients {
  const n = operator.channels;
  const toward = `toward ${operator.axes[0]} = ${sign > 0 ? "inf" : "-inf"}`;
  const places = new Float64Array(HALVINGS).map((_, k) => reach / 2 ** k).filter((z, k) => k < 3 || z > nearest);
  const points = places.map((z) => sign * z);
  const g = evaluateField(operator.stiffness[0], points, points.length);
  const powers = g.subarray(1).map((value, k) => Math.log2(g[k] / value));
  const noise = powers.map(() => 4 * NOISE);
  const power = roundToSimple(extrapolate(powers, noise), 1 / 12).value;
  const known = new Map<number, Float64Array>();
  const row = (z: number): Float64Array => remember(known, z, () => rowAt(operator, sign, power, z));
  const rows = Array.from(places, row);
  const [leading, errors] = [0, 1].map(() => [0, 1, 2].map(() => new Float64Array(rows[0].length)));
  const varying: number[] = [];
  const entry = new Float64Array(places.length);
  for (let place = 0; place < rows[0].length; place++) {
    rows.forEach((values, k) => (entry[k] = values[place]));
    const flat = entry.every((value) => value === entry[0]);
    if (flat && entry[0] === 0 && place >= MATRICES) continue;
    if (!flat) varying.push(place);
    const terms = flat
      ? [entry[0], 0, 0].map((value) => ({ value, error: 0 }))
      : leadingTerms(places, (z) => row(z)[place]);
    const swing = Math.max(...entry.subarray(0, 6).map((value) => Math.abs(value - terms[0].value)));
    const whole = Math.max(...entry.map((value) => Math.abs(value - terms[0].value) || 0));
    checkTerms(terms, place, n, toward, swing > 0.1 * whole && swing > 1e-9 * Math.abs(entry[0]));
    // What falls between 1/z and 1/z² is left to the fit.
    terms.forEach(({ value, error }, k) => {
      if (Number.isFinite(value)) [leading[k][place], errors[k][place]] = [value, error];
    });
  }
  return { channels: n, toward, power, reach, row, varying, leading, errors };
}
