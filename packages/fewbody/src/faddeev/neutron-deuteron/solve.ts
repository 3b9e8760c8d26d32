import { Argument, checkAccuracy, range } from "@kantor/base/public";
import { complex, convergeSequence, type Complex } from "@kantor/numerics/public";
import { boundedList, readSolving } from "../../options.ts";
import { reducePhase } from "../../result.ts";
import { checkModel } from "./model.ts";
import { sizeOf, solvePass, type Amplitudes } from "./pass.ts";
import { plan } from "./plan.ts";
import type { NeutronDeuteronOptions, NeutronDeuteronResult, NeutronDeuteronSystem } from "./types.ts";

const LEVELS = 9;
const MOST_ANGLES = 1000;

const numbersOf = ({ element, breakup }: Amplitudes): Complex[] => [element, ...breakup.flat()];

/** S-wave scattering and breakup of a deuteron by a neutron, from the Faddeev equations in configuration space. */
export function solveNeutronDeuteron(
  system: NeutronDeuteronSystem,
  options: NeutronDeuteronOptions,
): NeutronDeuteronResult {
  const accuracy = checkAccuracy(options, 1e-4, ["energy", "angles", "linearSolver"]);
  const given = new Argument(options);
  const solving = readSolving(options, accuracy);
  const asked = given.optional("angles") && boundedList(given.at("angles"), 0, MOST_ANGLES, "angles in degrees");
  const angles = asked?.map((angle) => angle.number(0, 90)) ?? range(19).map((j) => 5 * j);
  const model = checkModel(system, given.at("energy").positive());
  const { deuteron, energy, kinetic, levels } = model;
  const isElastic = energy <= 0 && levels.slice(1).every((level) => level >= energy);

  // The error of a cut-off turns in the complex plane, so each number's error is the length of those of its parts.
  // The parts are measured from the first pass, which leaves their share of the tolerance to the floor alone.
  let first: Complex[] | undefined;
  const { best, errors, ...verdict } = convergeSequence({
    ...accuracy,
    floor(index) {
      const size = complex.modulus(first![index >> 1]);
      return 0.7 * (index < 2 ? Math.min(1, 2 * size) : Math.max(1, size));
    },
    patience: 2,
    step(level) {
      if (level >= LEVELS) return undefined;
      const cells = plan(model, accuracy.tolerance, level);
      return {
        ...sizeOf(model, cells),
        solve() {
          const pass = solvePass(model, cells, angles, Math.max(1e-13, 1e-4 * accuracy.tolerance), solving);
          const numbers = numbersOf(pass);
          first ??= numbers;
          const values = numbers.flatMap((number, j) => complex.minus(number, first![j]));
          const size = complex.modulus(pass.element);
          const flux = isElastic ? Math.abs(size - 1) : Math.max(0, size - 1);
          return { ...pass, values, errors: values.map((_, j) => 100 * pass.residual + (j < 2 ? flux : 0)) };
        },
      };
    },
  });
  const errorOf = (j: number): number => Math.hypot(errors[2 * j], errors[2 * j + 1]);
  const size = complex.modulus(best.element);
  const error = errorOf(0);
  return {
    ...verdict,
    phaseShift: reducePhase(complex.argument(best.element) / 2),
    error: error < size ? Math.asin(error / size) / 2 : Math.PI / 2,
    inelasticity: isElastic ? 1 : Math.min(1, size),
    inelasticityError: isElastic ? 0 : error,
    angles: energy > 0 ? angles : [],
    breakup: best.breakup,
    breakupErrors: best.breakup.map((_, i) => angles.map((_, j) => errorOf(1 + i * angles.length + j))),
    deuteronEnergy: kinetic * deuteron,
    threshold: -1.5 * kinetic * deuteron,
    elasticWave: best.elasticWave,
    notes: [...model.notes],
  };
}
