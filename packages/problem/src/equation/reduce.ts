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
import { MOST_PLACES } from "../file/series.ts";
import type { FileValue } from "../file/value.ts";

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

const USUAL_POINTS = 40;
/** Of the curves, if the fast problem is on a line and if it has more dimensions. */
const [LINE_TOLERANCE, SURFACE_TOLERANCE] = [1e-8, 1e-4];

/** Reads `reduce:`, if it is there. `ownKeys` are further keys under it that the kind reads itself. */
export function readReduce(root: FileValue, ownKeys: readonly string[] = []): Reduce | undefined {
  const field = root.optional("reduce");
  if (!field) return undefined;
  if (!field.isMap) field.expected(`a set of keys, as in { along: ${root.names.axes[0]}, channels: 6 }`);
  field.allow(["along", "channels", "curves", ...ownKeys]);
  for (const key of ["element", "mesh"])
    root.optional(key)?.fail(`A reduction chooses its own elements and meshes. Remove "${key}" or "reduce".`);
  const [channels, curves] = [field.optional("channels"), field.optional("curves")];
  const reduce = {
    along: field.require("along", root.names.axes[0]).text("the name of the slow coordinate"),
    channels: channels?.whole(1, limits.channels),
    curves: curves?.series(MOST_PLACES),
  };
  const range = root.optional("domain")?.optional(reduce.along);
  const [from, to] = range?.isList ? range.list("a range").map((end) => end.bound()) : [];
  const outside = reduce.curves?.find((z) => z < from || z > to);
  if (outside !== undefined)
    curves!.fail(`${curves!.name} has ${outside}, but ${reduce.along} runs from ${from} to ${to}.`);
  return reduce;
}

/** The domain of a file with `reduce:`, which must be a box. */
export function rangesOf(domain: Domain, root: FileValue): Ranges {
  if (Object.values(domain).every(Array.isArray)) return domain as Ranges;
  return root
    .at("reduce")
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
  const tolerance = Object.keys(domain).length > 2 ? SURFACE_TOLERANCE : LINE_TOLERANCE;
  return () => curveTable(adiabaticCurves(domain, equation, { along, parameters, count: channels, tolerance }), along);
}
