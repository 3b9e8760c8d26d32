import { createSharedWorkspace, createWorkspace, type Workspace } from "./workspace.ts";

/** Workspaces up to this size serve all matrices; a larger one lives as long as its owner. */
const COMMON_BYTES = 2 ** 24;
const [commonKey, sharedKey] = [{}, {}];
const idle = new WeakMap<object, Workspace>();

/** A workspace with stale contents that nobody else uses until it is given back. `shared` asks for one that threads can join. */
export function borrowWorkspace(owner: object, bytes: number, shared = false): Workspace {
  const isLarge = bytes > COMMON_BYTES;
  const key = isLarge ? owner : shared ? sharedKey : commonKey;
  const workspace = idle.get(key);
  idle.delete(key);
  if (workspace && workspace.doubles.byteLength >= bytes && (workspace.memory || !shared)) return workspace;
  // Room for delayed pivots costs nothing until it is touched.
  const room = isLarge ? Math.max(bytes, Math.min(1.25 * bytes, 4.29e9)) : COMMON_BYTES;
  return shared ? createSharedWorkspace(room) : createWorkspace(room);
}

export function returnWorkspace(owner: object, workspace: Workspace): void {
  idle.set(workspace.doubles.byteLength > COMMON_BYTES ? owner : workspace.memory ? sharedKey : commonKey, workspace);
}
