import { InputError, range, sum } from "@kantor/base/public";
import { complexMatrix, type ComplexMatrix } from "@kantor/linalg/public";
import { gaussLegendre, sphericalHarmonics } from "@kantor/numerics/public";
import type { SpinBlock } from "./blocks.ts";
import type { OpticalModel } from "./check.ts";

/** For a block, the matrix over its channels at each radius. */
export type SampledPotential = (block: SpinBlock) => ComplexMatrix[];

/** The radius over its mean, 1 + Σ β Y, at a cosine from the axis. */
function stretch({ deformations }: OpticalModel, cosine: number): number {
  const y = sphericalHarmonics(2 * deformations.length, 0, Math.acos(cosine));
  return 1 + sum(deformations.map((beta, n) => beta * y[2 * n + 2]));
}

export function stretchRange(model: OpticalModel): [least: number, most: number] {
  const seen = range(101).map((k) => stretch(model, k / 100));
  if (Math.min(...seen) <= 0) {
    const message = "With these deformations the radius is negative in some directions. Make them smaller.";
    throw new InputError(message, ["target", "deformations"]);
  }
  return [Math.min(...seen), Math.max(...seen)];
}

/** All but the point Coulomb force at a laboratory energy, projected on Legendre polynomials with `cosines` points. */
export function samplePotential(
  model: OpticalModel,
  energy: number,
  radii: readonly number[],
  cosines: number,
): SampledPotential {
  const { spin, coulomb, chargeRadius, levels, deformations } = model;
  const terms = model.termsAt(energy);
  const isDeformed = deformations.some((beta) => beta !== 0);
  const count = isDeformed ? 2 * levels.length - 1 : 1;
  const { points, weights } = gaussLegendre(isDeformed ? cosines : 1);
  const directions = [...points].map((cosine, q) => {
    const y = sphericalHarmonics(2 * count, 0, Math.acos(cosine));
    const shares = range(count).map((n) => weights[q] * Math.sqrt(4 * Math.PI * (4 * n + 1)) * y[2 * n]);
    return { factor: stretch(model, cosine), shares };
  });
  const parts = radii.map((r) => {
    const [re, im] = [new Float64Array(count), new Float64Array(count)];
    let spinOrbit = 0;
    for (const { name, depth, radius, diffuseness } of terms) {
      const slope = (edge: number): number => 1 / Math.cosh((r - edge) / (2 * diffuseness)) ** 2;
      if (name === "spinOrbit") spinOrbit = (-depth * slope(radius)) / (2 * diffuseness * r);
      for (const { factor, shares } of name === "spinOrbit" ? [] : directions) {
        const edge = radius * factor;
        const shape = name === "surface" ? slope(edge) : 1 / (1 + Math.exp((r - edge) / diffuseness));
        shares.forEach((share, n) => ((name === "real" ? re : im)[n] -= depth * shape * share));
      }
    }
    if (r < chargeRadius) re[0] += coulomb * ((3 - (r / chargeRadius) ** 2) / (2 * chargeRadius) - 1 / r);
    return { re, im, spinOrbit };
  });
  return ({ channels, couplings }) =>
    parts.map(({ re, im, spinOrbit }) => {
      const matrix = complexMatrix(channels.length, channels.length);
      channels.forEach(({ l, j }, c) => {
        matrix.re[c * (channels.length + 1)] = re[0] + spinOrbit * (j * (j + 1) - l * (l + 1) - spin * (spin + 1));
        matrix.im[c * (channels.length + 1)] = im[0];
      });
      for (let n = 1; n < count; n++) {
        for (let at = 0; at < matrix.re.length; at++) {
          matrix.re[at] += re[n] * couplings[n - 1][at];
          matrix.im[at] += im[n] * couplings[n - 1][at];
        }
      }
      return matrix;
    });
}
