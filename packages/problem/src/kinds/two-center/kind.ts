import {
  solveTwoCenter,
  twoCenterCurve,
  type Drawable,
  type TwoCenterLevel,
  type TwoCenterResult,
} from "@kantor/solver";
import { formula, group, list, values } from "../../file/key.ts";
import { MOST_PLACES } from "../../file/series.ts";
import type { FileValue } from "../../file/value.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer } from "../../result/figure.ts";
import type { Outcome } from "../../result/outcome.ts";
import { quantityRow, quantityTable, type Report } from "../../result/report.ts";
import { orbitalFigure, twoCenterCurves } from "./figures.ts";
import { onHalfPlane } from "./plane.ts";

export interface TwoCenterOutcome extends Outcome {
  readonly charges: readonly [number, number];
  /** The magnetic quantum number. */
  readonly m: number;
  /** Whether `distance` was a list or a range. */
  readonly isCurve: boolean;
  /** One for each distance. */
  readonly points: readonly TwoCenterResult[];
}

function readDistances(field: FileValue): number[] {
  const distances = field.series(MOST_PLACES);
  for (const end of field.isMap ? [field.optional("from")!, field.optional("to")!] : [])
    if (!(end.number() > 0)) end.expected("a positive distance");
  return distances;
}

/** The energy with the two centres' own term, and its error. */
function total([Za, Zb]: readonly number[], { energy, error, distance }: TwoCenterLevel): [number, number] {
  const own = (Za * Zb) / distance;
  return [energy + own, error + 2 * Number.EPSILON * Math.abs(own)];
}

function pointJson(charges: readonly number[], point: TwoCenterResult): Record<string, unknown> {
  const { distance, bound } = point;
  if (!point.bound) return { distance, bound };
  const { energy, error, separationConstant, separationConstantError } = point;
  const totalEnergy = total(charges, point)[0];
  return { distance, bound, energy, error, separationConstant, separationConstantError, totalEnergy };
}

function reportPoint({ charges, m }: TwoCenterOutcome, point: TwoCenterLevel): Report {
  const orbital = (): Drawable => onHalfPlane(point.waveFunction(), point.distance);
  return {
    json: pointJson(charges, point),
    ...quantityTable([
      quantityRow("electronic energy", point.energy, point.error),
      quantityRow("total energy", ...total(charges, point)),
      quantityRow("separation constant", point.separationConstant, point.separationConstantError),
    ]),
    functions: () => ({ psi: orbital() }),
    figures: () => [offer("Orbital", (title) => orbitalFigure(title, orbital(), point.distance, m))],
  };
}

function reportCurve({ charges, points }: TwoCenterOutcome): Report {
  const levels = points.filter((point) => point.bound);
  const missing = points.length - levels.length;
  return {
    json: {
      rows: points.map((point) => ({ ...pointJson(charges, point), converged: point.converged, reason: point.reason })),
    },
    headings: ["distance", "energy", "totalEnergy"],
    rows: levels.map((point) => {
      const [value, error] = total(charges, point);
      return { labels: [point.distance], parts: [point.energy, value], error };
    }),
    remarks: missing > 0 ? [`The state is not bound at ${missing} of the ${points.length} distances.`] : [],
    figures: () => twoCenterCurves(charges, points),
    curves: () => {
      const headings = ["distance", "energy", "error", "totalEnergy", "separationConstant", "separationConstantError"];
      const entries = levels.map((point) => pointJson(charges, point));
      return { headings, rows: entries.map((entry) => headings.map((key) => entry[key] as number)) };
    },
  };
}

/** An electron in the field of two fixed charges, at one distance or along a curve. */
export const twoCenter = defineKind<"two-center", TwoCenterOutcome>({
  name: "two-center",
  keys: {
    charges: list("The two charges [Za, Zb].", formula(), 2),
    distance: values("The distance R between them in bohr, or several."),
    state: group("The quantum numbers of the united atom.", {
      N: formula("Principal."),
      l: formula("Orbital."),
      m: formula("Magnetic."),
    }),
  },
  about: {
    title: "Two Coulomb centres",
    equation: String.raw`\Bigl(-\tfrac{1}{2}\nabla^2 - \frac{Z_a}{r_a} - \frac{Z_b}{r_b}\Bigr) \psi = E \psi`,
    method:
      "Separation in spheroidal coordinates, finite elements on each of the two lines, and Newton's method for the energy and the separation constant, in atomic units.",
  },
  places: { distances: ["distance"] },
  solve(root, { accuracy }) {
    const [Za, Zb] = root.require("charges", "[1, 1]").numbers("two charges, as in [1, 1]", 2);
    const labels = root.require("state", "{ N: 1, l: 0, m: 0 }").allow(["N", "l", "m"]);
    const [N, l, m] = ["N", "l", "m"].map((key) => labels.require(key, key === "N" ? "1" : "0").number());
    const system = { charges: [Za, Zb] as const, state: { N, l, m } };
    const distance = root.require("distance", "2");
    const isCurve = distance.isList || distance.isMap;
    const points = isCurve
      ? twoCenterCurve({ ...system, distances: readDistances(distance) }, accuracy)
      : [solveTwoCenter({ ...system, distance: distance.number() }, accuracy)];
    const last = points.findLast((point) => point.bound);
    if (!last) labels.fail(points.reduce((a, b) => (b.distance > a.distance ? b : a)).reason!);
    const failed = points.filter((point) => !point.converged);
    const others = failed.length > 1 ? ` In all, ${failed.length} of the ${points.length} distances fall short.` : "";
    const reason = failed.length > 0 ? failed[0].reason + others : undefined;
    const { charges } = system;
    return { converged: !reason, reason, notes: [], unknowns: last?.unknowns, charges, m, isCurve, points };
  },
  report: (result) =>
    !result.isCurve && result.points[0].bound ? reportPoint(result, result.points[0]) : reportCurve(result),
});
