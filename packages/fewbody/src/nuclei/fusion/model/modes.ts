import { matrixOf } from "../../../dense.ts";
import type { FusionSystem, Nucleus, Rotation, Vibration } from "../types.ts";

export type MatrixElement = (m: number, n: number) => number;

/** One collective mode of a nucleus, in the basis of its levels. */
export interface Mode {
  readonly energies: readonly number[];
  /** Of the nuclear surface, over the radius. */
  readonly displacement: MatrixElement;
  /** The factors of the Coulomb form factors. */
  readonly moments: readonly { readonly multipole: number; readonly element: MatrixElement }[];
}

const INERT: Mode = { energies: [0], displacement: () => 0, moments: [] };

function levelEnergies({ levels }: Vibration | Rotation, top: number, regular: (n: number) => number): number[] {
  return Array.from({ length: top + 1 }, (_, n) => levels?.find(({ level }) => level === n)?.energy ?? regular(n));
}

const joins =
  (m: number, n: number) =>
  ({ between: [a, b] }: { between: readonly [number, number] }): boolean =>
    (a === m && b === n) || (a === n && b === m);

export function vibrator(vibration?: Vibration): Mode {
  if (!vibration?.phonons) return INERT;
  const { energy, multipole, phonons, couplings } = vibration;
  const amplitude =
    (pick: (betas: Pick<Vibration, "beta" | "nuclearBeta">) => number): MatrixElement =>
    (m, n) => {
      const own = couplings?.find(joins(m, n));
      const harmonic = Math.abs(m - n) === 1 ? Math.sqrt(Math.max(m, n)) * pick(vibration) : 0;
      return (own ? pick(own) : harmonic) / Math.sqrt(4 * Math.PI);
    };
  const coulomb = amplitude(({ beta }) => beta);
  return {
    energies: levelEnergies(vibration, phonons, (n) => n * energy),
    displacement: amplitude(({ beta, nuclearBeta = beta }) => nuclearBeta),
    moments: [
      { multipole, element: (m, n) => (m === n ? 0 : coulomb(m, n)) },
      // A level's coupling to itself is a static quadrupole moment, whatever the multipole of the phonon.
      { multipole: 2, element: (m, n) => (m === n ? coulomb(m, n) : 0) },
    ],
  };
}

/** (2n)! / (2^n n!)^2 */
function centralBinomial(n: number): number {
  let product = 1;
  for (let k = 1; k <= n; k++) product *= 1 - 0.5 / k;
  return product;
}

/** <I 0| Y(multipole, 0) |J 0> for even I, J and multipole, from Adams's form of the squared 3j symbol. */
function harmonic(multipole: number, i: number, j: number): number {
  const half = (multipole + i + j) / 2;
  const gaps = [half - multipole, half - i, half - j];
  if (gaps.some((gap) => gap < 0)) return 0;
  const squared =
    gaps.reduce((product, gap) => product * centralBinomial(gap), 1) / centralBinomial(half) / (2 * half + 1);
  return Math.sqrt(((2 * multipole + 1) * (2 * i + 1) * (2 * j + 1)) / (4 * Math.PI)) * squared;
}

/** The Coulomb moments are those of a sharp surface, to second order in beta2. */
export function rotor(rotation: Rotation): Mode {
  const { energy, beta2, beta4 = 0, excitations, couplings } = rotation;
  if (excitations === 0) return INERT;
  const term =
    (multipole: number, factor: (quadrupole: number) => number): MatrixElement =>
    (m, n) =>
      factor(couplings?.find(joins(m, n))?.beta2 ?? beta2) * harmonic(multipole, 2 * m, 2 * n);
  const [second, fourth] = [term(2, (beta) => beta), term(4, () => beta4)];
  return {
    energies: levelEnergies(rotation, excitations, (n) => (energy * n * (2 * n + 1)) / 3),
    displacement: (m, n) => second(m, n) + fourth(m, n),
    moments: [
      { multipole: 2, element: term(2, (beta) => beta + (2 / 7) * Math.sqrt(5 / Math.PI) * beta ** 2) },
      { multipole: 4, element: term(4, () => beta4 + (9 * beta2 ** 2) / (7 * Math.sqrt(Math.PI))) },
    ],
  };
}

/** The products of the levels of all modes, the entrance first. Matrices are row-major. */
interface InelasticChannels {
  readonly thresholds: readonly number[];
  /** Of both surfaces together, in fm. */
  readonly displacement: Float64Array;
  readonly moments: readonly { readonly multipole: number; readonly radius: number; readonly matrix: Float64Array }[];
}

const firstMode = ({ rotation, vibration }: Nucleus): Mode => (rotation ? rotor(rotation) : vibrator(vibration));

export function inelasticChannels({ projectile, target }: FusionSystem): InelasticChannels {
  const modes = [firstMode(projectile), firstMode(target), vibrator(target.secondVibration)];
  const radii = [projectile, target, target].map(({ mass, radiusParameter = 0 }) => radiusParameter * Math.cbrt(mass));
  const { mutual = "all" } = target;
  const isKept = (m: number, n: number): boolean =>
    m === 0 || n === 0 || mutual === "all" || (mutual !== "none" && mutual.some(([a, b]) => a === m && b === n));
  const [own, first, second] = modes.map(({ energies }) => [...energies.keys()]);
  const states = own.flatMap((p) => first.flatMap((m) => second.filter((n) => isKept(m, n)).map((n) => [p, m, n])));

  /** An operator of one mode, which leaves the others as they are. */
  const embed = (mode: number, element: MatrixElement): Float64Array =>
    matrixOf(states.length, states.length, (i, j) => {
      const [row, column] = [states[i], states[j]];
      return row.every((level, k) => k === mode || level === column[k]) ? element(row[mode], column[mode]) : 0;
    });
  const shifts = modes.map(({ displacement }, k) => embed(k, (m, n) => radii[k] * displacement(m, n)));
  return {
    thresholds: states.map((state) => state.reduce((sum, level, k) => sum + modes[k].energies[level], 0)),
    displacement: shifts.reduce((sum, shift) => sum.map((entry, at) => entry + shift[at])),
    moments: modes.flatMap(({ moments }, k) =>
      moments.map(({ multipole, element }) => ({ multipole, radius: radii[k], matrix: embed(k, element) })),
    ),
  };
}
