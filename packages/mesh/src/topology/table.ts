/** Numbers sets of `width` vertices in the order they first appear: a hash table with open addressing. */
export class VertexSets {
  count = 0;
  private readonly key: Int32Array;
  private keys: Int32Array;
  private slots = new Int32Array(32).fill(-1);

  constructor(private readonly width: number) {
    this.key = new Int32Array(width);
    this.keys = new Int32Array(16 * width);
  }

  /** The set's number, or -1. The order of the vertices does not matter. */
  find(vertices: ArrayLike<number>): number {
    const { key, width } = this;
    for (let i = 0; i < width; i++) {
      let j = i;
      for (; j > 0 && key[j - 1] > vertices[i]; j--) key[j] = key[j - 1];
      key[j] = vertices[i];
    }
    return this.slots[this.probe(key, 0)];
  }

  /** The set's number, which is the next free one if the set is new. */
  add(vertices: ArrayLike<number>): number {
    const found = this.find(vertices);
    if (found >= 0) return found;
    if (2 * this.count === this.slots.length) this.grow();
    this.keys.set(this.key, this.count * this.width);
    this.slots[this.probe(this.key, 0)] = this.count;
    return this.count++;
  }

  private probe(source: Int32Array, start: number): number {
    const { keys, slots, width } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ source[start + i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const slot = hash & (slots.length - 1);
      if (slots[slot] < 0) return slot;
      let i = 0;
      while (i < width && keys[slots[slot] * width + i] === source[start + i]) i++;
      if (i === width) return slot;
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length).fill(-1);
    for (let n = 0; n < this.count; n++) this.slots[this.probe(keys, n * this.width)] = n;
  }
}
