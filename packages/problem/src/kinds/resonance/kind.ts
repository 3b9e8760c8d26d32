import { isConstant } from "@kantor/formula";
import {
  solveResonance,
  type Equation,
  type Ranges,
  type ResonanceOptions,
  type ResonanceResult,
} from "@kantor/solver";
import { SETUP_KEYS } from "../../equation/keys.ts";
import { LEVEL_PLACES } from "../../equation/levels.ts";
import { either, formula, group, list } from "../../file/key.ts";
import type { FileValue } from "../../file/value.ts";
import { diagonalOf, levelsFigure } from "../../plot/levels.ts";
import { evenly, extent, type Interval } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { offer, xyChart, type Chart, type FigureOffer } from "../../result/figure.ts";
import { rowOf } from "../../result/report.ts";

function planeFigure(title: string, { values, errors, thresholds }: ResonanceResult): Chart {
  const [x, y] = [0, 1].map((part) => values.map((value) => value[part]));
  const [low, high] = extent(x);
  const [deepest] = extent(y);
  const margin = Math.max((high - low) / 5, -deepest / 2) || Math.abs(high) / 10 || 1;
  const shown = [low - margin, high + margin] as const;
  const depths = [1.15 * deepest, -0.1 * deepest] as const;
  const chart = xyChart(title, { label: "Re E", range: shown }, { label: "Im E = −Γ/2", range: depths }, [
    { name: "", style: "faint", x: shown, y: [0, 0] },
    { name: "", style: "points", x, y, errors },
    { name: "threshold", style: "rules", x: thresholds.filter((E) => E > shown[0] && E < shown[1]), y: [] },
  ]);
  return { ...chart, labels: values.map((_, k) => ({ x: x[k], y: y[k], text: String(k + 1) })) };
}

function resonanceFigures(result: ResonanceResult, equation: Equation): FigureOffer[] {
  const { values, states, unscaled } = result;
  if (values.length === 0) return [];
  // A state is the resonance's own wave only where the coordinate is real.
  const stretches = states.flatMap((state, k) => [unscaled[k], extent(state.mesh.coordinates)]);
  const window: Interval = [Math.max(...stretches.map(([from]) => from)), Math.min(...stretches.map(([, to]) => to))];
  const levels = states.map((state, k) => ({ value: values[k][0], state, label: String(k + 1) }));
  const waves = offer("Waves over the potential", (title) => ({
    ...levelsFigure(title, levels, equation, { window, name: "Re E", barrier: true }),
    note: "as far as the path is real",
  }));
  // For a broad resonance that stretch may be too short to show anything of the potential.
  const isTelling =
    levels.length > 0 &&
    window[0] < window[1] &&
    diagonalOf(equation.potential, evenly(window, 50))
      .map(extent)
      .some(([low, high]) => values.some(([, imaginary]) => high - low > -imaginary));
  return [offer("Resonances", (title) => planeFigure(title, result)), ...(isTelling ? [waves] : [])];
}

/** A number, a formula with I, or [real, imaginary]. */
function readEnergy(field: FileValue): ResonanceOptions["near"] {
  if (field.isList) return field.numbers("a number or [real, imaginary]", 2) as [number, number];
  field.text("a number or [real, imaginary]");
  const [real, imaginary] = field.names.formula(field).value;
  return isConstant(real) && isConstant(imaginary) && imaginary.value !== 0
    ? [real.value, imaginary.value]
    : field.number();
}

function readSearch(root: FileValue): ResonanceOptions {
  const EXAMPLE = "{ near: 3.4, count: 1 }";
  const levels = root.require("levels", EXAMPLE);
  if (!levels.isMap) levels.expected(`an energy to look near and a count, as in ${EXAMPLE}`);
  levels.allow(["near", "count"], (key) =>
    key === "below" ? `Resonances are sought near an energy, as in ${EXAMPLE}.` : undefined,
  );
  return {
    near: readEnergy(levels.require("near", "3.4")),
    count: levels.optional("count")?.whole(1),
    angle: root.optional("angle")?.number(),
  };
}

/** L u = E u with outgoing waves. */
export const resonance = defineKind<"resonance", ResonanceResult & { readonly equation: Equation }>({
  name: "resonance",
  keys: {
    domain: SETUP_KEYS.domain,
    equation: SETUP_KEYS.equation,
    boundary: SETUP_KEYS.boundary,
    levels: group("Which resonances to find.", {
      near: either(
        "The energy to look near: a number, or [real, imaginary].",
        formula(),
        list(undefined, formula(), 2),
      ),
      count: formula("How many; default 1."),
    }),
    angle: formula("The angle of the complex path, in radians."),
  },
  about: {
    title: "Resonances",
    equation: String.raw`L u = \left(E - \tfrac{i}{2}\Gamma\right) u, \qquad u \to u^{\mathrm{out}}`,
    method:
      "High-order finite elements on a path that turns into the complex plane at each infinite end. The errors compare two discretisations.",
  },
  places: LEVEL_PLACES,
  solve(root, { setup }) {
    const { domain, equation, options } = setup();
    return { ...solveResonance(domain as Ranges, equation, { ...options, ...readSearch(root) }), equation };
  },
  report(result) {
    const { values, widths, errors, thresholds, angle, states } = result;
    const named = states.flatMap((state, k) => (state.mesh === states[0].mesh ? [[`u${k + 1}`, state]] : []));
    return {
      json: { values, widths, errors, thresholds, angle },
      headings: ["resonance", "real", "imaginary", "width"],
      rows: values.map((value, k) => rowOf([k + 1], [...value, widths[k]], [errors[k], errors[k], 2 * errors[k]])),
      remarks: values.length === 0 ? ["No resonances were found."] : [],
      functions: states.length === 0 ? undefined : () => Object.fromEntries(named),
      figures: () => resonanceFigures(result, result.equation),
    };
  },
});
