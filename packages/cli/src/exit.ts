import { InputError } from "@kantor/base";
import { say } from "./terminal.ts";

export const EXIT = { solved: 0, wrongInput: 2, notConverged: 3 };

/** Says what went wrong, and returns the exit status. Anything but wrong input is a fault of the program, and is thrown on. */
export function refuse(error: unknown, prefix = ""): number {
  const isOutOfMemory =
    error instanceof RangeError && /allocation failed|Invalid string length|memory/i.test(error.message);
  if (!(error instanceof InputError) && !isOutOfMemory) throw error;
  say(
    prefix +
      (isOutOfMemory ? "There is not enough memory. Ask for fewer eigenvalues, cells or digits." : error.message),
  );
  return EXIT.wrongInput;
}
