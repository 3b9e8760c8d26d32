const placeholders = new WeakMap<ArrayBufferLike, ArrayBuffer>();

/**
 * The garbage collector does not weigh shared buffers, and would let dead ones pile up. An ordinary buffer of the same
 * size, which lives as long, stands for each. It is never touched, and so takes no memory.
 */
export function reportToCollector(buffer: ArrayBufferLike): void {
  try {
    placeholders.set(buffer, new ArrayBuffer(Math.min(buffer.byteLength, 2 ** 30)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

export const isShared = ({ buffer }: ArrayBufferView): boolean => !(buffer instanceof ArrayBuffer);

export function sharedDoubles(length: number): Float64Array {
  const buffer = new SharedArrayBuffer(8 * length);
  reportToCollector(buffer);
  return new Float64Array(buffer);
}

export const sharedIntegers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

/** The same data with its integer arrays in shared memory, so that posting it copies little. */
export function shareIntegers<T extends object>(data: T): T {
  const entries = Object.entries(data).map(([key, value]) => {
    if (!(value instanceof Int32Array)) return [key, value];
    const copy = sharedIntegers(value.length);
    copy.set(value);
    return [key, copy];
  });
  return Object.fromEntries(entries);
}
