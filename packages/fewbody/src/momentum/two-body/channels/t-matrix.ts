import {
  Argument,
  checkAccuracy,
  largest,
  range,
  remember,
  type AccuracyOptions,
  type Verdict,
} from "@kantor/base/public";
import { denseBytes } from "@kantor/linalg/public";
import { complex, convergeSequence, readComplex, type Complex, type Pass } from "@kantor/numerics/public";
import { boundedList } from "../../../options.ts";
import { MOST_UNKNOWNS, waveMesh, type WaveMesh } from "../equation/mesh.ts";
import { greenWeights, sensitivity, solveT } from "../equation/solve.ts";
import type { TwoBodySystem } from "../types.ts";
import { checkChannels, type CoupledSystem } from "./system.ts";

/** The tolerance, 1e-6 by default, is relative to the largest element of t. */
export interface TMatrixOptions extends AccuracyOptions {
  /** Real, with +i0 above a threshold, or [real, imaginary] on the physical sheet. */
  readonly energy: number | Complex;
  /** Momenta at which t is wanted off shell. */
  readonly momenta?: readonly number[];
}

/** t = V + V G₀ t with V divided by `kinetic`. It is a length: in one channel, -exp(iδ) sin δ / k on shell. */
export interface TMatrixResult extends Verdict {
  /** At a real energy, the channels whose threshold is not above it, counted from 0, with their wave numbers. */
  readonly openChannels: { readonly channel: number; readonly waveNumber: number }[];
  /** t between the open channels. */
  readonly onShell: Complex[][];
  /** 1 - 2i √k t √k */
  readonly S: Complex[][];
  /** `halfShell[a][b][i]` leads from open channel b to `momenta[i]` in channel a. */
  readonly halfShell: Complex[][][];
  /** `offShell[a][b][i][j]` leads from `momenta[j]` in channel b to `momenta[i]` in channel a. */
  readonly offShell: Complex[][][][];
  /** Of each element of t. */
  readonly error: number;
}

const MOST_MOMENTA = 200;

/** The Lippmann-Schwinger equation in one or more partial waves, on and off shell, at a real or complex energy. */
export function solveTMatrix(system: TwoBodySystem | CoupledSystem, options: TMatrixOptions): TMatrixResult {
  const accuracy = checkAccuracy(options, 1e-6, ["energy", "momenta"]);
  const given = new Argument(options).at("energy");
  const [real, imaginary] = readComplex(given);
  const { thresholds, kinetic, scales, notes, matrix } = checkChannels(system);
  const listed = boundedList(new Argument(options).optional("momenta"), 0, MOST_MOMENTA, "momenta");
  const momenta = listed.map((own) => own.number(0, 1e6 / scales.length));
  const energies = thresholds.map((threshold): Complex => [(real - threshold) / kinetic, imaginary / kinetic]);
  const openChannels = energies.flatMap(([x, y], channel) =>
    y === 0 && x >= 0 ? [{ channel, waveNumber: Math.sqrt(x) }] : [],
  );
  if (openChannels.length + momenta.length === 0)
    given.fail(
      'No channel is open at this energy, so nothing is on shell. Say where t is wanted, as in "momenta: [0.5, 1]".',
    );
  const poles = energies.map((energy) => complex.sqrt(energy)[0]);
  const ends = openChannels.length + thresholds.length * momenta.length;

  /** After the mesh, each channel has a point on shell for each open channel, and then the given momenta. */
  function solveOn(mesh: WaveMesh): Pass {
    const points = Float64Array.from([...mesh.points, ...openChannels.map((own) => own.waveNumber), ...momenta]);
    const [inner, n] = [mesh.points.length, points.length];
    const weights = { real: new Float64Array(n * energies.length), imaginary: new Float64Array(n * energies.length) };
    energies.forEach((energy, a) => {
      const green = greenWeights(mesh, energy);
      const shell = openChannels.findIndex(({ channel }) => channel === a);
      for (const part of ["real", "imaginary"] as const) {
        weights[part].set(green[part].subarray(0, inner), a * n);
        if (shell >= 0) weights[part][a * n + inner + shell] = green[part][inner];
      }
    });
    const wanted = [
      ...openChannels.map(({ channel }, shell) => channel * n + inner + shell),
      ...energies.flatMap((_, a) => momenta.map((_, i) => a * n + n - momenta.length + i)),
    ];
    const potential = matrix(points);
    const t = solveT(potential, weights, wanted);
    const values = wanted.flatMap((row) => range(ends).flatMap((c) => [t.re[row * ends + c], t.im[row * ends + c]]));
    const noise = scales.noise * largest(wanted.map((row, c) => sensitivity(potential, weights, t, c, row)));
    return { values, errors: values.map(() => noise) };
  }

  const heights = new WeakMap<readonly number[], number>();
  const { best, errors, steps, ...verdict } = convergeSequence({
    ...accuracy,
    caution: 0.5,
    // The error of a complex element is up to √2 times that of its parts.
    floor: (_, values) => remember(heights, values, () => largest(values)),
    tolerance: accuracy.tolerance / Math.SQRT2,
    step(level) {
      const mesh = waveMesh(scales, { poles, momenta }, level);
      const unknowns = thresholds.length * (mesh.points.length + openChannels.length + momenta.length);
      if (unknowns > 2 * MOST_UNKNOWNS || mesh.points.length > MOST_UNKNOWNS) return undefined;
      return {
        unknowns,
        bytes: denseBytes(unknowns, true) + 8 * unknowns ** 2 + 400 * ends ** 2,
        solve: () => solveOn(mesh),
      };
    },
  });
  const at = (i: number, j: number): Complex => [best.values[2 * (i * ends + j)], best.values[2 * (i * ends + j) + 1]];
  const off = (a: number, i: number): number => openChannels.length + a * momenta.length + i;
  const entryOfS = (a: number, b: number): Complex => {
    const root = Math.sqrt(openChannels[a].waveNumber * openChannels[b].waveNumber);
    return complex.plus([Number(a === b), 0], complex.times([0, -2 * root], at(a, b)));
  };
  return {
    openChannels,
    onShell: openChannels.map((_, a) => openChannels.map((_, b) => at(a, b))),
    S: openChannels.map((_, a) => openChannels.map((_, b) => entryOfS(a, b))),
    halfShell: thresholds.map((_, a) => openChannels.map((_, b) => momenta.map((_, i) => at(off(a, i), b)))),
    offShell: thresholds.map((_, a) =>
      thresholds.map((_, b) => momenta.map((_, i) => momenta.map((_, j) => at(off(a, i), off(b, j))))),
    ),
    error: Math.SQRT2 * largest(errors),
    ...verdict,
    notes,
  };
}
