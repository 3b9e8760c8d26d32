import type { ThreeBosonState } from "@kantor/fewbody";
import { jacobiHeatmap } from "../../plot/momenta.ts";
import { evenly } from "../../plot/paths.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, xyChart, type Axis, type Figure } from "../../result/figure.ts";
import type { Report } from "../../result/report.ts";

function distributions(state: ThreeBosonState): {
  momenta: number[];
  curves: { name: string; values: number[]; errors: number[] }[];
} {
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
export function withState(report: Report, state: ThreeBosonState): Report {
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
