/* Runs one of the commands given, and turns what it throws into a message and an exit code. */
import { Command, CommanderError } from "commander";
import { InputError, UsageError } from "../base/diagnostic.js";
import { VERSION } from "../generated/embedded.js";
import { EXIT } from "../node/exit.js";
import { serveAsWorker, WORKER_ARGUMENT } from "../node/host.js";
import { print, printDiagnostics, printLines, STDERR } from "../node/terminal.js";
import { formatOf } from "../verify/formats.js";
import { Unfinished } from "./limits.js";

type AddCommand = (program: Command) => void;

export function runProgram(commands: readonly AddCommand[]): void {
  if (process.argv.at(-1) === WORKER_ARGUMENT) serveAsWorker();
  else run(commands).catch((error: unknown) => (process.exitCode = report(error)));
}

async function run(commands: readonly AddCommand[]): Promise<void> {
  const program = new Command("hornbeam")
    .description("Proves that a cryptographic protocol keeps its secrets, or shows the attack.")
    .version(VERSION)
    .configureOutput({ writeOut: print, writeErr: (text) => print(text, STDERR) })
    .exitOverride();
  for (const add of commands) add(program);
  const [first = ""] = process.argv.slice(2);
  if (formatOf(first)) throw new UsageError(`${first} is no command; did you mean \`hornbeam prove ${first}\`?`);
  await program.parseAsync();
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  if (error instanceof InputError) printDiagnostics(error.diagnostics);
  else if (error instanceof UsageError || error instanceof Unfinished)
    printLines([`hornbeam: ${error.message}`], STDERR);
  else {
    const detail = error instanceof Error ? (process.env.HORNBEAM_DEBUG ? error.stack : error.message) : error;
    printLines([`hornbeam: internal fault, no verdict: ${detail}`], STDERR);
    return EXIT.fault;
  }
  return error instanceof Unfinished ? EXIT.undecided : EXIT.badInput;
}
