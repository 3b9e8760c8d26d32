import { curveTable, solveThreeBody, threeBodyCurves, type CurveTable, type ThreeBodyResult } from "@kantor/solver";
import { Names } from "../file/names.ts";
import { readPlaces } from "../file/reduce.ts";
import { adiabaticFigures } from "../plot/curves.ts";
import { offer } from "../plot/figure.ts";
import { spectrumFigure } from "../plot/levels.ts";
import { choice, formula, list, values } from "../schema/key.ts";
import { LEVELS } from "../schema/setup.ts";
import { readLevels, reportLevels } from "./eigen.ts";
import type { Kind } from "./kind.ts";

/** Curves are for plots; their table has columns for its errors. */
const CURVE_TOLERANCE = 1e-5;

/** Three charged particles with total angular momentum 0. The potential curves are computed when they are asked for. */
export const threeBody: Kind<ThreeBodyResult & { readonly curves: () => CurveTable }> = {
  keys: {
    masses: list("The three masses, in electron masses; one may be inf.", formula(), 3),
    charges: list("The three charges, in units of the proton's.", formula(), 3),
    symmetry: choice("Of the spatial function under exchange of the first two particles.", [
      "symmetric",
      "antisymmetric",
      "none",
    ]),
    levels: LEVELS,
    method: choice("By default perimetric, or hyperspherical if channels are given.", ["perimetric", "hyperspherical"]),
    channels: formula("How many hyperspherical channels to keep."),
    curves: values("The hyperradii at which potential curves are written."),
  },
  about: {
    title: "Three charged particles",
    equation: String.raw`\Bigl(-\sum_i \frac{\nabla_i^2}{2 m_i} + \sum_{i<j} \frac{q_i q_j}{r_{ij}}\Bigr) \Psi = E \Psi`,
    method:
      "A Laguerre basis in perimetric coordinates, or hyperspherical adiabatic channels, at total angular momentum 0 and in atomic units. The errors come from enlarging the basis.",
  },
  places: { count: ["levels", "count"], below: ["levels", "below"], near: ["levels", "near"] },
  solve(root, { readFile, set, memory }) {
    const names = new Names([], root, readFile);
    names.readLet(root.get("let"), set);
    const triple = (key: string, example: string): number[] =>
      root
        .require(key, example)
        .list(`a list of three numbers, such as ${example}`, 3)
        .map((entry) => names.number(entry, key === "masses"));
    const system = {
      masses: triple("masses", "[1, 1, inf]"),
      charges: triple("charges", "[-1, -1, 2]"),
      symmetry: root.get("symmetry")?.keyword(["symmetric", "antisymmetric", "none"]),
    };
    const [levels, channels, tolerance, curves] = ["levels", "channels", "tolerance", "curves"].map((key) =>
      root.get(key),
    );
    const radii = curves && readPlaces(curves, names);
    const wrong = radii?.find((rho) => rho <= 0);
    if (wrong !== undefined) curves!.fail(`curves has the hyperradius ${wrong}, but each must be positive.`);
    const count = channels && names.whole(channels, 1);
    const result = solveThreeBody(system, {
      ...(levels && readLevels(levels, names)),
      method: root.get("method")?.keyword(["perimetric", "hyperspherical"] as const),
      channels: count,
      tolerance: tolerance && names.number(tolerance),
      memory,
    });
    const options = { radii, count, tolerance: CURVE_TOLERANCE, memory };
    return { ...result, curves: () => curveTable(threeBodyCurves(system, options), "rho") };
  },
  report(result) {
    const { json, remarks, ...table } = reportLevels(result);
    const { method, channels, curves } = result;
    const kept = channels === undefined ? "" : `, ${channels} channel${channels === 1 ? "" : "s"}`;
    return {
      ...table,
      json: { ...json, method, channels },
      remarks: [...remarks, `Method: ${method}${kept}.`],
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
};
