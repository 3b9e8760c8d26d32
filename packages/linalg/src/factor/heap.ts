export interface Block {
  at: number;
  length: number;
}

/** Blocks in a range of an array, each at the lowest place that holds it: what was touched once costs nothing again. */
export class Heap {
  private readonly blocks: Block[] = [];

  constructor(
    private readonly from: number,
    private readonly to: number,
  ) {}

  /** The owner may shorten the block later. */
  take(length: number): Block | undefined {
    const { blocks } = this;
    for (let k = 0; k <= blocks.length; k++) {
      const end = k > 0 ? blocks[k - 1].at + blocks[k - 1].length : this.from;
      const at = 8 * Math.ceil(end / 8);
      if (at + length > (blocks[k]?.at ?? this.to)) continue;
      blocks.splice(k, 0, { at, length });
      return blocks[k];
    }
    return undefined;
  }

  release(block: Block): void {
    this.blocks.splice(this.blocks.indexOf(block), 1);
  }

  /** Closes the gaps between the blocks, none of which may be in use. */
  compact(doubles: Float64Array): void {
    let at = this.from;
    for (const block of this.blocks) {
      doubles.copyWithin(at, block.at, block.at + block.length);
      block.at = at;
      at += block.length;
    }
  }
}
