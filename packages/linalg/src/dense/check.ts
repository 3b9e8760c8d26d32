import { InputError } from "@kantor/base";

/** Refuses an array that cannot hold a row-major matrix of the given shape. It is cheap enough for tiny products. */
export function checkArray(name: string, array: Float64Array, rows: number, columns: number): void {
  if (rows >>> 0 !== rows || columns >>> 0 !== columns)
    throw new InputError(`${name} must have whole numbers of rows and columns, but it is ${rows}×${columns}.`);
  if (!(array instanceof Float64Array)) throw new InputError(`${name} must be a Float64Array.`);
  if (array.length < rows * columns)
    throw new InputError(`${name} is too short: it has ${array.length} numbers, and ${rows}×${columns} are needed.`);
}
