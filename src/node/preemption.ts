import { Script } from "node:vm";

const KEY = "hornbeam.work";
/** What the runtime accepts. */
const MAX_MILLISECONDS = 2 ** 31 - 1;
const CAUSES: Readonly<Record<string, "time" | "interrupt">> = {
  ERR_SCRIPT_EXECUTION_TIMEOUT: "time",
  ERR_SCRIPT_EXECUTION_INTERRUPTED: "interrupt",
};

let caller: Script | undefined;
let isRunning = false;

/** A signal handler cannot run while JavaScript does, but the runtime can break a script off. */
export function preemptibly<Result>(
  work: () => Result,
  milliseconds: number,
): { value: Result } | "time" | "interrupt" {
  if (isRunning) return { value: work() };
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
