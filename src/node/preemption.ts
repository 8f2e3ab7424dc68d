import { Script } from "node:vm";

const KEY = "hornbeam.work";
/** What the runtime accepts. */
const MAX_MILLISECONDS = 2 ** 31 - 1;
const CAUSES: Readonly<Record<string, "time" | "interrupt">> = {
  ERR_SCRIPT_EXECUTION_TIMEOUT: "time",
  ERR_SCRIPT_EXECUTION_INTERRUPTED: "interrupt",
};

const MILLISECONDS_PER_POLL = 20;

interface SigintWatchdog {
  startSigintWatchdog(): void;
  stopSigintWatchdog(): void;
  watchdogHasPendingSigint(): boolean;
}

/**
 * Node takes a listener for SIGINT off around each script that may be broken off, and Ctrl-C in that gap would kill the
 * process. The watchdog of Node's own REPL leaves no gap. It is no public interface, so a listener stands in without it.
 */
const sigintWatchdog = findWatchdog();
let caller: Script | undefined;
let isRunning = false;
let isSignalled = false;

/** A signal handler cannot run while JavaScript does, but the runtime can break a script off. */
export function preemptibly<Result>(
  work: () => Result,
  milliseconds: number,
): { value: Result } | "time" | "interrupt" {
  if (isRunning) return { value: work() };
  if (sigintWatchdog?.watchdogHasPendingSigint()) return "interrupt";
  caller ??= new Script(`globalThis[Symbol.for("${KEY}")]()`);
  Reflect.set(globalThis, Symbol.for(KEY), work);
  isRunning = true;
  try {
    const timeout = milliseconds < MAX_MILLISECONDS ? Math.ceil(milliseconds) : undefined;
    return { value: caller.runInThisContext({ timeout, breakOnSigint: true, displayErrors: false }) as Result };
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
    if (!cause) throw error;
    return cause;
  } finally {
    isRunning = false;
    Reflect.set(globalThis, Symbol.for(KEY), undefined);
  }
}

/** While the work runs, Ctrl-C and a request to terminate only make `isInterrupted` true. */
export async function catchingSignals<Result>(work: () => Promise<Result>): Promise<Result> {
  const note = (): void => void (isSignalled = true);
  const signals = sigintWatchdog ? ["SIGTERM"] : ["SIGTERM", "SIGINT"];
  for (const name of signals) process.once(name, note);
  sigintWatchdog?.startSigintWatchdog();
  try {
    return await work();
  } finally {
    sigintWatchdog?.stopSigintWatchdog();
    for (const name of signals) process.off(name, note);
    isSignalled = false;
  }
}

export function isInterrupted(): boolean {
  return isSignalled || !!sigintWatchdog?.watchdogHasPendingSigint();
}

/** For work that waits: Ctrl-C, or a request to terminate, aborts it. */
export function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const poll = setInterval(() => isInterrupted() && controller.abort(), MILLISECONDS_PER_POLL);
  return catchingSignals(() => work(controller.signal)).finally(() => clearInterval(poll));
}

function findWatchdog(): SigintWatchdog | undefined {
  try {
    const binding = (process as unknown as { binding(name: string): SigintWatchdog }).binding("contextify");
    return "watchdogHasPendingSigint" in binding ? binding : undefined;
  } catch {
    return undefined;
  }
}
