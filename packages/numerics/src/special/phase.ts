import { checkParameters } from "./arguments.ts";

/** B(2k) / (2k (2k - 1)), the coefficients of Stirling's series. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** The Coulomb phase arg Gamma(order + 1 + i eta), continuous in `eta` and zero at `eta` = 0. */
export function coulombPhase(order: number, eta: number): number {
  checkParameters(order, eta);
  let x = order + 1;
  let phase = 0;
  for (; x * x + eta * eta < 200; x++) phase -= Math.atan2(eta, x);
  const modulus = Math.hypot(x, eta);
  const angle = Math.atan2(eta, x);
  STIRLING.forEach((coefficient, k) => {
    phase -= (coefficient * Math.sin((2 * k + 1) * angle)) / modulus ** (2 * k + 1);
  });
  return phase + (x - 0.5) * angle + eta * (Math.log(modulus) - 1);
}
