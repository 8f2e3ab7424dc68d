import type { Host } from "../search/core/budget.js";
import type { Job, WorkerMessage } from "../search/core/job.js";
import { runJob } from "../verify/job.js";
import { isInterrupted, preemptibly } from "./preemption.js";

const MEGABYTE = 2 ** 20;
/** Below this no default limit can be near, so small problems need not load the modules that tell. */
const SURELY_AVAILABLE = 150 * MEGABYTE;
const MILLISECONDS_PER_READING = 25;

export const WORKER_ARGUMENT = "--as-worker-thread";

/** Watches the whole process's memory, and runs jobs on the other cores. */
export function nodeHost(megabytes: number | undefined, threads: number | undefined): Host {
  let limit: number | undefined;
  let [used, askedAt] = [0, megabytes === undefined ? performance.now() : -Infinity];
  const exceeds = (share: number): boolean => {
    // Asking the system is slow enough to show in a profile.
    if (performance.now() - askedAt > MILLISECONDS_PER_READING)
      [used, askedAt] = [process.memoryUsage.rss(), performance.now()];
    if (megabytes === undefined && used < SURELY_AVAILABLE) return false;
    return used > share * (limit ??= memoryLimit(megabytes));
  };
  return {
    memoryExhausted: () =>
      exceeds(1) ? `the memory limit of ${Math.round(limit! / MEGABYTE)} MB was reached` : undefined,
    memoryTight: () => exceeds(0.5),
    isInterrupted,
    preemptibly,

    get workers(): number {
      return (threads ?? (require("node:os") as typeof import("node:os")).availableParallelism()) - 1;
    },

    startWorker(job: Job, receive: (message: WorkerMessage) => void): () => void {
      const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
      const worker = new Worker(__filename, {
        // The same arguments choose the same bundle.
        argv: [...process.argv.slice(2), WORKER_ARGUMENT],
        workerData: job,
        resourceLimits: { stackSizeMb: 8 },
      });
      worker.on("message", receive);
      worker.on("error", (error: NodeJS.ErrnoException) =>
        receive(
          error.code === "ERR_WORKER_OUT_OF_MEMORY" ? { kind: "done" } : { kind: "fault", message: error.message },
        ),
      );
      return () => void worker.terminate();
    },
  };
}

/** The runtime aborts at its heap limit, so no request may come near that. */
function memoryLimit(megabytes: number | undefined): number {
  const heap = (require("node:v8") as typeof import("node:v8")).getHeapStatistics().heap_size_limit;
  const machine = Math.min(
    (require("node:os") as typeof import("node:os")).totalmem(),
    process.constrainedMemory() || Infinity,
  );
  return Math.min(0.75 * heap, megabytes === undefined ? 0.7 * machine : megabytes * MEGABYTE);
}

export function serveAsWorker(): void {
  const { parentPort, workerData } = require("node:worker_threads") as typeof import("node:worker_threads");
  void runJob(workerData as Job, (message) => parentPort!.postMessage(message));
}
