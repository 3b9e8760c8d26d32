import { reportProgress } from "@kantor/base/public";
import { MILLIBARNS } from "../constants.ts";
import type { FusionModel } from "./model/model.ts";
import type { Resolution } from "./radial/mesh.ts";
import { RadialPropagator, type Beam } from "./radial/propagator.ts";
import { innerChannels } from "./radial/waves.ts";
import { Series, type Ending } from "./series.ts";

/** What all passes over one excitation function share. */
export interface Task {
  readonly model: FusionModel;
  /** Ascending, and all different. */
  readonly beams: readonly Beam[];
  readonly inner: "ccfull" | "kantbp";
  /** 2 for identical nuclei, which have only even l. */
  readonly stride: number;
  readonly memory: number;
}

export interface FusionPass {
  /** One for each beam. */
  readonly series: readonly Series[];
  readonly unknowns: number;
}

export const MOST_WAVES = 2000;

/** Sums the partial waves at all energies with one resolution. The first mesh serves l up to `expected`. */
export function runPass(task: Task, resolution: Resolution, ending: Ending, expected: number): FusionPass {
  const { model, beams, inner, stride, memory } = task;
  const { bare } = model;
  const series = beams.map(() => new Series(ending));
  let chain: RadialPropagator | undefined;
  let served = -1;
  let radius = 0;
  for (let l = 0; l <= MOST_WAVES; l += stride) {
    reportProgress(`partial wave l = ${l}`);
    const pocket = bare.extrema(l)?.pocket;
    // Where the pocket has vanished, the condition stays in the last one.
    if (pocket && (l === 0 || inner === "kantbp")) radius = pocket;
    const bottom = pocket ? bare.scale * bare.at(pocket, l) : Infinity;
    beams.forEach(({ energy }, k) => bottom > energy && series[k].losePocket());
    const pending = [...beams.keys()].filter((k) => !series[k].isComplete);
    if (pending.length === 0) break;

    const local = innerChannels(model.channels, model.matrix(radius), (l * (l + 1)) / radius ** 2, inner === "kantbp");
    const isOpen = (k: number): boolean => beams[k].energy > local.values[0];
    pending.filter((k) => !isOpen(k)).forEach((k) => series[k].add(l));
    const open = pending.filter(isOpen);
    if (open.length === 0) continue;
    if (!chain || l > served) {
      served = l <= expected ? expected : Math.ceil(1.25 * l) + 8;
      const waves = Array.from({ length: Math.floor((served - l) / stride) + 1 }, (_, k) => l + k * stride);
      const workload = { energies: pending.map((k) => beams[k].energy), spins: waves.map((wave) => wave * (wave + 1)) };
      chain = new RadialPropagator(model, radius, workload, resolution, memory);
    }
    const openBeams = open.map((k) => beams[k]);
    chain.penetrabilities(l, radius, local, openBeams).forEach((probability, j) => {
      series[open[j]].add(l, (MILLIBARNS * Math.PI * stride * (2 * l + 1) * probability) / openBeams[j].energy);
    });
  }
  return { series, unknowns: chain?.unknowns ?? 0 };
}
