/** An error bound rounded up to two digits. */
export function showError(error: number): string {
  if (!Number.isFinite(error)) return "unknown";
  if (error === 0) return "0";
  const [mantissa, exponent] = error.toExponential().split("e").map(Number);
  return Number(`${Math.ceil(mantissa * 10 - 1e-9) / 10}e${exponent}`).toExponential(1);
}

/** The value rounded at the last place whose half unit covers the error, so that it is right to one unit in its last digit. */
export function vouchedDigits(value: number, error: number): string {
  if (!Number.isFinite(value) || !Number.isFinite(error)) return "?";
  if (value === 0 && error === 0) return "0";
  const leading = value === 0 ? -Infinity : Number(value.toExponential().split("e")[1]);
  const place = Math.max(Math.ceil(Math.log10(2 * error)), leading - 14);
  if (place <= 0 && place >= -20 && (leading >= -4 || leading < place) && leading < 9) {
    return value.toFixed(-place).replace(/^-(?=[0.]*$)/, "");
  }
  return leading < place
    ? `${Math.round(value / 10 ** place) + 0}e${place > 0 ? "+" : ""}${place}`
    : value.toExponential(leading - place);
}
