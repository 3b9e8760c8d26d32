import { Argument } from "@kantor/base";
import type { LinearMap } from "../operator/operator.ts";
import { checkVector } from "../sparse/product.ts";

/** What the Krylov methods share. */
export interface KrylovOptions {
  /** Of the residual, relative to the eigenvalue or the right-hand side; default 1e-10. */
  readonly tolerance?: number;
  /** Vectors kept before a restart; default 100. */
  readonly restart?: number;
  /** Applications of the map in all; default 500. */
  readonly steps?: number;
  /** Whether the vectors are complex, with their imaginary parts after all the real ones; default false. */
  readonly complex?: boolean;
}

/** The options with their defaults. `others` are the further keys that the method knows. */
export function readKrylovOptions(options: KrylovOptions, others: string[]): Required<KrylovOptions> {
  const given = new Argument(options).allow(["tolerance", "restart", "steps", "complex", ...others]);
  const { complex = false } = options;
  if (typeof complex !== "boolean") given.at("complex").expected("true or false");
  return {
    tolerance: given.optional("tolerance")?.number(0, Infinity) ?? 1e-10,
    restart: given.optional("restart")?.whole(1) ?? 100,
    steps: given.optional("steps")?.whole(1) ?? 500,
    complex,
  };
}

/** A user's map, whose results are checked, and copied since the iteration keeps and overwrites them. */
export function checkedMap(map: LinearMap, name: string): LinearMap {
  if (typeof map !== "function") new Argument(map, [name]).expected("a function from a vector to a vector");
  return (x) => {
    const y = map(x);
    checkVector(y, x.length, false, `The result of ${name}`);
    return new Float64Array(y);
  };
}

/** The number of rows that a vector stands for. */
export const sizeOf = (x: Float64Array, complex: boolean): number => Math.ceil((x?.length ?? 0) / (complex ? 2 : 1));
