import { describeBytes, LimitError, remember } from "@kantor/base";
import { reportToCollector } from "../threads/shared.ts";
import { binary, instantiatePlain, sharedBinary } from "./wasm.gen.ts";

type Name =
  | "addClique"
  | "addRemainder"
  | "applyCopies"
  | "backward"
  | "chooseField"
  | "closeFront"
  | "diagonalise"
  | "eliminatePanel"
  | "forward"
  | "gauss"
  | "negativePivots"
  | "negligiblePivots"
  | "openFront"
  | "packPanel"
  | "products"
  | "resetCounts"
  | "times"
  | "updateColumns"
  | "updateFront"
  | "writePanel"
  | "zeroPivots";

/** The exports of ../../assembly, where each is described. All arguments are numbers; addresses are in bytes. */
export type Kernels = Record<Name, (...values: number[]) => number>;

/** How `times` treats C. */
export const SET = 0;
export const ADD = 1;
export const SUBTRACT = 2;

/** An instance of the kernels with a memory of its own, which is released when the workspace is dropped. */
export interface Workspace {
  kernels: Kernels;
  doubles: Float64Array;
  integers: Int32Array;
  /** If the memory is shared, what another thread needs to work in it. */
  memory?: SharedMemory;
}

export interface SharedMemory {
  buffer: ArrayBufferLike;
}

const PAGE = 65536;
const MOST_PAGES = 65535;
/** The most doubles in a workspace. */
export const LARGEST_WORKSPACE = (MOST_PAGES * PAGE) / 8;

/** The part of the WebAssembly interface in use; its typings come only with those of the DOM. */
interface Engine {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number; shared?: boolean }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: unknown };
}

type Compiled = { engine: Engine; module: object } | null;
const modules = new Map<string, Compiled>();

function compile(base64: string): Compiled {
  return remember(modules, base64, () => {
    try {
      const engine = (globalThis as unknown as { WebAssembly: Engine }).WebAssembly;
      const text = atob(base64);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
      return { engine, module: new engine.Module(bytes) };
    } catch {
      // No WebAssembly, no SIMD, or a content security policy that forbids them.
      return null;
    }
  });
}

function tooLarge(bytes: number, limit: string): LimitError {
  return new LimitError(
    `One dense block needs ${describeBytes(bytes)}, but the limit is ${limit}. Use fewer cells or a lower degree.`,
  );
}

function instantiate(pages: number): { exports: unknown; buffer: ArrayBuffer } {
  const compiled = compile(binary);
  if (compiled) {
    try {
      const memory = new compiled.engine.Memory({ initial: pages, maximum: pages });
      const { exports } = new compiled.engine.Instance(compiled.module, { env: { memory } });
      return { exports, buffer: memory.buffer };
    } catch (error) {
      // Each memory reserves gigabytes of address space, which `ulimit -v` may deny.
      if (!(error instanceof RangeError)) throw error;
    }
  }
  // The JavaScript kernels take addresses as signed integers.
  if (pages > MOST_PAGES / 2) throw tooLarge(pages * PAGE, "2 GiB without WebAssembly");
  const buffer = new ArrayBuffer(pages * PAGE);
  return { exports: instantiatePlain({ env: { memory: { buffer } } }), buffer };
}

/** A zeroed workspace. It never grows: detaching a buffer would slow down every typed array in the process. */
export function createWorkspace(bytes: number): Workspace {
  const pages = Math.max(1, Math.ceil(bytes / PAGE));
  if (pages > MOST_PAGES) throw tooLarge(bytes, "4 GiB");
  const { exports, buffer } = instantiate(pages);
  return { kernels: exports as Kernels, doubles: new Float64Array(buffer), integers: new Int32Array(buffer) };
}

/** This thread's kernels on a memory that is shared. */
export function joinWorkspace(memory: SharedMemory): Workspace {
  const { engine, module } = compile(sharedBinary)!;
  const kernels = new engine.Instance(module, { env: { memory } }).exports as Kernels;
  return { kernels, doubles: new Float64Array(memory.buffer), integers: new Int32Array(memory.buffer), memory };
}

/** A workspace that other threads can join, or an ordinary one if the engine has none to give. */
export function createSharedWorkspace(bytes: number): Workspace {
  const pages = Math.max(1, Math.ceil(bytes / PAGE));
  const compiled = compile(sharedBinary);
  if (!compiled || pages > MOST_PAGES) return createWorkspace(bytes);
  try {
    const memory = new compiled.engine.Memory({ initial: pages, maximum: pages, shared: true });
    reportToCollector(memory.buffer);
    return joinWorkspace(memory);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return createWorkspace(bytes);
  }
}

const SCRATCH_BYTES = 2 ** 22;
let scratch: Workspace | undefined;

/** A workspace with stale contents, for a job that calls nothing else which uses one. */
export function scratchWorkspace(bytes: number): Workspace {
  return bytes > SCRATCH_BYTES ? createWorkspace(bytes) : (scratch ??= createWorkspace(SCRATCH_BYTES));
}
