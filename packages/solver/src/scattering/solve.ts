import { Argument, InputError, LimitError, type InputPath } from "@kantor/base";
import { readTask } from "../problem/task.ts";
import type { Domain, Equation } from "../types.ts";
import { toResult } from "./amplitudes.ts";
import { solveLine } from "./batch.ts";
import { readLine, spanOf } from "./line.ts";
import { solveByReduction } from "./reduced/solve.ts";
import type { Energy, ScatteringOptions, ScatteringResult } from "./types.ts";

/** The most energies in one call. */
const MOST_ENERGIES = 100_000;

type Options = ScatteringOptions<Energy | readonly number[]>;

/** The energies, with NaN for the threshold. */
function readEnergies({ energy }: Options, pathOf: (index: number) => InputPath): number[] {
  if (energy === "threshold") return [NaN];
  const energies: unknown[] = Array.isArray(energy) ? energy : [energy];
  const FORMS = 'a finite number, a list of them, or "threshold" for the scattering length';
  if (energies.length === 0) throw new InputError(`The list of energies is empty. Give ${FORMS}.`, ["energy"]);
  if (energies.length > MOST_ENERGIES)
    throw new LimitError(`There are ${energies.length} energies; the limit is ${MOST_ENERGIES}.`, ["energy"]);
  return Array.from(energies, (value, index) => {
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw new InputError(`The energy is ${String(value)}, but it must be ${FORMS}.`, pathOf(index));
  });
}

/**
 * The S matrix of L u = E u on a line or a half-line, and the waves behind it. Thresholds and long-range tails are read
 * from the coefficients. A list of energies gives a list of results, at far less cost than one call for each.
 */
export function solveScattering(domain: Domain, equation: Equation, options: ScatteringOptions): ScatteringResult;
export function solveScattering(
  domain: Domain,
  equation: Equation,
  options: ScatteringOptions<readonly number[]>,
): ScatteringResult[];
export function solveScattering(
  domain: Domain,
  equation: Equation,
  options: Options,
): ScatteringResult | ScatteringResult[];
export function solveScattering(
  domain: Domain,
  equation: Equation,
  options: Options,
): ScatteringResult | ScatteringResult[] {
  const task = readTask("source", domain, equation, options, ["energy", "reduce", "linearSolver"]);
  const listed = Array.isArray(options.energy);
  const pathOf = (index: number): InputPath => (listed ? ["energy", index] : ["energy"]);
  const energies = readEnergies(options, pathOf);
  if (options.reduce !== undefined) new Argument(options.reduce, ["reduce"]).allow(["along", "channels"]);
  const reduction = options.reduce && { domain, equation, ...options.reduce };
  const results = reduction
    ? solveByReduction(task, reduction, energies, pathOf)
    : solveLine(readLine(task, spanOf(energies)), energies, pathOf).map((solved) => toResult(solved, solved.errors));
  return listed ? results : results[0];
}
