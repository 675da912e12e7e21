// The pendant's planning, each job in a thread that can be ended at any moment.
import { Worker } from "node:worker_threads";
import type { Analysis } from "../teach/api.ts";
import type { Files } from "../teach/files/snapshot.ts";
import type { Planning } from "../teach/ports.ts";
import type { Job, Reply, Results } from "./teach-worker.ts";

export function planningFor(folder: string): Planning {
  const job =
    <Type extends keyof Results>(type: Type) =>
    async (files: Files, signal: AbortSignal, onProgress?: (analysis: Analysis) => void): Promise<Results[Type]> => {
      signal.throwIfAborted();
      const workerData: Job = { type, folder, files };
      // Its warnings are shown on the pendant, and would come again with every edit.
      const worker = new Worker(new URL("./teach-worker.js", import.meta.url), { workerData, stderr: true });
      worker.stderr.resume();
      const over = new AbortController();
      try {
        return await new Promise((resolve, reject) => {
          signal.addEventListener("abort", () => reject(signal.reason), { signal: over.signal });
          worker.on("error", reject).on("exit", () => reject(new Error("The planner ended without an answer.")));
          worker.on("message", (reply: Reply) => {
            if ("progress" in reply) onProgress?.(reply.progress);
            else if ("error" in reply) reject(new Error(reply.error));
            else resolve(reply.result as Results[Type]);
          });
        });
      } finally {
        over.abort();
        void worker.terminate();
      }
    };
  return { analyse: job("analyse"), dryRun: job("dryRun"), steps: job("steps") };
}
