import type { FusionSystem, Nucleus } from "../types.ts";
import { rotor, vibrator, type MatrixElement, type Mode } from "./modes.ts";

/** The products of the levels of all modes, the entrance first. Matrices are row-major. */
export interface InelasticChannels {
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
    Float64Array.from(
      states.flatMap((row) =>
        states.map((column) =>
          row.every((level, k) => k === mode || level === column[k]) ? element(row[mode], column[mode]) : 0,
        ),
      ),
    );
  const shifts = modes.map(({ displacement }, k) => embed(k, (m, n) => radii[k] * displacement(m, n)));
  return {
    thresholds: states.map((state) => state.reduce((sum, level, k) => sum + modes[k].energies[level], 0)),
    displacement: shifts.reduce((sum, shift) => sum.map((entry, at) => entry + shift[at])),
    moments: modes.flatMap(({ moments }, k) =>
      moments.map(({ multipole, element }) => ({ multipole, radius: radii[k], matrix: embed(k, element) })),
    ),
  };
}
