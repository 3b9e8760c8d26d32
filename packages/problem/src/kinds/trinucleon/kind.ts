import { solveTrinucleon, type ThreeNucleonTerm, type TrinucleonResult, type TrinucleonState } from "@kantor/fewbody";
import type { CurveTable } from "@kantor/solver";
import { choice, formula, group, list } from "../../file/key.ts";
import type { FileValue } from "../../file/value.ts";
import { FORCE_KEY, forceVariables, readNucleonForce } from "../../forces/nucleon-force.ts";
import { jacobiHeatmap } from "../../plot/momenta.ts";
import { evenly } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer, xyChart, type Chart, type Figure } from "../../result/figure.ts";
import { quantityRow, quantityTable } from "../../result/report.ts";

const NUCLEI = ["triton", "helion", "both"] as const;
const ISOSPINS = ["t = 0, T = 1/2", "t = 1, T = 1/2", "t = 1, T = 3/2"];
/** The line along which the scalar functions are shown. */
const [SHOWN_Q, SHOWN_X] = [0.5, 0.5];

const readThreeBody = (field: FileValue): ThreeNucleonTerm[] =>
  field.list("a list of terms, as in [{ strength: -5, range: 3 }]").map((term) => ({
    strength: term.allow(["strength", "range"]).require("strength", "-5").number(),
    range: term.require("range", "3").number(),
  }));

function scalarLine({ scalarFunctions }: TrinucleonState): { momenta: number[]; values: number[][][] } {
  const momenta = evenly([0, 3], 121);
  return { momenta, values: scalarFunctions(momenta.map((p) => [p, SHOWN_Q, SHOWN_X])) };
}

function scalarFigure(state: TrinucleonState, title: string): Figure {
  const { momenta, values } = scalarLine(state);
  const panels = [0, 1].map((isospin): Chart => {
    const series = values[0][0].map((_, i) => ({
      name: `φ${"₁₂₃₄₅₆₇₈"[i]}`,
      x: momenta,
      y: momenta.map((p, j) => p * values[j][isospin][i]),
    }));
    return xyChart(ISOSPINS[isospin], "p (1/fm)", "p φ (fm²)", series);
  });
  return { type: "panels", title, note: `At q = ${SHOWN_Q}/fm and x = ${SHOWN_X}.`, panels };
}

const densityFigure = ({ density }: TrinucleonState, title: string): Figure => ({
  type: "panels",
  title,
  panels: [0, 1].map((cosine) => jacobiHeatmap(density, { cosine, end: 3, name: "|Ψ|² (fm⁶)", unit: " (1/fm)" })),
});

function scalarTable(states: readonly TrinucleonState[]): CurveTable {
  const lines = states.map(scalarLine);
  const names = states.flatMap(({ nucleus }) =>
    ["0 1/2", "1 1/2", "1 3/2"].flatMap((isospin) =>
      [1, 2, 3, 4, 5, 6, 7, 8].map((i) => `${nucleus} ${isospin} phi${i}`),
    ),
  );
  return {
    headings: ["p", ...names],
    rows: lines[0].momenta.map((p, j) => [p, ...lines.flatMap(({ values }) => values[j].flat())]),
  };
}

/** ³H and ³He, in operator form. */
export const trinucleon = defineKind<"trinucleon", TrinucleonResult>({
  name: "trinucleon",
  keys: {
    force: FORCE_KEY,
    nucleus: choice("Default both, which also gives the β-decay matrix elements.", NUCLEI),
    kinetic: formula("The nucleon's ħ²/m in MeV fm²; default 41.47."),
    screening: formula("The radius in fm at which the Coulomb force begins to fade; default 10, and 0 leaves it out."),
    threeBody: list(
      "Terms strength exp(-(r12² + r13² + r23²) / range²) of a three-body force.",
      group(undefined, { strength: formula("In MeV."), range: formula("In fm.") }),
    ),
  },
  about: {
    title: "Three nucleons",
    equation: String.raw`\psi = G_0(E) \bigl(V + \tfrac13 V_3\bigr) (1 + P)\, \psi, \qquad \psi = \sum_{i=1}^{8} \phi_i(p, q, x)\, O_i \chi`,
    method:
      "The Faddeev equation for 24 scalar functions of two momenta and their cosine, without partial waves. Arnoldi's method finds the kernel's rightmost eigenvalue, and the energy is moved until that is 1. The errors come from the last three grids.",
  },
  variables: forceVariables,
  solve(root, { accuracy }) {
    const force = readNucleonForce(root);
    const [kinetic, screening] = ["kinetic", "screening"].map((key) => root.optional(key)?.number());
    const threeBody = root.optional("threeBody");
    return solveTrinucleon(
      { force, kinetic, screening, threeBody: threeBody && readThreeBody(threeBody) },
      { nucleus: root.optional("nucleus")?.keyword(NUCLEI), ...accuracy },
    );
  },
  report({ values, errors, states, betaDecay }) {
    if (states.length === 0)
      return { json: { values, errors }, ...quantityTable([]), remarks: ["No levels were found."] };
    return {
      json: {
        nuclei: states.map(({ nucleus }) => nucleus),
        values,
        errors,
        kineticEnergies: states.map(({ kineticEnergy }) => kineticEnergy),
        kineticEnergyErrors: states.map(({ kineticEnergyError }) => kineticEnergyError),
        thresholds: states.map(({ threshold }) => threshold),
        thresholdErrors: states.map(({ thresholdError }) => thresholdError),
        ...betaDecay,
      },
      ...quantityTable([
        ...states.map(({ nucleus }, k) => quantityRow(`${nucleus} energy (MeV)`, values[k], errors[k])),
        ...states.map((own) =>
          quantityRow(`${own.nucleus} kinetic energy (MeV)`, own.kineticEnergy, own.kineticEnergyError),
        ),
        ...(betaDecay
          ? [
              quantityRow("Fermi matrix element", betaDecay.fermi, betaDecay.fermiError),
              quantityRow("Gamow-Teller matrix element", betaDecay.gamowTeller, betaDecay.gamowTellerError),
            ]
          : []),
      ]),
      curves: () => scalarTable(states),
      figures: () =>
        states.flatMap((state) => [
          offer(`Scalar functions of the ${state.nucleus}`, (title) => scalarFigure(state, title)),
          offer(`Momentum density of the ${state.nucleus}`, (title) => densityFigure(state, title)),
        ]),
    };
  },
});
