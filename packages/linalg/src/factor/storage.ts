import { isShared, sharedDoubles } from "../threads/shared.ts";

/** Doubles per slab, and per segment: a run of whole records that is copied to the kernels at once and fits the cache. */
const SLAB = 2 ** 20;
const SEGMENT = 2 ** 14;

/** The finished panels, in slabs of equal length outside the workspace, so that a factor may exceed the kernels' 4 GiB. */
export class FactorStorage {
  /** Segment i of a branch is [cuts[branch][i], cuts[branch][i + 1]). */
  cuts: number[][] = [];
  longestSegment = 0;
  slabs: Float64Array[];
  private slabLength: number;
  private end = 0;

  /** `first` is a slab that is likely to hold it all. */
  constructor(expectedLength: number, first?: Float64Array) {
    this.slabs = first ? [first] : [];
    this.slabLength = first?.length ?? Math.min(SLAB, expectedLength + 64);
  }

  /** Forgets the panels and keeps the buffers. */
  rewind(): void {
    [this.cuts, this.longestSegment, this.end] = [[], 0, 0];
  }

  /** Makes the storage one slab that all threads can write to, and returns that. */
  share(length: number): Float64Array {
    if (!(this.slabs[0]?.length >= length && isShared(this.slabs[0]))) this.slabs = [sharedDoubles(length)];
    this.slabLength = this.slabs[0].length;
    return this.slabs[0];
  }

  /** The slab that holds all the panels, if one does. */
  whole(): Float64Array | undefined {
    return this.end <= this.slabLength ? this.slabs[0] : undefined;
  }

  /** Starts the next branch. */
  open(at = this.end): void {
    this.cuts.push([at, at]);
    this.end = at;
  }

  /** Takes in the next branch, whose records a thread has written to the shared slab. */
  adopt(start: number, length: number): void {
    const [{ buffer, byteOffset }] = this.slabs;
    const integers = new Int32Array(buffer, byteOffset + 8 * start, 2 * length);
    this.open(start);
    for (let at = 0; at < 2 * length; at += integers[at] / 4) this.advance(integers[at] / 8);
  }

  append(source: Float64Array, from: number, length: number): void {
    const { slabs, slabLength } = this;
    for (let at = this.end, end = this.advance(length); at < end;) {
      const offset = at % slabLength;
      const count = Math.min(end - at, slabLength - offset);
      const slab = (slabs[(at - offset) / slabLength] ??= new Float64Array(slabLength));
      slab.set(source.subarray(from, from + count), offset);
      at += count;
      from += count;
    }
  }

  /** Counts a record in, and returns the new end. */
  private advance(length: number): number {
    const cuts = this.cuts[this.cuts.length - 1];
    if (this.end + length - cuts[cuts.length - 2] > SEGMENT) cuts.push(this.end);
    this.end += length;
    cuts[cuts.length - 1] = this.end;
    this.longestSegment = Math.max(this.longestSegment, this.end - cuts[cuts.length - 2]);
    return this.end;
  }
}

/** Copies [start, end) of the slabs to target[to]. */
export function readStorage(slabs: Float64Array[], start: number, end: number, target: Float64Array, to: number): void {
  for (let at = start; at < end;) {
    const { length } = slabs[0];
    const offset = at % length;
    const count = Math.min(end - at, length - offset);
    target.set(slabs[(at - offset) / length].subarray(offset, offset + count), to + at - start);
    at += count;
  }
}
