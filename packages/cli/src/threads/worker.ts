// A thread that helps with the large steps of another's solve.
import { serveThread } from "@kantor/linalg";
import { workerData, type MessagePort } from "node:worker_threads";

(workerData as MessagePort).on("message", serveThread);
