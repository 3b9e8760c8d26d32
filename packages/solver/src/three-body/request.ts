import { Argument, brief, InputError, readAccuracy, wholeNumber } from "@kantor/base";
import { checkSolver } from "@kantor/linalg";
import { readWindow } from "../problem/eigen.ts";
import type { Window } from "../solve/eigen.ts";
import type { Resources } from "../solve/size.ts";
import type { Particles } from "./system.ts";
import type { ThreeBodyOptions } from "./types.ts";

export const MOST_LEVELS = 200;
export const MOST_CHANNELS = 120;
const KEYS = ["count", "below", "near", "method", "channels", "tolerance", "memory", "eigensolver"];

/** A checked system with checked options. */
export interface ThreeBodyRequest extends Resources {
  readonly particles: Particles;
  readonly window: Window;
  readonly tolerance: number;
  readonly channels?: number;
}

function readLevels(options: ThreeBodyOptions, { threshold, endless }: Particles): Window {
  const window = readWindow(options.below === undefined ? { ...options, count: options.count ?? 1 } : options);
  wholeNumber(window.count ?? 1, "The number of levels", 1, MOST_LEVELS, ["count"]);
  const name = window.below === undefined ? "near" : "below";
  if (!(endless && window[name]! >= threshold)) return window;
  const cause = `Infinitely many levels crowd under the threshold at ${brief(threshold)}`;
  const mend = "Give a lower value, or only a count.";
  throw new InputError(`${cause}, so "${name}" cannot be ${window[name]}. ${mend}`, [name]);
}

export function readRequest(options: ThreeBodyOptions, particles: Particles): ThreeBodyRequest {
  const given = new Argument(options).allow(KEYS);
  checkSolver(given.at("eigensolver"), "solve");
  const { method, channels, eigensolver } = options;
  given.optional("method")?.keyword(["perimetric", "hyperspherical"]);
  if (channels !== undefined) {
    wholeNumber(channels, "The number of channels", 1, MOST_CHANNELS, ["channels"]);
    const mend = 'Leave out "channels", or choose the method "hyperspherical".';
    if (method === "perimetric") given.at("channels").fail(`The perimetric method has no channels. ${mend}`);
  }
  return { particles, window: readLevels(options, particles), ...readAccuracy(options, 1e-6), channels, eigensolver };
}

/** Why a request for `count` levels has not been filled. */
export function tooFewLevels(found: number, count: number, { threshold, parity }: Particles): string {
  const kind = parity === 0 ? "" : ` of ${parity > 0 ? "symmetric" : "antisymmetric"} type`;
  const where = `found below the threshold at ${brief(threshold)}, where the continuum begins`;
  if (found === 0) return `No bound level${kind} was ${where}.`;
  const levels = found > 1 ? `levels${kind} were` : `level${kind} was`;
  return `Only ${found} bound ${levels} ${where}, though ${count} were asked for.`;
}
