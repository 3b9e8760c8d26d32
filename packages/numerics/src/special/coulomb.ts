import { checkArguments, checkParameters } from "./arguments.ts";
import { outgoingRatio, regularRatio } from "./fractions.ts";
import { balancedPower, carryInward, PLAIN_RANGE } from "./inward.ts";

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

/** The Coulomb waves F = regular exp(-exponent) and G = irregular exp(exponent), and their slopes d/drho likewise. */
export interface CoulombWaves {
  readonly regular: number;
  readonly irregular: number;
  readonly regularSlope: number;
  readonly irregularSlope: number;
  /** A whole number, which is 0 unless F or G would leave the range from 1e-100 to 1e100. */
  readonly exponent: number;
}

/** G + i F = exp(i theta) 2F0(i eta - order, i eta + order + 1; ; 1 / (2 i rho)), where that series falls fast. */
function farWaves(order: number, eta: number, rho: number): CoulombWaves {
  const rest = coulombPhase(order, eta) - eta * Math.log(2 * rho) - ((order % 4) * Math.PI) / 2;
  let re = Math.cos(rho) * Math.cos(rest) - Math.sin(rho) * Math.sin(rest);
  let im = Math.sin(rho) * Math.cos(rest) + Math.cos(rho) * Math.sin(rest);
  const speed = 1 - eta / rho;
  const waves = { regular: 0, irregular: 0, regularSlope: 0, irregularSlope: 0, exponent: 0 };
  for (let n = 0; Math.abs(re) + Math.abs(im) > 1e-17; n++) {
    waves.irregular += re;
    waves.regular += im;
    waves.irregularSlope -= speed * im + (n * re) / rho;
    waves.regularSlope += speed * re - (n * im) / rho;
    const factorRe = (eta * (2 * n + 1)) / (2 * rho * (n + 1));
    const factorIm = (eta * eta + (order - n) * (order + n + 1)) / (2 * rho * (n + 1));
    const next = re * factorRe - im * factorIm;
    im = re * factorIm + im * factorRe;
    re = next;
  }
  return waves;
}

/** Steed's method: F'/F, (G + i F)'/(G + i F) and the Wronskian F'G - FG' = 1 fix all four values. */
function travellingWaves(order: number, eta: number, rho: number): CoulombWaves {
  const { ratio, sign } = regularRatio(order, eta, rho);
  const { p, q } = outgoingRatio(order, eta, rho);
  const regular = (sign * Math.sqrt(q)) / Math.hypot(ratio - p, q);
  const irregular = (regular * (ratio - p)) / q;
  const irregularSlope = p * irregular - q * regular;
  return { regular, irregular, regularSlope: ratio * regular, irregularSlope, exponent: 0 };
}

/**
 * The regular and irregular solutions of u'' + (1 - 2 eta / rho - order (order + 1) / rho^2) u = 0, which tend to
 * the sine and cosine of rho - eta ln(2 rho) - order pi / 2 + coulombPhase(order, eta). The order is real and at
 * least -1/2. With `eta` = 0 they are the Riccati-Bessel waves rho j(rho) and -rho y(rho).
 */
export function coulombWaves(order: number, eta: number, rho: number): CoulombWaves {
  checkArguments(order, eta, rho);
  const barrier = order * (order + 1);
  if ((order === 0 && eta === 0) || rho > 25 + (eta * eta + barrier) / 8) return farWaves(order, eta, rho);
  const start = Math.max(2, eta + Math.sqrt(Math.max(0, eta * eta + barrier)));
  if (rho >= start) return travellingWaves(order, eta, rho);

  const outer = travellingWaves(order, eta, start);
  const wave = { value: outer.irregular, slope: outer.irregularSlope, twos: 0 };
  carryInward({ order, eta, sign: -1 }, wave, start, rho);
  const { ratio } = regularRatio(order, eta, rho);
  const regular = 1 / (ratio * wave.value - wave.slope);
  const size = wave.twos * Math.LN2 + Math.log(Math.max(Math.abs(wave.value), 1 / Math.abs(regular)));
  const exponent = size > PLAIN_RANGE ? Math.round(wave.twos * Math.LN2 + Math.log(Math.abs(wave.value))) : 0;
  const scale = balancedPower(wave.twos, -exponent);
  const [irregular, irregularSlope] = [wave.value * scale, wave.slope * scale];
  return { regular: regular / scale, irregular, regularSlope: (ratio * regular) / scale, irregularSlope, exponent };
}
