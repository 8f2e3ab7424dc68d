import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";

export interface RunLimits {
  readonly seconds: number;
  readonly megabytes: number;
  readonly signal: AbortSignal;
}

export interface Finished {
  readonly stdout: string;
  readonly stderr: string;
  readonly code: number | null;
  readonly seconds: number;
  /** The peak resident size as last sampled, where the system tells it. */
  readonly megabytes?: number;
  readonly killed?: "timeout" | "memory";
}

/** Reading /proc holds up the process that is read, so this is not done often. */
const MILLISECONDS_PER_SAMPLE = 100;
const MAX_OUTPUT = 2 ** 25;

/** Runs a command without a shell, in a process group of its own, so that a limit ends all that it started. */
export function runProcess([command, ...args]: readonly string[], limits: RunLimits): Promise<Finished> {
  return new Promise((resolve) => {
    const start = performance.now();
    const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], detached: process.platform !== "win32" });
    const output = { stdout: "", stderr: "" };
    let megabytes: number | undefined;
    let killed: Finished["killed"];
    let seconds = 0;
    const kill = (): void => {
      try {
        process.kill(process.platform === "win32" ? child.pid! : -child.pid!, "SIGKILL");
      } catch {
        // It has ended by itself meanwhile.
      }
    };
    const sampler = setInterval(() => {
      megabytes = Math.max(megabytes ?? 0, peakOf(child.pid)) || undefined;
      if (performance.now() - start > 1000 * limits.seconds) killed ??= "timeout";
      if (megabytes && megabytes > limits.megabytes) killed ??= "memory";
      if (killed || limits.signal.aborted) kill();
    }, MILLISECONDS_PER_SAMPLE);
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text: string) => {
        output[stream] =
          output[stream].length > MAX_OUTPUT ? output[stream].slice(-MAX_OUTPUT / 2) + text : output[stream] + text;
      });
    }
    child.on("error", (error) => (output.stderr += error.message));
    child.on("exit", () => {
      seconds = (performance.now() - start) / 1000;
      kill();
    });
    child.on("close", (code) => {
      clearInterval(sampler);
      resolve({ ...output, code, seconds, megabytes, killed });
    });
  });
}

/** Of the process and its descendants, in megabytes; zero without Linux's /proc. */
function peakOf(pid: number | string | undefined): number {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1] ?? 0) / 1024;
    return childrenOf(pid).reduce((total, child) => total + peakOf(child), own);
  } catch {
    return 0;
  }
}

function childrenOf(pid: number | string | undefined): string[] {
  try {
    return readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1").split(" ").filter(Boolean);
  } catch {
    return [];
  }
}
