import { InputError } from "@kantor/base";
import { toSolution, type Solution } from "@kantor/fem";
import { copyComplex, entryOf, scaleComplex } from "@kantor/linalg";
import { over, plus, polar, times, type Complex } from "@kantor/numerics";
import type { Discrete } from "../equation/discretise.ts";
import { STIFFNESS } from "./far.ts";
import { isAtThreshold } from "./observables.ts";
import type { OpenBoundary, Response } from "./system.ts";

/** The factor that turns an incoming G - i F into exp(-i p z), or at the threshold the solution into z - a. */
function normaliser(boundary: OpenBoundary, c: number, amplitude: Complex): Complex {
  const { exterior, end } = boundary;
  if (!isAtThreshold(boundary)) return polar(1, exterior.phases[c]);
  return over([Math.sqrt(exterior.radius * end.far.leading[0][STIFFNESS]), 0], [-amplitude[1], amplitude[0] - 1]);
}

/** The solutions on the mesh, continued beyond it by the asymptotic series. */
export function waveFunctions({ space, layout }: Discrete, response: Response): Solution[] {
  const { line, boundaries, vectors, amplitudes } = response;
  return boundaries.flatMap((entrance, e) =>
    entrance.exterior.phases.map((_, channel) => {
      const b = entrance.first + channel;
      const factor = normaliser(entrance, channel, entryOf(amplitudes[e], channel, b));
      const [re, im] = vectors[b].parts;
      const wave = scaleComplex(copyComplex({ re, im }), factor);
      const outside = (p: number, z: number, order: number, row: number): Complex => {
        if (order > 1)
          throw new InputError("Beyond the matching radius a wave has its value and first derivative only.");
        const { exterior, end } = boundaries[p];
        const kind = order ? "slope" : "value";
        const outgoing = exterior.at(z, 1)[kind];
        let sum: Complex = p === e ? entryOf(exterior.at(z, -1)[kind], row, channel) : [0, 0];
        for (let c = 0; c < space.channels; c++)
          sum = plus(sum, times(entryOf(outgoing, row, c), entryOf(amplitudes[p], c, b)));
        return times(sum, order && !end.side ? [-factor[0], -factor[1]] : factor);
      };
      const continued = (inner: Solution, part: number): Solution => {
        const derivative: Solution["derivative"] = (point, orders, row = 0) => {
          const within = inner.derivative(point, orders, row);
          const p = boundaries.findIndex(({ end, exterior }) => (end.side ? point[0] : -point[0]) > exterior.radius);
          return p < 0 ? within : outside(p, Math.abs(point[0]), orders[0], row)[part];
        };
        const imaginary = inner.imaginary && continued(inner.imaginary, 1);
        return { ...inner, imaginary, derivative, at: (point, row) => derivative(point, [0], row) };
      };
      return continued(toSolution(space, { parts: [wave.re, wave.im] }, line.task.frame, layout.rule), 0);
    }),
  );
}
