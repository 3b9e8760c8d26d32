import { solveBosons, type BosonsResult, type ThreeBosonState } from "@kantor/fewbody";
import { reportLevels } from "../../equation/levels.ts";
import { choice, formula } from "../../file/key.ts";
import { PAIR_KEYS, pairVariables, readPair } from "../../forces/pair-potential.ts";
import { jacobiHeatmap } from "../../plot/momenta.ts";
import { evenly } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, xyChart, type Axis, type Figure } from "../../result/figure.ts";
import type { Report } from "../../result/report.ts";

type Distribution = { name: string; values: number[]; errors: number[] };

function distributions(state: ThreeBosonState): { momenta: number[]; curves: Distribution[] } {
  const momenta = evenly([0.1, 1], 36).map((t) => 7 * state.momentum * t * t);
  const curves = [
    { name: "boson", ...state.momentumDistribution(momenta) },
    { name: "pair", ...state.pairDistribution(momenta) },
  ];
  return { momenta, curves };
}

function distributionFigure(state: ThreeBosonState, title: string): Figure {
  const { momenta, curves } = distributions(state);
  const yAxis: Axis = { label: "probability per unit of momentum", scale: "log" };
  const series = curves.map(({ name, values, errors }) => ({ name, x: momenta, y: values, errors }));
  return xyChart(title, "momentum", yAxis, series);
}

function waveFigure({ waveFunction, momentum }: ThreeBosonState, title: string): Figure {
  const panels = [0, 1].map((cosine) =>
    jacobiHeatmap((places) => waveFunction(places).values, { cosine, end: 6 * momentum, name: "|Ψ|" }),
  );
  return { type: "panels", title, panels };
}

/** A report of the level, with what the vector equation adds. */
function withState(report: Report, state: ThreeBosonState): Report {
  const { kineticEnergy, kineticEnergyError } = state;
  return {
    ...report,
    json: { ...report.json, kineticEnergy, kineticEnergyError },
    remarks: [`Kinetic energy: ${vouchedDigits(kineticEnergy, kineticEnergyError)}.`, ...(report.remarks ?? [])],
    curves() {
      const { momenta, curves } = distributions(state);
      return {
        headings: ["momentum", ...curves.flatMap(({ name }) => [name, `${name} error`])],
        rows: momenta.map((k, j) => [k, ...curves.flatMap(({ values, errors }) => [values[j], errors[j]])]),
      };
    },
    figures: () => [
      offer("Momentum distributions", (title) => distributionFigure(state, title)),
      offer("Wave function", (title) => waveFigure(state, title)),
    ],
  };
}

const METHODS = ["idea", "side", "faddeev"] as const;
const RADIUS = { label: "hyperradius" };

function hyperradialFigures({ hyperradial, values, threshold }: BosonsResult): Figure[] {
  if (!hyperradial) return [];
  const { radii, potential, densities } = hyperradial;
  const [bottom, top] = [Math.min(...potential), values.at(-1)!];
  const ceiling = Math.min(top + 2 * (top - bottom), Math.max(threshold ?? Infinity, top) + (top - bottom) / 2);
  const energy: Axis = { label: "energy", range: [bottom - (ceiling - bottom) / 20, ceiling] };
  const well = xyChart("Levels in the lowest adiabatic curve", RADIUS, energy, [
    { name: "curve", x: radii, y: potential, style: "heavy" },
    ...values.map((value, k) => {
      const inside = radii.filter((_, j) => potential[j] <= value);
      return { name: `level ${k + 1}`, x: inside, y: inside.map(() => value) };
    }),
  ]);
  const densitySeries = densities.map((y, k) => ({ name: `level ${k + 1}`, x: radii, y }));
  const density = xyChart("Density along the hyperradius", RADIUS, "probability density", densitySeries);
  return [{ type: "panels", title: "Levels and their densities", panels: [well, density] }];
}

/** Identical bosons with a pair force. */
export const bosons = defineKind<"bosons", BosonsResult>({
  name: "bosons",
  keys: {
    count: formula("How many bosons."),
    ...PAIR_KEYS,
    method: choice(
      "A form of the integro-differential equation, or for three bosons the exact faddeev; default idea.",
      METHODS,
    ),
    levels: formula("How many of the lowest levels; default 1."),
  },
  about: {
    title: "Identical bosons",
    equation: String.raw`\Bigl(T + \tfrac12 A(A-1)\,V_0(r) - E\Bigr) G = -\bigl(V(r_{ij}) - V_0(r)\bigr)(1 + F)\, G`,
    method:
      "The integro-differential equation for the pair amplitude G, in potential harmonics and finite elements along the hyperradius. The errors come from raising the number of harmonics, the degree and the cut-off together. They do not cover the equation's own neglect of correlations among three or more bosons. The method faddeev instead solves ψ = G₀ V (1 + P) ψ in momentum vectors, which neglects nothing; its errors come from the last three grids.",
  },
  variables: pairVariables,
  solve(root, { accuracy }) {
    const pair = readPair(root);
    return solveBosons(
      { count: root.require("count", "4").whole(2), ...pair },
      { ...accuracy, method: root.optional("method")?.keyword(METHODS), levels: root.optional("levels")?.whole(1) },
    );
  },
  report(result) {
    const { values, method } = result;
    const report: Report = {
      ...reportLevels({ ...result, indices: values.map((_, k) => k + 1) }, { method }, [`Method: ${method}.`]),
      figures: () => hyperradialFigures(result),
    };
    return result.state ? withState(report, result.state) : report;
  },
});
