import { describeBytes, LimitError, sum } from "@kantor/base/public";
import type { FusionModel } from "../model/model.ts";
import { CellSolver } from "./cell.ts";
import { growthAcross, planSpans, type Resolution, type Span, type Workload } from "./mesh.ts";
import { chooseGrid, gridSize, Sector, type InterpolationNodes } from "./sector.ts";
import { Waves, type Impedance, type InnerChannels } from "./waves.ts";

/** One energy, as scale E, with its waves outside. */
export interface Beam {
  readonly energy: number;
  outgoing(l: number): Impedance;
}

/** Energies that cross each sector together. */
const BATCH = 16;

/** Refuses a number of transfer matrices that does not fit. */
function checkMemory(channels: number, matrices: number, memory: number): void {
  const bytes = 32 * channels ** 2 * matrices;
  if (bytes <= memory) return;
  const [needed, allowed] = [bytes, memory].map(describeBytes);
  throw new LimitError(
    `The ${channels} channels need at least ${needed} of memory; the limit is ${allowed}. Use fewer levels or energies, or allow more memory.`,
  );
}

/** The sectors from an inner radius to the matching radius, ready for all energies and partial waves of a workload. */
export class RadialPropagator {
  readonly unknowns: number;
  private readonly model: FusionModel;
  private readonly resolution: Resolution;
  private readonly solver: CellSolver;
  private readonly spans: Span[];
  private readonly grids: InterpolationNodes[];
  private readonly sectors: Sector[] = [];
  private readonly waves: Waves[] = [];

  constructor(model: FusionModel, start: number, workload: Workload, resolution: Resolution, memory: number) {
    this.model = model;
    this.resolution = resolution;
    const working = 6 * BATCH + resolution.degree ** 2;
    checkMemory(model.channels, 2 * working, memory);
    this.spans = planSpans(model, start, workload, resolution);
    const cells = this.spans.flat().length;
    this.unknowns = (cells * resolution.degree + 1) * model.channels;
    this.grids = this.spans.map((span) => chooseGrid(span, workload, resolution.accuracy));
    const tabulated = sum(this.grids.map((grid) => gridSize(grid) + grid.energies.length));
    checkMemory(model.channels, working + tabulated, memory);
    this.solver = new CellSolver(model.channels, resolution.degree);
  }

  /** The probabilities of fusion in the partial wave l, with the inner condition at `radius`. Beams ascend in energy. */
  penetrabilities(l: number, radius: number, inner: InnerChannels, beams: readonly Beam[]): number[] {
    const n = this.model.channels;
    const spin = l * (l + 1);
    const entries = 4 * n * n;
    const sectors = this.sectorsFrom(radius, { energies: beams.map(({ energy }) => energy), spins: [spin] });
    const transfers = new Float64Array(Math.min(BATCH, beams.length) * entries);
    // Any positive momentum would do; those of the nuclei are a few per fm.
    const reference = { real: new Float64Array(n), imaginary: new Float64Array(n).fill(2) };
    const results: number[] = [];
    for (let first = 0; first < beams.length; first += BATCH) {
      const batch = beams.slice(first, first + BATCH);
      const energies = batch.map(({ energy }) => energy);
      const waves = batch.map((_, k) => (this.waves[k] ??= new Waves(n)));
      waves.forEach((wave, k) => wave.start(inner, energies[k]));
      const grown = energies.map(() => 0);
      for (const sector of sectors) {
        sector.transfers(energies, transfers);
        waves.forEach((wave, k) => {
          const growth = growthAcross(sector.span, energies[k], spin);
          if (grown[k] > 0 && grown[k] + growth > this.resolution.growth) {
            wave.normalise(reference);
            grown[k] = 0;
          }
          grown[k] += growth;
          wave.cross(transfers.subarray(k * entries, (k + 1) * entries));
        });
      }
      results.push(...waves.map((wave, k) => wave.penetrability(batch[k].outgoing(l))));
    }
    return results;
  }

  /** A sector that the radius cuts is made anew, for this partial wave alone. */
  private sectorsFrom(radius: number, workload: Workload): Sector[] {
    const sectors = this.spans.flatMap((span, k) => {
      if (span.at(-1)!.to <= radius) return [];
      if (span[0].from >= radius) return (this.sectors[k] ??= new Sector(this.model, this.solver, span, this.grids[k]));
      const rest = span.filter(({ to }) => to > radius).map((cell) => ({ ...cell, from: Math.max(cell.from, radius) }));
      return new Sector(this.model, this.solver, rest, chooseGrid(rest, workload, this.resolution.accuracy));
    });
    for (const sector of sectors) sector.chooseSpin(workload.spins[0]);
    return sectors;
  }
}
