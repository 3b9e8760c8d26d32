import { isConstant } from "@kantor/formula";
import {
  solveResonance,
  type Equation,
  type Ranges,
  type ResonanceOptions,
  type ResonanceResult,
} from "@kantor/solver";
import type { Field } from "../file/field.ts";
import type { Names } from "../file/names.ts";
import { resonanceFigures } from "../plot/kinds/resonance.ts";
import { either, formula, group, list } from "../schema/key.ts";
import { SETUP_KEYS } from "../schema/setup.ts";
import type { Kind } from "./kind.ts";
import { readSetup } from "./setup.ts";

/** A number, a formula with I, or [real, imaginary]. */
function readEnergy(field: Field, names: Names): ResonanceOptions["near"] {
  if (field.isList) {
    const [real, imaginary] = field.list("a number or [real, imaginary]", 2).map((part) => names.number(part));
    return [real, imaginary];
  }
  field.text("a number or [real, imaginary]");
  const [real, imaginary] = names.formula(field).value;
  return isConstant(real) && isConstant(imaginary) && imaginary.value !== 0
    ? [real.value, imaginary.value]
    : names.number(field);
}

function readSearch(root: Field, names: Names): ResonanceOptions {
  const EXAMPLE = "{ near: 3.4, count: 1 }";
  const levels = root.require("levels", EXAMPLE);
  if (!levels.isMap) levels.expected(`an energy to look near and a count, as in ${EXAMPLE}`);
  levels.allow(["near", "count"], new Map([["below", `Resonances are sought near an energy, as in ${EXAMPLE}.`]]));
  const [count, angle] = [levels.get("count"), root.get("angle")];
  return {
    near: readEnergy(levels.require("near", "3.4"), names),
    count: count && names.whole(count, 1),
    angle: angle && names.number(angle),
  };
}

/** L u = E u with outgoing waves. */
export const resonance: Kind<ResonanceResult & { readonly equation: Equation }> = {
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
  places: { count: ["levels", "count"], near: ["levels", "near"] },
  solve(root, given) {
    const { domain, equation, options, own } = readSetup(root, given, (names) => readSearch(root, names));
    return { ...solveResonance(domain as Ranges, equation, { ...options, ...own }), equation };
  },
  report(result) {
    const { values, widths, errors, thresholds, angle, states } = result;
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
      functions:
        states.length === 0
          ? undefined
          : () =>
              Object.fromEntries(
                states.flatMap((state, k) => (state.mesh === states[0].mesh ? [[`u${k + 1}`, state]] : [])),
              ),
      figures: () => resonanceFigures(result, result.equation),
    };
  },
};
