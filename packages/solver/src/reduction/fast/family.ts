import { brief, InputError } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { Equation, Ranges } from "../../types.ts";

/** An eigenproblem for each value of a parameter. */
export interface Family {
  readonly domain: Ranges | Mesh;
  at(z: number): Equation;
  /** What messages call the parameter. */
  readonly along: string;
  /** The weight depends on the parameter. */
  readonly movingWeight?: boolean;
}

/** Adds the value of the parameter to the message of a wrong input. */
export function located<T>({ along }: Family, z: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) error.message = `At ${along} = ${brief(z)}: ${error.message}`;
    throw error;
  }
}
