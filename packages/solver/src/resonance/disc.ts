import type { Complex } from "@kantor/numerics";

export interface Disc {
  readonly centre: Complex;
  readonly radius: number;
}
