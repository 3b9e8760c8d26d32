import { InputError, wholeNumber } from "@kantor/base";

/** The work grows in proportion to the order and to |eta|. */
export const LARGEST_ORDER = 1e6;

/** Refuses all but a number from `least` to `most`. `name` starts the message. */
function checkRange(value: number, name: string, least: number, most: number): void {
  if (typeof value === "number" && value >= least && value <= most) return;
  throw new InputError(`${name} must be a number from ${least} to ${most}, but it is ${String(value)}.`);
}

/** Refuses all but a whole order, and a finite argument from `least` on. It is cheap enough for an inner loop. */
export function checkOrderAndArgument(of: string, order: number, x: number, least = -Infinity): void {
  if (Number.isInteger(order) && order >= 0 && order <= LARGEST_ORDER && Number.isFinite(x) && x >= least) return;
  wholeNumber(order, `The order of ${of}`, 0, LARGEST_ORDER);
  const bound = least === -Infinity ? "" : least > 0 ? " above 0" : " of at least 0";
  throw new InputError(`The argument of ${of} must be a finite number${bound}, but it is ${String(x)}.`);
}

export function checkParameters(order: number, eta: number): void {
  checkRange(order, "The order of a Coulomb wave", -0.5, LARGEST_ORDER);
  checkRange(eta, "The parameter eta of a Coulomb wave", -LARGEST_ORDER, LARGEST_ORDER);
}

export function checkArguments(order: number, eta: number, rho: number): void {
  checkParameters(order, eta);
  checkRange(rho, "The argument rho of a Coulomb wave", 1e-60, 1e15);
}
