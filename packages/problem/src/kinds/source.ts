import { solveSource, type Point, type SourceResult } from "@kantor/solver";
import type { Field } from "../file/field.ts";
import type { Names } from "../file/names.ts";
import { functionFigures } from "../plot/functions.ts";
import { either, formula, list } from "../schema/key.ts";
import { coefficient, REDUCE, SETUP_KEYS } from "../schema/setup.ts";
import type { Kind } from "./kind.ts";
import { readSetup } from "./setup.ts";

/** A list of points. On a line a point may be a bare number; elsewhere a flat list is one point. */
function readProbes(field: Field, names: Names): number[][] {
  if (Array.isArray(field.data) && field.data.length === 0) return [];
  const isLine = names.axes.length === 1;
  const entries =
    isLine && !field.isList ? [field] : field.list(`a list of points, as in [[${names.axes.join(", ")}]]`);
  if (!isLine && !entries.some((entry) => entry.isList)) return [names.point(field)];
  return entries.map((entry) => (isLine && !entry.isList ? [names.number(entry)] : names.point(entry)));
}

/** L u = f. */
export const source: Kind<SourceResult & { readonly probes: readonly Point[] }> = {
  keys: {
    ...SETUP_KEYS,
    probe: either(
      "The points at which u is reported.",
      formula(),
      list(undefined, either(undefined, formula(), list())),
    ),
    reduce: REDUCE,
  },
  equationKeys: { source: coefficient("The right-hand side f; with channels a list, or a formula in i.") },
  about: {
    title: "Source problem",
    equation: String.raw`L u = f`,
    method:
      "High-order finite elements and a sparse direct solver. The errors at the probes compare two discretisations.",
  },
  places: { probes: ["probe"] },
  solve(root, given) {
    root
      .get("reduce")
      ?.fail(
        'Only levels and scattering can be found by a reduction. Remove "reduce" to solve this source problem directly.',
      );
    const field = root.get("probe");
    const {
      domain,
      equation,
      options,
      own: probes,
    } = readSetup(root, given, (names) => (field ? readProbes(field, names) : []));
    return { probes, ...solveSource(domain, equation, { ...options, probes }) };
  },
  report({ values, imaginaryValues, errors, probes, solution }) {
    const { channels } = solution;
    const rows = values.map((value, k) => ({
      labels: [...probes[Math.floor(k / channels)], ...(channels > 1 ? [(k % channels) + 1] : [])],
      parts: imaginaryValues ? [value, imaginaryValues[k]] : [value],
      error: errors[k],
    }));
    return {
      json: { values: imaginaryValues ? rows.map(({ parts }) => parts) : values, errors, probes, channels },
      headings: [
        ...solution.mesh.axes,
        ...(channels > 1 ? ["channel"] : []),
        ...(imaginaryValues ? ["real", "imaginary"] : ["value"]),
      ],
      rows,
      remarks: rows.length > 0 ? [] : ['No values were asked for: list points under "probe".'],
      functions: () => ({ u: solution }),
      figures: () => functionFigures("Solution", { u: solution }),
    };
  },
};
