const LARGEST_KEPT = 1 << 22;

/** A reusable array of at least the length asked for, with stale contents. Very large ones are not kept. */
export function scratch(): (length: number) => Float64Array {
  let kept = new Float64Array(0);
  return (length) => {
    if (length <= kept.length) return kept;
    return length > LARGEST_KEPT
      ? new Float64Array(length)
      : (kept = new Float64Array(Math.min(LARGEST_KEPT, 2 * length)));
  };
}

/** Gives an array of zeros. */
export type Allocate = (length: number) => Float64Array;

export const allocateAnew: Allocate = (length) => new Float64Array(length);

/**
 * For a loop whose turns ask for much the same arrays, as allocation costs more than the work on a small cell.
 * Each call begins a turn, and ends the life of the arrays of the turn before.
 */
export function recycler(): () => Allocate {
  const arrays: Float64Array[] = [];
  let next = 0;
  const allocate: Allocate = (length) => {
    const at = next++;
    if (at === arrays.length || arrays[at].length !== length) return (arrays[at] = new Float64Array(length));
    const array = arrays[at];
    if (length > 64) return array.fill(0);
    for (let i = 0; i < length; i++) array[i] = 0;
    return array;
  };
  return () => {
    next = 0;
    return allocate;
  };
}
