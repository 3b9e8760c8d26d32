/**
 * F'/F and the sign of F, by the recurrence in the order, run downward from where F is small and positive.
 * With S = L / rho + eta / L and D = (L / rho)^2 + 2 eta / rho - 1, the ratio f of order L gives
 * (D + S f) / (S + f) for order L - 1, and F changes sign between the two when S + f is negative.
 */
export function regularRatio(order: number, eta: number, rho: number): { ratio: number; sign: number } {
  const excess = (level: number): number => (level / rho) ** 2 + (2 * eta - rho) / rho;
  let steps = Math.max(0, Math.ceil(Math.sqrt(Math.max(0, rho * (rho - 2 * eta))) - order));
  let ratio = 0;
  // Beyond the turning order, each step damps the error of the start by (S - sqrt D) / (S + sqrt D).
  for (let damping = 1; damping > 1e-19;) {
    const level = order + ++steps;
    const s = level / rho + eta / level;
    ratio = Math.sqrt(Math.max(0, excess(level)));
    damping *= (1 + (eta / level) ** 2) / (s + ratio) ** 2;
  }
  let sign = 1;
  for (steps++; steps > 0; steps--) {
    const level = order + steps;
    const s = level / rho + eta / level;
    const divisor = s + ratio || 1e-30;
    if (divisor < 0) sign = -sign;
    ratio = (excess(level) + s * ratio) / divisor;
  }
  return { ratio, sign };
}

/**
 * H'/H = p + i q for the outgoing wave H = G + i F, at or beyond the turning point:
 * i (1 - eta / rho) + (i / rho) a1 / (b1 + a2 / (b2 + ...)), with an = (i eta - order + n - 1) (i eta + order + n)
 * and bn = 2 (rho - eta + i n). The fraction is summed as the series of the differences of its convergents.
 */
export function outgoingRatio(order: number, eta: number, rho: number): { p: number; q: number } {
  const b = 2 * (rho - eta);
  let dRe = b / (b * b + 4);
  let dIm = -2 / (b * b + 4);
  const first = -order * (order + 1) - eta * eta;
  let termRe = first * dRe - eta * dIm;
  let termIm = first * dIm + eta * dRe;
  let sumRe = termRe;
  let sumIm = termIm;
  for (let n = 2; Math.abs(termRe) + Math.abs(termIm) > 1e-18 * (Math.abs(sumRe) + Math.abs(sumIm)); n++) {
    const aRe = first + n * (n - 1);
    const aIm = eta * (2 * n - 1);
    const productRe = aRe * dRe - aIm * dIm;
    const productIm = aRe * dIm + aIm * dRe;
    const re = b + productRe;
    const im = 2 * n + productIm;
    const inverse = 1 / (re * re + im * im);
    dRe = re * inverse;
    dIm = -im * inverse;
    const factorRe = productIm * dIm - productRe * dRe;
    const factorIm = -productRe * dIm - productIm * dRe;
    const nextRe = termRe * factorRe - termIm * factorIm;
    termIm = termRe * factorIm + termIm * factorRe;
    termRe = nextRe;
    sumRe += termRe;
    sumIm += termIm;
  }
  return { p: -sumIm / rho, q: (rho - eta + sumRe) / rho };
}
