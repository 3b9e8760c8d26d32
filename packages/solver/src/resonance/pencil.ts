import { systemMatrices } from "@kantor/fem";
import { factorize, levelsInDisc, type CliqueValues, type DiscLevels } from "@kantor/linalg";
import type { Discrete } from "../equation/discretise.ts";
import { analyseWithin } from "../solve/size.ts";
import type { Parts } from "./continuation.ts";
import type { Disc } from "./disc.ts";

/** The complex mass matrix of each cell, for one channel: it acts on all alike. */
function cellMasses(discrete: Discrete): Parts[] {
  const { space } = discrete;
  const { fill } = systemMatrices({ ...discrete, space: { ...space, channels: 1 } }, 0, 1);
  return space.elements.map((_, cell) => {
    const length = (space.cliqueStarts[cell + 1] - space.cliqueStarts[cell]) ** 2;
    const parts: Parts = [new Float64Array(length), new Float64Array(length)];
    fill(cell, ...parts);
    return parts;
  });
}

/** The eigenpairs of a complex discrete problem in a disc, which shrinks if it holds many more than `most`. */
export function discreteDisc(discrete: Discrete, { centre, radius }: Disc, most: number, memory: number): DiscLevels {
  const { cliques, cliqueStarts, channels } = discrete.space;
  const size = discrete.space.size * channels;
  const masses = cellMasses(discrete);
  const stiff = systemMatrices(discrete, 1, 0);
  const shifted: CliqueValues = {
    ...stiff,
    fill(cell, real, imaginary) {
      stiff.fill(cell, real, imaginary);
      const [re, im] = masses[cell];
      const n = cliqueStarts[cell + 1] - cliqueStarts[cell];
      for (let k = 0; k < n * n; k++) {
        for (let c = 0; c < channels; c++) {
          const at = ((Math.floor(k / n) * channels + c) * n + (k % n)) * channels + c;
          real[at] -= centre[0] * re[k] - centre[1] * im[k];
          imaginary![at] -= centre[0] * im[k] + centre[1] * re[k];
        }
      }
    },
  };
  const factors = factorize(analyseWithin(discrete, 130 + 8 * most, memory), shifted);

  const apply = (x: Float64Array): Float64Array => {
    const y = new Float64Array(2 * size);
    masses.forEach(([re, im], cell) => {
      const [first, last] = [cliqueStarts[cell], cliqueStarts[cell + 1]];
      for (let c = 0; c < channels; c++) {
        for (let i = first, k = 0; i < last; i++) {
          let sumRe = 0;
          let sumIm = 0;
          for (let j = first; j < last; j++, k++) {
            const from = cliques[j] * channels + c;
            sumRe += re[k] * x[from] - im[k] * x[size + from];
            sumIm += re[k] * x[size + from] + im[k] * x[from];
          }
          y[cliques[i] * channels + c] += sumRe;
          y[size + cliques[i] * channels + c] += sumIm;
        }
      }
    });
    factors.solve(y.subarray(0, size), 1, y.subarray(size));
    return y;
  };
  return levelsInDisc({ size, shift: centre, apply }, radius, most);
}
