import { Argument, checkAccuracy, reportProgress } from "@kantor/base/public";
import { checkKinetic, checkPotential, unitNotes } from "../potential/check.ts";
import { scalesOf } from "./equation/mesh.ts";
import { sensitivity, solveT } from "./equation/solve.ts";
import { collocation } from "./methods/collocation.ts";
import { complexEnergy, continuation } from "./methods/continuation.ts";
import { complexKohn, hulthen, inverseKohn, kohn, variational } from "./methods/kohn.ts";
import { moments } from "./methods/moments.ts";
import { newtonT, schwingerT, stationary } from "./methods/stationary.ts";
import { refinePhase, THRESHOLD } from "./phase.ts";
import { MOST_SUBTRACTIONS, subtraction } from "./subtraction/iterate.ts";
import { MOST_L, type TwoBodyMethod, type TwoBodyOptions, type TwoBodyResult, type TwoBodySystem } from "./types.ts";
import { onMesh, type Method } from "./wave.ts";

/** K = V + V G₀ K with the principal value, as a linear system on the mesh. */
const lippmannSchwinger: Method = (wave, level) =>
  onMesh(wave, level, ({ green: { real }, matrix }) => {
    const last = real.length - 1;
    const half = solveT(matrix, { real }, [last]);
    const tangent = -wave.k * half.re[last];
    const error = (wave.noise * wave.k * sensitivity(matrix, { real }, half, 0, last)) / (1 + tangent ** 2);
    return { phase: Math.atan(tangent), error };
  });

interface Entry {
  readonly trial: Method;
  readonly needsLocal?: true;
  /** Its errors do not fall steadily. */
  readonly isErratic?: true;
}

const METHODS: Readonly<Record<TwoBodyMethod, Entry>> = {
  "lippmann-schwinger": { trial: lippmannSchwinger },
  continuation: { trial: continuation, isErratic: true },
  "complex-energy": { trial: complexEnergy },
  subtraction: { trial: subtraction },
  kohn: { trial: variational(kohn), needsLocal: true },
  "inverse-kohn": { trial: variational(inverseKohn), needsLocal: true },
  "complex-kohn": { trial: variational(complexKohn), needsLocal: true },
  hulthen: { trial: variational(hulthen), needsLocal: true },
  schwinger: { trial: stationary(schwingerT, 2), isErratic: true },
  newton: { trial: stationary(newtonT, 1), isErratic: true },
  moments: { trial: moments },
  collocation: { trial: collocation, isErratic: true },
};

/** The methods of `solveTwoBody`, the default first. */
export const TWO_BODY_METHODS = Object.freeze(Object.keys(METHODS)) as readonly TwoBodyMethod[];

function checkMethod(options: Argument): { method: TwoBodyMethod; subtractions?: number } {
  const method = options.optional("method")?.keyword(TWO_BODY_METHODS) ?? TWO_BODY_METHODS[0];
  const subtractions = options.optional("subtractions");
  if (method !== "subtraction") subtractions?.fail('subtractions goes with the method "subtraction". Leave it out.');
  return { method, subtractions: subtractions?.whole(1, MOST_SUBTRACTIONS) };
}

/** The phase shift of a short-range potential in one partial wave, by any of twelve methods, each with its own error. */
export function solveTwoBody(system: TwoBodySystem, options: TwoBodyOptions): TwoBodyResult {
  const [given, asked] = [new Argument(system).allow(["potential", "kinetic", "l"]), new Argument(options)];
  const accuracy = checkAccuracy(options, 1e-6, ["energy", "method", "subtractions"]);
  const { method, subtractions } = checkMethod(asked);
  const kinetic = checkKinetic(given);
  const l = given.optional("l")?.whole(0, MOST_L) ?? 0;
  const [givenEnergy, givenMethod] = [asked.at("energy"), asked.at("method")];
  const energy = givenEnergy.finite();
  if (energy < 0)
    givenEnergy.fail(
      `The energy is ${energy}, but a phase shift needs one of at least 0. For bound states use "problem: eigen" or solveBoundStates.`,
    );
  const potential = checkPotential(given.at("potential"));
  const { trial, needsLocal, isErratic } = METHODS[method];
  if (needsLocal && potential.kind !== "local")
    givenMethod.fail(
      `${method} needs a local potential. For a separable one use lippmann-schwinger, schwinger or newton.`,
    );
  reportProgress("choosing the discretisation");

  const notes = unitNotes(given);
  if (energy === 0 && l > 0) return { method, phaseShift: 0, error: 0, converged: true, unknowns: 0, notes, steps: [] };
  const scales = scalesOf([potential], kinetic);
  const length = energy === 0 ? potential.range : undefined;
  const k = length ? THRESHOLD / length : Math.sqrt(energy / kinetic);
  if (!(k * potential.range > 1e-30))
    givenEnergy.fail(`The energy ${energy} is too near the threshold. Use 0, which gives the scattering length.`);
  const target = Math.max(accuracy.tolerance, 1e-14) * (length ? THRESHOLD : 1);
  const wave = { ...scales, potential, kinetic, l, k, target, subtractions };
  const noise = (scales.noise + 1e-14) * (1 + (scales.depth * potential.range) ** 2);
  const caution = isErratic ? 1 : 0.5;
  const result = refinePhase({ ...accuracy, k, length, noise, caution, trial: (level) => trial(wave, level) });
  return { method, ...result, notes: [...notes, ...result.notes] };
}
