import { Argument, InputError, LimitError, limits } from "@kantor/base";
import { SpectrumSlicing } from "./slicing.ts";
import type { AnalysedPencil, ConfirmedPairs, EigenpairOptions, IndexedEigenpairs } from "./types.ts";
import { SpectralWindow } from "./window.ts";

/** Eigenpairs of a pencil with none missed between them. Throws a ConvergenceError rather than return an unconfirmed set. */
export function sliceSpectrum(pencil: AnalysedPencil, options: EigenpairOptions): IndexedEigenpairs {
  checkOptions(options);
  const { size } = pencil.analysis;
  const { below, near, guards = 0, ceiling = Infinity } = options;
  const scale = Number.isFinite(options.scale) && options.scale! > 0 ? options.scale : undefined;
  const floor = Number.isFinite(options.floor) ? options.floor : undefined;
  const slicing = new SpectrumSlicing(pencil, { ...options, scale, floor });
  const count = below === undefined ? options.count! : countWithinLimit(slicing.moveTo(below), below);
  const centre =
    near === undefined || count === 0 ? { shift: -Infinity, below: 0 } : { shift: near, below: slicing.moveTo(near) };
  const window = new SpectralWindow(size, count, centre, guards, ceiling);
  const { pairs, errors, first } = slicing.run(window);
  const values = pairs.map(({ value }) => value);
  // The stopping rule presumes ordinary gaps. A tight cluster can need full accuracy after all.
  const { tolerance = 0 } = options;
  if (tolerance > 1e-16 && pairs.some(({ value, noise }, i) => errors[i] > tolerance * Math.abs(value) + noise)) {
    return sliceSpectrum(pencil, { ...options, estimates: values, starts: undefined, tolerance: 0 });
  }
  return toEigenpairs({ pairs, errors, first }, window, pencil, below);
}

export function countWithinLimit(count: number, below: number): number {
  if (count <= limits.levels) return count;
  throw new LimitError(
    `There are ${count} levels below ${below}, but the limit is ${limits.levels}. Lower that value, or ask for the levels near one.`,
  );
}

export function toEigenpairs(
  { pairs, errors, first }: ConfirmedPairs,
  window: SpectralWindow,
  pencil: AnalysedPencil,
  below: number | undefined,
): IndexedEigenpairs {
  const { size } = pencil.analysis;
  const values = pairs.map(({ value }) => value);
  const wanted = window.wanted(values);
  // An eigenvalue that cannot be told from the limit is not below it, whichever way the count fell.
  while (below !== undefined && wanted[1] > 0 && values[wanted[1] - 1] + pairs[wanted[1] - 1].noise >= below)
    wanted[1]--;
  return {
    values,
    vectors: pairs.map(({ vector }) => (pencil.complex ? vector.subarray(0, size) : vector)),
    ...(pencil.complex && { imaginaryVectors: pairs.map(({ vector }) => vector.subarray(size)) }),
    residuals: pairs.map(({ noise }, i) => errors[i] + noise),
    iterationErrors: errors,
    first,
    wanted,
  };
}

export function checkOptions(options: EigenpairOptions): void {
  const { count, below, near } = options;
  if ((count === undefined) === (below === undefined) || (near !== undefined && below !== undefined)) {
    throw new InputError("Ask for levels with count, with count and near, or with below alone.");
  }
  const given = new Argument(options);
  for (const name of ["count", "guards"]) given.optional(name)?.whole(0, limits.levels);
  for (const name of ["below", "near", "tolerance"]) given.optional(name)?.finite();
  given.optional("ceiling")?.number(-Infinity, Infinity);
  given.optional("tolerance")?.number(0, Infinity);
}
