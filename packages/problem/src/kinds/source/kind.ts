import { solveSource, type Point, type SourceResult } from "@kantor/solver";
import { coefficient, REDUCE, SETUP_KEYS } from "../../equation/keys.ts";
import { either, formula, list } from "../../file/key.ts";
import type { FileValue } from "../../file/value.ts";
import { functionFigures } from "../../plot/functions.ts";
import { defineKind } from "../../registry/kind.ts";

/** A list of points. On a line a point may be a bare number; elsewhere a flat list is one point. */
function readProbes(field: FileValue): number[][] {
  if (Array.isArray(field.value) && field.value.length === 0) return [];
  const isLine = field.names.axes.length === 1;
  const entries =
    isLine && !field.isList ? [field] : field.list(`a list of points, as in [[${field.names.axes.join(", ")}]]`);
  if (!isLine && !entries.some((entry) => entry.isList)) return [field.point()];
  return entries.map((entry) => (isLine && !entry.isList ? [entry.number()] : entry.point()));
}

/** L u = f. */
export const source = defineKind<"source", SourceResult & { readonly probes: readonly Point[] }>({
  name: "source",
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
  solve(root, { setup }) {
    const advice = 'Remove "reduce" to solve this source problem directly.';
    root.optional("reduce")?.fail(`Only eigenvalues and scattering can be found by a reduction. ${advice}`);
    const { domain, equation, options } = setup();
    const probes = root.optional("probe") ? readProbes(root.at("probe")) : [];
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
});
