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
import { defineKind } from "../../registry/kind.ts";
import { resonanceFigures } from "./figures.ts";

/** A number, a formula with I, or [real, imaginary]. */
function readEnergy(field: FileValue): ResonanceOptions["near"] {
  if (field.isList) {
    const [real, imaginary] = field.numbers("a number or [real, imaginary]", 2);
    return [real, imaginary];
  }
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
      rows: values.map((value, k) => ({
        labels: [k + 1],
        parts: [...value, widths[k]],
        error: errors[k],
        errors: [errors[k], errors[k], 2 * errors[k]],
      })),
      remarks: values.length === 0 ? ["No resonances were found."] : [],
      functions: states.length === 0 ? undefined : () => Object.fromEntries(named),
      figures: () => resonanceFigures(result, result.equation),
    };
  },
});
