import type { Call, Reply, Service } from "../messages.ts";

/** What a call is rejected with when its worker is stopped. */
export class Cancelled extends Error {}

/** The page's end of the worker. A solve never yields, so the only way to stop one is to end its worker. */
export class Client {
  private worker: Worker | undefined;
  private count = 0;
  private readonly open = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();

  constructor(private readonly onProgress: (stage: string, fraction?: number) => void) {}

  call<Name extends keyof Service>(
    method: Name,
    ...input: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    const id = this.count++;
    (this.worker ??= this.start()).postMessage({ id, method, input } satisfies Call);
    return new Promise((resolve, reject) => this.open.set(id, { resolve, reject }));
  }

  /** Ends the work in hand, if there is any. */
  cancel(error: Error = new Cancelled()): void {
    if (this.open.size === 0) return;
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.open.values()) reject(error);
    this.open.clear();
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onerror = ({ message }) =>
      this.cancel(new Error(`The solver did not run: ${message ?? "worker.js could not be loaded"}.`));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if ("stage" in data) return this.onProgress(data.stage, data.fraction);
      const caller = this.open.get(data.id);
      this.open.delete(data.id);
      if ("fault" in data) caller?.reject(new Error(data.fault));
      else caller?.resolve(data.value as never);
    };
    return worker;
  }
}
