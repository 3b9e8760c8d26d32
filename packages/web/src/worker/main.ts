import { ConvergenceError, InputError, withProgress, type Progress } from "@kantor/base";
import type { Call, Reply } from "../messages.ts";
import { service } from "./service.ts";

const reply = (message: Reply): void => postMessage(message);

let told = 0;
function tell(progress: Progress): void {
  if (performance.now() - told < 100) return;
  told = performance.now();
  reply(progress);
}

function describe(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof ConvergenceError) return `Not converged: ${error.message}`;
  return `The solver broke off with ${String(error)}. If memory ran out, ask for fewer eigenvalues, cells or digits.`;
}

addEventListener("message", async ({ data: { id, method, input } }: MessageEvent<Call>) => {
  try {
    reply({ id, value: await withProgress(tell, () => Reflect.apply(service[method], service, input)) });
  } catch (error) {
    reply({ id, fault: describe(error) });
  }
});
