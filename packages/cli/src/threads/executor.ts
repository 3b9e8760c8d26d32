import { wholeNumber } from "@kantor/base";
import type { Executor } from "@kantor/linalg";
import { availableParallelism } from "node:os";
import type { MessagePort, Worker } from "node:worker_threads";

/** An executor on Node's worker threads. They never keep the process alive. */
export interface NodeThreads extends Executor {
  /** Ends the workers and frees their memory. Later work starts new ones. */
  close(): Promise<void>;
}

const LONGEST_REASON = 200;

/**
 * Only an event loop learns that a worker has died, and the solving thread's stands still. So an idle thread owns the
 * workers, and writes the first death to shared memory: the length of the reason, then its characters.
 */
const WATCHER = `import("node:worker_threads").then(({ Worker, workerData: { script, ports, death } }) => {
  function report(reason) {
    if (Atomics.load(death, 0) > 0) return;
    const codes = Array.from(reason.slice(0, death.length - 1), (character) => character.charCodeAt(0));
    death.set(codes, 1);
    Atomics.store(death, 0, codes.length);
  }
  for (const port of ports) {
    new Worker(new URL(script), { workerData: port, transferList: [port] })
      .on("error", (error) => report(String(error)))
      .on("exit", (status) => report("it exited with status " + status));
  }
}).catch(() => {})`;

/** `script` is the program of the workers. */
export function startThreads(threads: number, script: URL): NodeThreads {
  let running: { watcher?: Worker; ports: MessagePort[]; death: Int32Array } | undefined;
  function start(): NonNullable<typeof running> {
    // Loaded here, so that a small problem does not wait for it.
    const { MessageChannel, Worker } = process.getBuiltinModule("node:worker_threads");
    const channels = Array.from({ length: threads - 1 }, () => new MessageChannel());
    const ports = channels.map(({ port2 }) => port2);
    const death = new Int32Array(new SharedArrayBuffer(4 * (1 + LONGEST_REASON)));
    try {
      const workerData = { script: script.href, ports, death };
      const watcher = new Worker(WATCHER, { eval: true, execArgv: [], workerData, transferList: ports });
      watcher.on("error", () => (running = undefined)).unref();
      return { watcher, ports: channels.map(({ port1 }) => port1), death };
    } catch {
      // The system gives no thread. Nobody waits for workers that never come.
      return { ports: [], death };
    }
  }
  return {
    threads,
    broadcast: (message) => (running ??= start()).ports.forEach((port) => port.postMessage(message)),
    failure() {
      const length = running ? Atomics.load(running.death, 0) : 0;
      return length > 0 ? String.fromCharCode(...running!.death.subarray(1, 1 + length)) : undefined;
    },
    async close() {
      const { watcher, ports = [] } = running ?? {};
      running = undefined;
      await watcher?.terminate();
      for (const port of ports) port.close();
    },
  };
}

/** Threads for `withThreads`, the calling one included; by default one for each core. None starts before large work comes. */
export function nodeThreads(threads: number = availableParallelism()): NodeThreads {
  wholeNumber(threads, "The number of threads", 1);
  // More threads than this would only take memory: no step has work for them.
  return startThreads(Math.min(threads, 64), new URL("./thread-worker.js", import.meta.url));
}
