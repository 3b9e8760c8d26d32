import { mapPoints, tensorGrid } from "@kantor/mesh";
import type { Drawable, TwoCenterWave } from "@kantor/solver";

const CELLS = 16;

/** The u = acosh ξ past which ξ Π stays below a ten-thousandth of its peak. */
function visibleReach(wave: TwoCenterWave): number {
  const places = Array.from({ length: 1000 }, (_, k) => (Math.acosh(wave.cutoff) * (k + 1)) / 1000);
  const sizes = places.map((u) => Math.abs(Math.cosh(u) * wave.radial(Math.cosh(u))));
  const least = 1e-4 * Math.max(...sizes);
  return places[sizes.findLastIndex((size) => size > least)];
}

/** ψ on the half-plane φ = 0, where it is real. The cells shrink toward the axis and toward the two centres. */
export function onHalfPlane(wave: TwoCenterWave, R: number): Drawable {
  const u = visibleReach(wave);
  const graded = (from: number, to: number): number[] =>
    Array.from({ length: CELLS }, (_, k) => from + (to - from) * ((k + 1) / CELLS) ** 2);
  const right = [...graded(R / 2, 0).reverse(), R / 2, ...graded(R / 2, (R / 2) * Math.cosh(u))];
  const left = right.slice(1).map((x) => -x);
  const z = [...left.reverse(), ...right];
  const mesh = tensorGrid([z, [0, ...graded(0, (R / 2) * Math.sinh(u))]], { axes: ["z", "rho"] });
  const at = ([height, rho]: readonly number[]): number => wave.at([rho, 0, height])[0];
  const inCell = (cell: number, reference: Float64Array): Float64Array => {
    const points = new Float64Array(reference.length);
    mapPoints(mesh, cell, reference, reference.length / 2, points);
    return new Float64Array(reference.length / 2).map((_, q) => at([points[2 * q], points[2 * q + 1]]));
  };
  return { mesh, channels: 1, degree: 4, at, inCell };
}
