import { CHARGE_SQUARED } from "../../nuclei/constants.ts";
import { centralInteraction, type ForceTerms } from "../jacobi/moments.ts";

/**
 * The transform of e²/r up to R, times (1 + sin(π r / 2R))/2 up to 3R, and 0 beyond. With t = ρ R and a = π/2 it is
 * (e² / 2π²ρ²) (1 - a² cos t cos 2t / (a² - t²)), whose poles at t = 0 and t = a cancel.
 */
function screenedCoulomb(rho: number, radius: number): number {
  const [t, a] = [rho * radius, Math.PI / 2];
  const scale = (CHARGE_SQUARED * radius * radius) / (2 * Math.PI ** 2);
  const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);
  if (t < 1) return (scale * ((a * a * (9 * sinc(1.5 * t) ** 2 + sinc(t / 2) ** 2)) / 4 - 1)) / (a * a - t * t);
  return (scale * (1 - (a * a * sinc(a - t) * Math.cos(2 * t)) / (a + t))) / (t * t);
}

export const coulombInteraction = (radius: number): ForceTerms =>
  centralInteraction((rho) => screenedCoulomb(rho, radius), 1 / radius);
