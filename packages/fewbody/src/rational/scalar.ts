import { Argument } from "@kantor/base";
import type { Complex } from "@kantor/solver";
import type { Scalar } from "./types.ts";

export function checkScalar(argument: Argument): Complex {
  const { value } = argument;
  const parts = Array.isArray(value) ? value : [value, 0];
  if (parts.length !== 2 || !parts.every(Number.isFinite)) argument.expected("a finite number or [real, imaginary]");
  return [parts[0], parts[1]];
}

export const checkPlace = (z: Scalar): Complex => checkScalar(new Argument(z, ["z"]));

export function checkScalars(list: unknown, name: string, most: number): Complex[] {
  const what = `a list of 1 to ${most} numbers`;
  const argument = new Argument(list instanceof Float64Array ? [...list] : list, [name]);
  const items = argument.list(what);
  return items.length > 0 && items.length <= most ? items.map(checkScalar) : argument.expected(what);
}
