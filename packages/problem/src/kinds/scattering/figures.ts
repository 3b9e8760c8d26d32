import { largest } from "@kantor/base";
import type { CurveTable, Equation, ScatteringResult } from "@kantor/solver";
import { adiabaticFigures } from "../../plot/curves.ts";
import { functionFigure } from "../../plot/functions.ts";
import { diagonalOf, levelsFigure } from "../../plot/levels.ts";
import { breakAtWraps, extent, type Interval } from "../../plot/paths.ts";
import { placesOnLine } from "../../plot/sample.ts";
import { offer, xyChart, type Axis, type Chart, type FigureOffer, type Series } from "../../result/figure.ts";

const [MOST_CURVES, MOST_WAVELENGTHS] = [8, 20];

/** Names that stay the same when further channels open. */
function exitsOf({ openChannels }: ScatteringResult, hasTwoEnds: boolean): string[] {
  return openChannels.map(({ end }, a) => {
    const number = openChannels.slice(0, a + 1).filter((channel) => channel.end === end).length;
    return hasTwoEnds ? `channel ${number} at the ${end} end` : `channel ${number}`;
  });
}

export type NamedValue = [name: string, value: number, error: number];

type Reader = (row: ScatteringResult) => NamedValue[];

function againstEnergy(title: string, label: string, rows: readonly ScatteringResult[], read: Reader): Chart {
  const sorted = rows.toSorted((a, b) => a.energy - b.energy);
  const readings = sorted.map(read);
  const names = [...new Set(readings.flat().map(([name]) => name))];
  const x = sorted.map(({ energy }) => energy);
  const series = names.slice(0, MOST_CURVES).map((name): Series => {
    const own = readings.map((row) => row.find((reading) => reading[0] === name) ?? ([name, NaN, 0] as const));
    return { name, style: "joined", x, y: own.map(([, value]) => value), errors: own.map(([, , error]) => error) };
  });
  const { min, max } = sorted[0].thresholds;
  const values = series.flatMap(({ y }) => y.filter(Number.isFinite));
  const isPhase = label.includes("phase");
  const isLog =
    !isPhase && values.filter((value) => value > 0 && value < 1e-3 * largest(values)).length > values.length / 3;
  const inDoubt = (values: readonly number[]): number[] => values.filter((_, k) => !sorted[k].converged);
  const chart = xyChart(title, "energy", { label, scale: isLog ? "log" : "linear" }, [
    ...(isPhase ? series.map(breakAtWraps) : series),
    { name: "threshold", style: "rules", x: [...min, ...max].filter((E) => E > x[0] && E < x.at(-1)!), y: [] },
    {
      name: "not converged",
      style: "crosses",
      x: series.flatMap(() => inDoubt(x)),
      y: series.flatMap(({ y }) => inDoubt(y)),
    },
  ]);
  const note = names.length > MOST_CURVES ? `the first ${MOST_CURVES} of ${names.length} channels` : undefined;
  return { ...chart, note };
}

/** The stretch in which the potential matters, and some waves beyond it at each open end. */
function windowFor({ waves: [wave], openChannels, energy }: ScatteringResult, equation: Equation): Interval {
  const whole = extent(wave.mesh.coordinates);
  if (openChannels.length === 0 || !(openChannels[0].waveNumber > 0)) return whole;
  const [{ threshold, waveNumber }] = openChannels;
  const x = placesOnLine(wave, whole);
  const potentials = diagonalOf(equation.potential, x);
  const differs = (k: number, end: number): boolean =>
    potentials.some((V) => !(Math.abs(V[k] - V.at(end)!) < 0.03 * (energy - threshold)));
  const [isOpenBelow, isOpenAbove] = ["min", "max"].map((side) => openChannels.some(({ end }) => end === side));
  const from = (isOpenBelow ? x.find((_, k) => differs(k, 0)) : undefined) ?? whole[0];
  const to = (isOpenAbove ? x.findLast((_, k) => differs(k, -1)) : undefined) ?? whole[1];
  const wavelength = (2 * Math.PI) / waveNumber;
  const margin = Math.max(Math.abs(to - from) / 4, Math.min(1.5 * wavelength, 5 * Math.abs(to - from) || Infinity));
  const end = isOpenBelow ? to + margin : Math.min(to + margin, from + MOST_WAVELENGTHS * wavelength);
  return extent([isOpenBelow ? from - margin : whole[0], isOpenAbove ? end : whole[1]]);
}

function waveFigures(result: ScatteringResult, equation: Equation): FigureOffer[] {
  const [state] = result.waves;
  if (!state) return [];
  if (state.mesh.dimension > 1) return [offer("Wave function", (title) => functionFigure(title, { u1: state }))];
  const options = (): { window: Interval } => ({ window: windowFor(result, equation) });
  return [
    offer("Wave over the potential", (title) =>
      levelsFigure(title, [{ value: result.energy, state }], equation, { ...options(), name: "energy", barrier: true }),
    ),
    offer("Wave function", (title) => functionFigure(title, { u1: state }, { window: [options().window] })),
  ];
}

export function scatteringFigures(
  rows: readonly ScatteringResult[],
  equation: Equation,
  curves?: () => CurveTable,
): FigureOffer[] {
  const ends = new Set(rows.flatMap(({ openChannels }) => openChannels.map(({ end }) => end)));
  const has = (key: "transmission" | "phaseShifts"): boolean => rows.some((row) => row[key] !== undefined);
  const energies = { name: "energy", values: rows.length === 1 ? [rows[0].energy] : [] };
  const adiabatic = curves ? adiabaticFigures(curves, { energies }) : [];
  const probabilities = (row: ScatteringResult): NamedValue[] =>
    exitsOf(row, ends.size > 1).map((name, a) => [
      name,
      row.probabilities[a][0],
      2 * Math.hypot(...row.S[a][0]) * row.errors[a * row.S.length],
    ]);
  const label = "probability to leave, from channel 1";
  if (rows.length === 1) {
    const exits = rows[0].S.length > 1 ? probabilities(rows[0]) : [];
    const [x, y, errors] = [exits.map((_, a) => a + 1), exits.map((exit) => exit[1]), exits.map((exit) => exit[2])];
    const series: Series[] = [{ name: "", style: "points", x, y, errors }];
    const chart = offer("Probabilities", (title) => {
      const xAxis: Axis = { label: "open channel", range: [0.5, x.length + 0.5], whole: true };
      return xyChart(title, xAxis, { label, range: [-0.04, 1.04] }, series);
    });
    return [...adiabatic, ...waveFigures(rows[0], equation), ...(exits.length > 0 ? [chart] : [])];
  }
  const curve = (title: string, name: string, read: Reader): FigureOffer =>
    offer(title, () => againstEnergy(title, name, rows, read));
  const transmission = curve("Transmission", "transmission", ({ transmission = NaN, transmissionError = 0 }) => [
    ["", transmission, transmissionError],
  ]);
  const phases = curve("Phase shifts", "phase shift (rad)", ({ phaseShifts = [], phaseShiftErrors }) =>
    phaseShifts.map((phase, c) => [`phase shift ${c + 1}`, phase, phaseShiftErrors![c]]),
  );
  const isElastic = rows.every(({ S, unitarityDefect }) => S.length === 1 && unitarityDefect < 1e-4);
  return [
    ...(has("transmission") ? [transmission] : []),
    ...(has("phaseShifts") && ends.size === 1 ? [phases] : []),
    ...(isElastic ? [] : [curve("Probabilities", label, probabilities)]),
    ...adiabatic,
  ];
}
