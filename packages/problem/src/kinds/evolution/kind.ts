import { solveEvolution, type EvolutionResult, type Measures } from "@kantor/solver";
import { coefficient, SETUP_KEYS } from "../../equation/keys.ts";
import { either, formula, group, list, named, text } from "../../file/key.ts";
import { defineKind } from "../../registry/kind.ts";
import { omit } from "../../result/outcome.ts";
import { quantityRow, type Report } from "../../result/report.ts";
import { evolutionFigures, numbered } from "./figures.ts";
import { readEvolution, withDrives } from "./read.ts";

/** The measures that say something, by name. An observable keeps its own name unless one of the others has it. */
function listed<T>(measures: Measures<T>, absorbs: boolean): [string, T][] {
  const { norm, survival, energy, absorbed, channelPopulations, populations, observed } = measures;
  const own: [string, T][] = [
    ...Object.entries({ norm, survival, energy, ...(absorbs && { absorbed }) }),
    ...numbered("channel", channelPopulations.length > 1 ? channelPopulations : []),
    ...numbered("level", populations),
  ];
  const taken = ["t", ...own.map(([name]) => name)];
  const nameOf = (name: string): string => (taken.includes(name) ? `observed.${name}` : name);
  return [...own, ...Object.entries(observed).map(([name, entry]): [string, T] => [nameOf(name), entry])];
}

const errorsOf = (result: EvolutionResult): Measures<number> => ({
  norm: result.normError,
  survival: result.survivalError,
  energy: result.energyError,
  absorbed: result.absorbedError,
  channelPopulations: result.channelPopulationErrors,
  populations: result.populationErrors,
  observed: result.observedErrors,
});

function report(result: EvolutionResult): Report {
  const { state, snapshots, history, order, timeSteps, dipoleGauge } = result;
  const absorbs = result.absorbedError > 0;
  const errors = listed(errorsOf(result), absorbs);
  return {
    json: { ...omit(result, ["state", "snapshots", "history"]), history: { ...history, states: undefined } },
    preface: [`At t = ${history.time.at(-1)}:`],
    headings: ["measure", "value"],
    rows: listed(result, absorbs).map(([name, value], k) => quantityRow(name, value, errors[k][1])),
    remarks: [
      `The last run took ${timeSteps} steps of order ${order}${dipoleGauge ? ", in the gauge form for a dipole field" : ""}.`,
    ],
    functions: () => ({
      ...Object.fromEntries(snapshots.map((shot) => [`u(t=${Number(shot.time.toPrecision(12))})`, shot.state])),
      u: state,
    }),
    curves() {
      const columns = listed(history, absorbs);
      return {
        headings: ["t", ...columns.map(([name]) => name)],
        rows: history.time.map((time, k) => [time, ...columns.map(([, column]) => column[k])]),
      };
    },
    figures: () => evolutionFigures(result),
  };
}

/** i du/dt = L u. */
export const evolution = defineKind<"evolution", EvolutionResult>({
  name: "evolution",
  keys: {
    ...SETUP_KEYS,
    initial: either(
      "The state at the start time.",
      coefficient("A formula, which may be complex; with channels a list, or a formula in i."),
      group(undefined, { level: formula("A level of L at the start time, from 1.") }),
    ),
    time: list("The first and the last time.", formula(), 2),
    observe: named("Each formula f gives <u|f|u>.", coefficient("It may use t; with channels it may be a matrix.")),
    populations: formula("How many of the lowest levels of L at the start time have their populations reported."),
    order: formula("The order of the time steps: 2, 4 or 6; default 6."),
    step: formula("The time step; by default the tolerance chooses it."),
    samples: formula("The number of evenly spaced times in the history; default 51 on a line, 21 in a plane, else 11."),
    snapshots: either("Times at which the state is kept: a list, or a count of evenly spaced ones.", formula(), list()),
    switches: list("Times at which a coefficient jumps or peaks, beside those that its formula shows."),
    absorb: group("A loss W, which makes the operator L - i W.", {
      width: formula("The width of the absorbing layers."),
      strength: formula("W at the side itself."),
      sides: either("The sides that have a layer; by default all.", text(), list(undefined, text())),
      potential: coefficient("W itself, in place of layers."),
    }),
  },
  about: {
    title: "Time evolution",
    equation: String.raw`i \, \frac{\partial u}{\partial t} = L u`,
    method:
      "High-order finite elements, and Magnus steps whose exponentials are products of unitary Padé factors. Each error is the largest change over the history from a coarser mesh, plus that from longer steps, and includes the cut-offs and round-off.",
  },
  variables: () => ({ hasTime: true }),
  solve(root, { setup }) {
    const { domain, equation, options } = setup();
    return solveEvolution(domain, withDrives(equation), { ...options, ...readEvolution(root, equation) });
  },
  report,
});
