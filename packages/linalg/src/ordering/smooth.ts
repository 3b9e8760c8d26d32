import type { Groups } from "./groups.ts";

/**
 * Moves cliques across a ragged cut, best first and through ties and small losses, and keeps the best state it meets,
 * after Fiduccia and Mattheyses (1982).
 */
export class Smoother {
  /** Per group, its cliques on side 1; valid where `countedIn` is the current pass. */
  private readonly second: Int32Array;
  private readonly countedIn: Int32Array;
  private readonly movedIn: Int32Array;
  private pass = 0;

  constructor(
    private readonly groups: Groups,
    private readonly taken: Uint8Array,
    private readonly side: Uint8Array,
  ) {
    this.second = new Int32Array(groups.count);
    this.countedIn = new Int32Array(groups.count);
    this.movedIn = new Int32Array(side.length);
  }

  /** One pass over the cut with these shared groups. `room[s]` cliques may leave side s. Returns whether the cut shrank. */
  improve(shared: number[], room: [number, number]): boolean {
    const { side, movedIn, taken, second } = this;
    const { cliques, ofClique } = this.groups;
    const pass = ++this.pass;
    // Candidates by gain. One whose gain has changed since stands in another bucket too, and is skipped here.
    const buckets = new Map<number, number[]>();
    const moves: number[] = [];
    let top = -Infinity;
    const offer = (group: number): void => {
      for (let at = cliques.starts[group]; at < cliques.starts[group + 1]; at++) {
        const clique = cliques.items[at];
        if (movedIn[clique] === pass) continue;
        const gain = this.gain(clique);
        const bucket = buckets.get(gain);
        if (bucket) bucket.push(clique);
        else buckets.set(gain, [clique]);
        top = Math.max(top, gain);
      }
    };
    shared.forEach(offer);
    // A flat cut through a grid offers nothing but losses.
    if (top < 0) return false;
    let total = 0;
    let best = 0;
    let kept = 0;
    while (buckets.size > 0 && moves.length - kept < 20 + shared.length / 8) {
      const gain = top;
      const clique = buckets.get(gain)?.pop();
      if (clique === undefined) {
        buckets.delete(gain);
        top = Math.max(...buckets.keys());
        continue;
      }
      if (movedIn[clique] === pass || room[side[clique]] <= 0 || this.gain(clique) !== gain) continue;
      movedIn[clique] = pass;
      room[side[clique]]--;
      room[(side[clique] ^= 1)]++;
      moves.push(clique);
      const from = ofClique.starts[clique];
      const to = ofClique.starts[clique + 1];
      for (let at = from; at < to; at++) second[ofClique.items[at]] += side[clique] ? 1 : -1;
      for (let at = from; at < to; at++) {
        const group = ofClique.items[at];
        const all = cliques.starts[group + 1] - cliques.starts[group];
        const arrived = side[clique] ? second[group] : all - second[group];
        if (!taken[group] && (arrived <= 2 || all - arrived <= 1)) offer(group);
      }
      if ((total += gain) > best) [best, kept] = [total, moves.length];
    }
    for (const clique of moves.slice(kept)) side[clique] ^= 1;
    return kept > 0;
  }

  /** By how many unknowns the cut shrinks if the clique changes sides. */
  private gain(clique: number): number {
    const { side, second, countedIn, taken, pass } = this;
    const { cliques, ofClique, sizes } = this.groups;
    let gain = 0;
    for (let at = ofClique.starts[clique]; at < ofClique.starts[clique + 1]; at++) {
      const group = ofClique.items[at];
      if (taken[group]) continue;
      const from = cliques.starts[group];
      const all = cliques.starts[group + 1] - from;
      if (countedIn[group] !== pass) {
        countedIn[group] = pass;
        second[group] = 0;
        for (let k = 0; k < all; k++) second[group] += side[cliques.items[from + k]];
      }
      const own = side[clique] ? second[group] : all - second[group];
      gain += sizes[group] * (Number(own === 1) - Number(own === all));
    }
    return gain;
  }
}
