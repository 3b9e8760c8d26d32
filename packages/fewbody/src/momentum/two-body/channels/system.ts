import { Argument } from "@kantor/base/public";
import { boundedList } from "../../../options.ts";
import { checkKinetic, checkPotential, unitNotes } from "../../potential/check.ts";
import { radialMatrix } from "../../potential/partial-wave.ts";
import type { PairPotential, Potential } from "../../potential/types.ts";
import { scalesOf, type Scales } from "../equation/mesh.ts";
import { MOST_L, type TwoBodySystem } from "../types.ts";

/** Partial waves that the potential couples. */
export interface CoupledSystem {
  /** A symmetric matrix over the channels, with 0 where there is no force. */
  readonly potential: readonly (readonly (PairPotential | 0)[])[];
  /** Each with its l and its threshold, both 0 by default. */
  readonly channels: readonly { readonly l?: number; readonly threshold?: number }[];
  /** ħ²/2μ; default 1. */
  readonly kinetic?: number;
}

export interface Channels {
  readonly thresholds: readonly number[];
  readonly kinetic: number;
  readonly scales: Scales;
  readonly notes: string[];
  /** V / kinetic, with the same momenta in each channel, one channel after another. */
  matrix(momenta: Float64Array): Float64Array;
}

const MOST_CHANNELS = 24;

function checkEntries(potential: Argument, count: number): (Potential | undefined)[][] {
  const what = `a matrix of ${count} by ${count} potentials, one row for each channel`;
  const rows = potential.list(what, count).map((row) => row.list(`a row of ${count} potentials`, count));
  const entries = rows.map((row) => row.map((entry) => (entry.value === 0 ? undefined : checkPotential(entry))));
  entries.forEach((row, a) =>
    row.slice(0, a).forEach((entry, b) => {
      const other = entries[b][a];
      const momenta = [0.3, 1, 2.7].map((q) => q / (entry ?? other ?? { range: 1 }).range);
      const [own, mirrored] = [entry, other].map((one) => one?.partialWave(0, momenta) ?? new Float64Array(9));
      if (own.some((value, j) => Math.abs(value - mirrored[j]) > 1e-11 * Math.max(...own.map(Math.abs))))
        rows[a][b].fail(`${rows[a][b].name} differs from ${rows[b][a].name}, but the potential must be symmetric.`);
    }),
  );
  return entries;
}

export function checkChannels(system: TwoBodySystem | CoupledSystem): Channels {
  const given = new Argument(system).allow(["potential", "kinetic", "l", "channels"]);
  const listed = given.optional("channels");
  if (listed) given.optional("l")?.fail("With channels, each has its own l. Move it there.");
  const listedChannels = listed && boundedList(listed, 1, MOST_CHANNELS, "channels { l, threshold }");
  const channels = listedChannels?.map((own) => own.allow(["l", "threshold"])) ?? [given];
  const ls = channels.map((own) => own.optional("l")?.whole(0, MOST_L) ?? 0);
  const thresholds = channels.map((own) => own.optional("threshold")?.finite() ?? 0);
  const kinetic = checkKinetic(given);
  const entries = listed ? checkEntries(given.at("potential"), ls.length) : [[checkPotential(given.at("potential"))]];
  const present = entries.flat().filter((entry) => entry !== undefined);
  if (present.length === 0) given.at("potential").fail("Every entry of the potential is 0. Give at least one force.");

  function block(a: number, b: number, momenta: Float64Array): Float64Array | undefined {
    const entry = entries[a][b];
    if (entry?.kind !== "local" || ls[a] === ls[b]) return entry?.partialWave(ls[a], momenta);
    return radialMatrix(entry, [ls[a], ls[b]], momenta);
  }

  return {
    thresholds,
    kinetic,
    scales: scalesOf(present, kinetic),
    notes: unitNotes(given),
    matrix(momenta) {
      const [n, size] = [momenta.length, momenta.length * ls.length];
      const matrix = new Float64Array(size * size);
      for (let a = 0; a < ls.length; a++) {
        for (let b = a; b < ls.length; b++) {
          block(a, b, momenta)?.forEach((value, at) => {
            const [i, j] = [a * n + Math.floor(at / n), b * n + (at % n)];
            matrix[i * size + j] = matrix[j * size + i] = value / kinetic;
          });
        }
      }
      return matrix;
    },
  };
}
