import { createSharedWorkspace, createWorkspace, type Workspace } from "./workspace.ts";

/** Doubles at the start of an arena that any job may overwrite. */
export const ARENA_SCRATCH = 2 ** 19;
/** The most doubles in an arena: what the kernels can reach even without WebAssembly. */
export const LARGEST_ARENA = 2 ** 28 - 2 ** 14;
/** Shorter arrays are copied to the kernels: they stay in the cache. */
export const SHORTEST_IN_PLACE = 2 ** 14;

const arenas = new WeakMap<ArrayBufferLike, Workspace>();

/** Arrays inside a workspace, on which the kernels work in place. Its memory is held as long as any of them is. */
export class Arena {
  private readonly workspace: Workspace;
  private top = ARENA_SCRATCH;

  constructor(length: number, shared: boolean) {
    const bytes = 8 * Math.min(LARGEST_ARENA, ARENA_SCRATCH + length);
    this.workspace = shared ? createSharedWorkspace(bytes) : createWorkspace(bytes);
    arenas.set(this.workspace.doubles.buffer, this.workspace);
  }

  /** An array of zeros, which is an ordinary one if the arena is full. */
  take(length: number): Float64Array {
    const { top, workspace } = this;
    if (top + length > workspace.doubles.length) return new Float64Array(length);
    // Equal arrays lie an odd number of cache lines apart, and so fall in different cache sets.
    this.top += 8 * (Math.ceil(length / 8) | 1);
    return workspace.doubles.subarray(top, top + length);
  }
}

/** The workspace of the arena that holds all these arrays, if one does. Their addresses in it are their `byteOffset`. */
export function arenaOf(first: Float64Array, others: readonly Float64Array[]): Workspace | undefined {
  const workspace = first.length >= SHORTEST_IN_PLACE ? arenas.get(first.buffer) : undefined;
  return workspace && others.every(({ buffer }) => buffer === first.buffer) ? workspace : undefined;
}
