import { limits } from "@kantor/base";
import {
  adiabaticCurves,
  curveTable,
  type CurveTable,
  type Domain,
  type Equation,
  type Ranges,
  type Reduction,
} from "@kantor/solver";
import { readValues } from "../sweep/values.ts";
import type { Field } from "./field.ts";
import type { Names } from "./names.ts";

/** What `reduce:` says. */
export interface Reduce {
  readonly along: string;
  readonly channels?: number;
  /** The places at which the curves are to be listed. */
  readonly curves?: number[];
}

/** Where the arguments of a reduction stand in a file. */
export const REDUCE_PLACES = {
  along: ["reduce", "along"],
  channels: ["reduce", "channels"],
  parameters: ["reduce", "curves"],
};

const [USUAL_POINTS, MOST_POINTS] = [40, 10_000];

/** A list of places, or evenly spaced ones. */
export function readPlaces(field: Field, names: Names): number[] {
  const places = readValues(field, names);
  if (places.length > MOST_POINTS)
    field.fail(`${field.name} has ${places.length} places; the limit is ${MOST_POINTS}.`);
  return places;
}

/** Reads `reduce:`, if it is there. `ownKeys` are further keys under it that the kind reads itself. */
export function readReduce(root: Field, names: Names, ownKeys: readonly string[] = []): Reduce | undefined {
  const field = root.get("reduce");
  if (!field) return undefined;
  if (!field.isMap) field.expected(`a set of keys, as in { along: ${names.axes[0]}, channels: 6 }`);
  field.allow(["along", "channels", "curves", ...ownKeys]);
  for (const key of ["element", "mesh"])
    root.get(key)?.fail(`A reduction chooses its own elements and meshes. Remove "${key}" or "reduce".`);
  const [channels, curves] = [field.get("channels"), field.get("curves")];
  const reduce = {
    along: field.require("along", names.axes[0]).text("the name of the slow coordinate"),
    channels: channels && names.whole(channels, 1, limits.channels),
    curves: curves && readPlaces(curves, names),
  };
  const range = root.get("domain")?.get(reduce.along);
  const [from, to] = range?.isList ? range.list("a range").map((end) => names.number(end, true)) : [];
  const outside = reduce.curves?.find((z) => z < from || z > to);
  if (outside !== undefined)
    curves!.fail(`${curves!.name} has ${outside}, but ${reduce.along} runs from ${from} to ${to}.`);
  return reduce;
}

/** The domain of a file with `reduce:`, which must be a box. */
export function rangesOf(domain: Domain, root: Field): Ranges {
  if (Object.values(domain).every(Array.isArray)) return domain as Ranges;
  return root
    .get("reduce")!
    .fail('A reduction needs a range for each coordinate, not a polygon or a mesh. Remove "reduce".');
}

/** The curves and couplings, computed when they are asked for: at the places given, or else across the tabulated range. */
export function curvesOf(
  domain: Ranges,
  equation: Equation,
  { along, curves }: Reduce,
  { channels, range: [from, to] }: Pick<Reduction, "channels" | "range">,
): () => CurveTable {
  const parameters =
    curves ?? Array.from({ length: USUAL_POINTS }, (_, k) => from + ((k + 0.5) * (to - from)) / USUAL_POINTS);
  const tolerance = Object.keys(domain).length > 2 ? 1e-4 : 1e-8;
  return () => curveTable(adiabaticCurves(domain, equation, { along, parameters, count: channels, tolerance }), along);
}
