import { InputError } from "@kantor/base";

/** The work grows in proportion to the order and to |eta|. */
const LARGEST = 1e6;

function within(value: number, name: string, least: number, most: number): void {
  if (typeof value === "number" && value >= least && value <= most) return;
  throw new InputError(
    `The ${name} of a Coulomb wave must be a number from ${least} to ${most}, but it is ${String(value)}.`,
  );
}

export function checkParameters(order: number, eta: number): void {
  within(order, "order", -0.5, LARGEST);
  within(eta, "parameter eta", -LARGEST, LARGEST);
}

export function checkArguments(order: number, eta: number, rho: number): void {
  checkParameters(order, eta);
  within(rho, "argument rho", 1e-60, 1e15);
}
