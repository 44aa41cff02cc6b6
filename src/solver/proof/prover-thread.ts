// The whole life of a thread that `proveOnOwnThread` starts.
import { workerData } from "node:worker_threads";
import { prove } from "./prover.js";

await prove(workerData);
