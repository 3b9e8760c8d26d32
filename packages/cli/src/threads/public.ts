export { withThreads, type Executor } from "@kantor/linalg";
export { nodeThreads, type NodeThreads } from "./executor.ts";
