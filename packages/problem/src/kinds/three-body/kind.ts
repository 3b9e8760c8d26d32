import { curveTable, solveThreeBody, threeBodyCurves, type CurveTable, type ThreeBodyResult } from "@kantor/solver";
import { LEVELS } from "../../equation/keys.ts";
import { LEVEL_PLACES, readLevels, reportLevels } from "../../equation/levels.ts";
import { choice, formula, list, values } from "../../file/key.ts";
import { MOST_PLACES } from "../../file/series.ts";
import { adiabaticFigures } from "../../plot/curves.ts";
import { spectrumFigure } from "../../plot/levels.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer } from "../../result/figure.ts";

const SYMMETRIES = ["symmetric", "antisymmetric", "none"] as const;
const METHODS = ["perimetric", "hyperspherical"] as const;
/** Curves are for plots; their table has columns for its errors. */
const CURVE_TOLERANCE = 1e-5;

/** Three charged particles with total angular momentum 0. The potential curves are computed when they are asked for. */
export const threeBody = defineKind<"three-body", ThreeBodyResult & { readonly curves: () => CurveTable }>({
  name: "three-body",
  keys: {
    masses: list("The three masses, in electron masses; one may be inf.", formula(), 3),
    charges: list("The three charges, in units of the proton's.", formula(), 3),
    symmetry: choice("Of the spatial function under exchange of the first two particles.", SYMMETRIES),
    levels: LEVELS,
    method: choice("By default perimetric, or hyperspherical if channels are given.", METHODS),
    channels: formula("How many hyperspherical channels to keep."),
    curves: values("The hyperradii at which potential curves are written."),
  },
  about: {
    title: "Three charged particles",
    equation: String.raw`\Bigl(-\sum_i \frac{\nabla_i^2}{2 m_i} + \sum_{i<j} \frac{q_i q_j}{r_{ij}}\Bigr) \Psi = E \Psi`,
    method:
      "A Laguerre basis in perimetric coordinates, or hyperspherical adiabatic channels, at total angular momentum 0 and in atomic units. The errors come from enlarging the basis.",
  },
  places: LEVEL_PLACES,
  solve(root, { accuracy }) {
    const triple = (key: string, example: string): number[] =>
      root
        .require(key, example)
        .list(`a list of three numbers, such as ${example}`, 3)
        .map((entry) => (key === "masses" ? entry.bound() : entry.number()));
    const system = {
      masses: triple("masses", "[1, 1, inf]"),
      charges: triple("charges", "[-1, -1, 2]"),
      symmetry: root.optional("symmetry")?.keyword(SYMMETRIES),
    };
    const [levels, channels, curves] = ["levels", "channels", "curves"].map((key) => root.optional(key));
    const radii = curves?.series(MOST_PLACES);
    const wrong = radii?.find((rho) => rho <= 0);
    if (wrong !== undefined) curves!.fail(`curves has the hyperradius ${wrong}, but each must be positive.`);
    const count = channels?.whole(1);
    const result = solveThreeBody(system, {
      ...(levels && readLevels(levels)),
      method: root.optional("method")?.keyword(METHODS),
      channels: count,
      ...accuracy,
    });
    const options = { ...accuracy, radii, count, tolerance: CURVE_TOLERANCE };
    return { ...result, curves: () => curveTable(threeBodyCurves(system, options), "rho") };
  },
  report(result) {
    const { method, channels, curves } = result;
    const kept = channels === undefined ? "" : `, ${channels} channel${channels === 1 ? "" : "s"}`;
    return {
      ...reportLevels(result, { method, channels }, [`Method: ${method}${kept}.`]),
      curves,
      figures: () => [
        offer("Levels", (title) => spectrumFigure(title, result, "energy (hartree)")),
        ...adiabaticFigures(curves, {
          energies: { name: "levels", values: result.values },
          units: [" (a.u.)", " (hartree)"],
        }),
      ],
    };
  },
});
