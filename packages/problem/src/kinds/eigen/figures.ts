import type { CurveTable, EigenResult, Equation } from "@kantor/solver";
import { adiabaticFigures } from "../../plot/curves.ts";
import { functionFigure, functionFigures } from "../../plot/functions.ts";
import { levelsFigure, spectrumFigure } from "../../plot/levels.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, type FigureOffer, type Panels } from "../../result/figure.ts";

const MOST_PANELS = 4;

/** A level's name with its value, in at most six digits and none that is not vouched for. */
const nameOf = ({ values, errors, indices }: EigenResult, k: number): string =>
  `u${indices[k]}, E = ${vouchedDigits(values[k], Math.max(errors[k], 1e-6 * Math.abs(values[k]))).replace(/^-/, "−")}`;

function channelPanels(title: string, result: EigenResult): Panels {
  const panels = result.states.slice(0, MOST_PANELS).map((state, k) => {
    const figure = functionFigure(nameOf(result, k), { "": state });
    return figure.type === "panels" ? figure.panels[0] : figure;
  });
  const { length } = result.states;
  return {
    type: "panels",
    title,
    note: length > MOST_PANELS ? `the first ${MOST_PANELS} of ${length}` : undefined,
    panels,
  };
}

export function eigenFigures(result: EigenResult & { curves?: () => CurveTable }, equation: Equation): FigureOffer[] {
  const { values, indices, states, threshold, curves } = result;
  const adiabatic = curves ? adiabaticFigures(curves, { energies: { name: "levels", values } }) : [];
  if (states.length === 0) return adiabatic;
  const spectrum = offer("Spectrum", (title) => spectrumFigure(title, result));
  const [{ mesh, channels }] = states;
  if (mesh.dimension > 1) {
    const named = Object.fromEntries(states.map((state, k) => [nameOf(result, k), state]));
    const [functions, grid] = functionFigures("Wave functions", named);
    return [...adiabatic, functions, ...(curves || !grid ? [] : [grid]), spectrum];
  }
  const levels = states.map((state, k) => ({ value: values[k], state, label: String(indices[k]) }));
  const named = Object.fromEntries(states.map((state, k) => [`u${indices[k]}`, state]));
  return [
    offer("Levels", (title) => levelsFigure(title, levels, equation, { threshold })),
    offer("Wave functions", (title) => (channels > 1 ? channelPanels(title, result) : functionFigure(title, named))),
    spectrum,
  ];
}
