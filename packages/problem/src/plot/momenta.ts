import type { Heatmap } from "../result/figure.ts";
import { evenly } from "./paths.ts";

type Place = readonly [p: number, q: number, x: number];

/** Decades that the colours span. */
const DECADES = 6;

/** The logarithm of a function of the Jacobi momenta at one cosine, for p and q up to `end`. */
export function jacobiHeatmap(
  at: (places: Place[]) => number[],
  { cosine, end, name, unit = "" }: { cosine: number; end: number; name: string; unit?: string },
): Heatmap {
  const axis = evenly([0, end], 49);
  const logarithms = at(axis.flatMap((q) => axis.map((p): Place => [p, q, cosine]))).map((value) =>
    Math.log10(Math.abs(value)),
  );
  const least = Math.max(...logarithms) - DECADES;
  return {
    type: "heatmap",
    title: `x = ${cosine}`,
    x: { label: `p${unit}`, values: axis },
    y: { label: `q${unit}`, values: axis },
    color: { label: `log₁₀ ${name}` },
    values: logarithms.map((value) => Math.max(least, value)),
  };
}
