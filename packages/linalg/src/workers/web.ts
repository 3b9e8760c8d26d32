import { InputError } from "@kantor/base";
import type { Executor } from "../threads/executor.ts";
import { sharedIntegers } from "../threads/shared.ts";
import { serveThread } from "./serve.ts";

/** The part of a web worker, and of its global scope, that is in use. */
export interface WebPort {
  postMessage(message: unknown): void;
  addEventListener(type: "message" | "error", listener: (event: { data?: unknown; message?: string }) => void): void;
}

const READY = "kantor: ready";

/** The whole program of a web worker that is to be passed to `webThreads`: `serveWebThread(self)`. */
export function serveWebThread(scope: WebPort): void {
  scope.addEventListener("message", ({ data }) => (data === READY ? scope.postMessage(READY) : serveThread(data)));
}

function canWait(): boolean {
  try {
    return Atomics.wait(sharedIntegers(1), 0, 1) === "not-equal";
  } catch {
    return false;
  }
}

/**
 * An executor of web workers that run `serveWebThread`, once they have loaded. Call it in a worker of a cross-origin
 * isolated page. Elsewhere threads can neither share memory nor wait, and the executor has one thread.
 */
export async function webThreads(workers: readonly WebPort[]): Promise<Executor> {
  const used = canWait() ? [...workers] : [];
  let failure: string | undefined;
  const greet = (worker: WebPort): Promise<unknown> =>
    new Promise((resolve, reject) => {
      worker.addEventListener("message", resolve);
      worker.addEventListener("error", ({ message }) => {
        failure = message ?? "its script could not be loaded";
        reject(new InputError(`A worker did not start: ${failure}. Its script must call serveWebThread(self).`));
      });
      worker.postMessage(READY);
    });
  await Promise.all(used.map(greet));
  return {
    threads: used.length + 1,
    broadcast: (message) => used.forEach((worker) => worker.postMessage(message)),
    failure: () => failure,
  };
}
