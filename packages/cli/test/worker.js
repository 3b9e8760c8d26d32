// The worker of src/threads, run from its sources.
import { register } from "tsx/esm/api";

register();
await import("../src/threads/worker.ts");
