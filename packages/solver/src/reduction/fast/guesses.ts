import { firstAbove } from "../../plan/resolve.ts";

/** Of the new places between two old ones, every so many is solved ahead of the others. */
const STRIDE = 4;

/** The levels found so far, on any space, as estimates for other values of the parameter. */
export class Guesses {
  private readonly places: number[] = [];
  private readonly levels = new Map<number, number[]>();

  add(z: number, levels: number[]): void {
    if (!this.levels.has(z)) this.places.splice(firstAbove(this.places, z, Number), 0, z);
    this.levels.set(z, levels);
  }

  nearest(z: number): number[] | undefined {
    const above = firstAbove(this.places, z, Number);
    const [low = -Infinity, high = Infinity] = [this.places[above - 1], this.places[above]];
    return this.levels.get(z - low <= high - z ? low : high);
  }

  /**
   * The places in groups that are solved one after another. Within a group none learns from another, so the order
   * there, and the number of threads, changes no result.
   */
  batches(places: readonly number[]): number[][] {
    const [ahead, rest]: number[][] = [[], []];
    let [gap, run] = [-1, 0];
    for (const z of [...new Set(places)].sort((a, b) => a - b)) {
      const own = firstAbove(this.places, z, Number);
      run = own === gap && !this.levels.has(z) ? run + 1 : 0;
      gap = own;
      (run % STRIDE === STRIDE / 2 ? ahead : rest).push(z);
    }
    return [ahead, rest].filter((wave) => wave.length > 0);
  }
}
