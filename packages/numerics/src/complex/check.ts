import { Argument } from "@kantor/base";
import type { Complex } from "./scalar.ts";

/** Reads a finite number or a pair [real, imaginary] from the caller. */
export function readComplex(argument: Argument): Complex {
  const { value } = argument;
  const parts = Array.isArray(value) ? value : [value, 0];
  if (parts.length !== 2 || !parts.every(Number.isFinite)) argument.expected("a finite number or [real, imaginary]");
  return [parts[0], parts[1]];
}

/** Reads the argument z of a function. */
export const readPoint = (z: unknown): Complex => readComplex(new Argument(z, ["z"]));

export function readComplexList(list: unknown, name: string, most: number): Complex[] {
  const what = `a list of 1 to ${most} numbers`;
  const argument = new Argument(list instanceof Float64Array ? [...list] : list, [name]);
  const items = argument.list(what);
  return items.length > 0 && items.length <= most ? items.map(readComplex) : argument.expected(what);
}
