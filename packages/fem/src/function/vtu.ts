import { InputError } from "@kantor/base";
import { meshToVtu } from "@kantor/mesh";
import type { Drawable } from "./types.ts";

/** A VTU file of solutions on one mesh, with a field for each channel and for each imaginary part. */
export function toVtu(solutions: Readonly<Record<string, Drawable>>): string {
  const all = Object.entries(solutions);
  if (all.length === 0 || all.some(([, solution]) => solution.mesh !== all[0][1].mesh)) {
    throw new InputError("A VTU file needs at least one solution, and all on the same mesh.");
  }
  const fields = all.flatMap(([name, solution]) =>
    [solution, solution.imaginary ?? []].flat().flatMap((part, imaginary) =>
      Array.from({ length: solution.channels }, (_, channel) => ({
        name: `${name}${solution.channels > 1 ? ` channel ${channel + 1}` : ""}${imaginary ? " imaginary" : ""}`,
        evaluate: (cell: number, reference: Float64Array) => part.inCell(cell, reference, channel),
      })),
    ),
  );
  return meshToVtu(all[0][1].mesh, { degree: Math.max(...all.map(([, solution]) => solution.degree)), fields });
}
