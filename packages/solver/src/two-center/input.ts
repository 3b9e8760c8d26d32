import { Argument, InputError, LimitError, readAccuracy, wholeNumber, type InputPath } from "@kantor/base";
import { checkSolver, type Eigensolver } from "@kantor/linalg";
import type { TwoCenterOptions, TwoCenterSystem } from "./types.ts";

const MOST_N = 200;
/** Of the distance times the larger charge, which is all that the equations depend on beside the charges' ratio. */
const [LEAST_SIZE, MOST_SIZE] = [1e-8, 1e6];

/** A checked copy of the system, which may also hold the key `own`. */
export function readSystem(system: TwoCenterSystem, own: string): TwoCenterSystem {
  const given = new Argument(system).allow(["charges", own, "state"]);
  const { charges, state } = system;
  if (!Array.isArray(charges) || charges.length !== 2 || ![...charges].every(Number.isFinite))
    given.at("charges").fail(`The charges are [${String(charges)}], but they must be two numbers, such as [1, 1].`);
  if (charges.some((Z) => Z !== 0 && !(Math.abs(Z) >= 1e-20 && Math.abs(Z) <= 1e20)))
    throw new LimitError("A charge must be 0, or from 1e-20 to 1e20 in size. Use atomic units.", ["charges"]);
  given.at("state").allow(["N", "l", "m"]);
  const N = wholeNumber(state.N, "N", 1, MOST_N, ["state", "N"]);
  const l = wholeNumber(state.l, `With N = ${N}, l`, 0, N - 1, ["state", "l"]);
  const m = wholeNumber(state.m, `With l = ${l}, m`, -l, l, ["state", "m"]);
  return { charges: [charges[0], charges[1]], state: { N, l, m } };
}

export function checkDistance({ charges }: TwoCenterSystem, R: number, path: InputPath): void {
  if (!(Number.isFinite(R) && R > 0))
    throw new InputError(`The distance is ${String(R)}, but it must be a positive number.`, path);
  const size = R * Math.max(...charges.map(Math.abs));
  if (size === 0 || (size >= LEAST_SIZE && size <= MOST_SIZE)) return;
  const limit = size < LEAST_SIZE ? "the united atom" : "the separate atoms";
  throw new LimitError(
    `The distance times the larger charge is ${size}, but it must be from ${LEAST_SIZE} to ${MOST_SIZE}. ` +
      `Check that both are in atomic units, or use the levels of ${limit}.`,
    path,
  );
}

export function readOptions(options: TwoCenterOptions): { tolerance: number; eigensolver?: Eigensolver } {
  checkSolver(new Argument(options).allow(["tolerance", "memory", "eigensolver"]).at("eigensolver"), "solve");
  return { tolerance: readAccuracy(options, 1e-10).tolerance, eigensolver: options.eigensolver };
}
