import { type Command, Option } from "commander";
import { UsageError } from "../base/diagnostic.js";
import type { Report } from "../evidence/result.js";
import { EXIT } from "../node/exit.js";
import { checkOutput } from "../node/files.js";
import { nodeHost } from "../node/host.js";
import { catchingSignals } from "../node/preemption.js";
import { printDiagnostics, StatusLine } from "../node/terminal.js";
import { DEFAULT_TIMEOUT } from "../search/core/budget.js";
import { chooseStrategy } from "../search/strategies/strategies.js";
import { prove } from "../verify/prove.js";
import { secondsLeft } from "./limits.js";
import { type InputFlags, load, withInput } from "./options.js";
import { type OutputFlags, writeOutputs } from "./outputs.js";
import { positiveInteger } from "./values.js";

interface Flags extends InputFlags, OutputFlags {
  readonly strategy: string;
  readonly timeout: number;
  readonly threads?: number;
  readonly sessions?: number;
  readonly coverage?: boolean;
}

export function addProve(program: Command): void {
  withInput(program.command("prove").description("decide every query: secure, attack or unknown"), DEFAULT_TIMEOUT)
    .option("--strategy <name>", "NAME or NAME:OPTION=VALUE,...; see the command strategies", "auto")
    .option("--threads <count>", "at most this many (default: one for each core)", positiveInteger)
    .option(
      "--sessions <count>",
      "for protocols: search runs with this many sessions of each role (default: 2)",
      positiveInteger,
    )
    .option("--json", "print one JSON object")
    .option("--verbose", "show every step of an attack")
    .option("--certificate <out>", "write the evidence, for the command check")
    .option("--report <out>", "write one HTML page with the verdicts, the attacks and the clauses")
    .option("--svg <out>", "draw the first attack")
    .option("--coverage", "list the labelled clauses that can never fire")
    .addOption(new Option("--proof <format>", "print refutations for other tools").choices(["tstp"]).conflicts("json"))
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  chooseStrategy(flags.strategy);
  for (const output of [flags.certificate, flags.report, flags.svg]) if (output) checkOutput(output, file);
  const input = load(file, flags);
  if (flags.proof && !input.language.refutations)
    throw new UsageError("--proof is for clauses; convert the protocol first");
  const status = new StatusLine();
  const report = await catchingSignals(() =>
    prove(input, {
      strategy: flags.strategy,
      timeout: flags.timeout,
      elapsed: flags.timeout - secondsLeft(flags.timeout),
      certify: flags.certificate !== undefined,
      coverage: flags.coverage,
      sessions: flags.sessions,
      host: nodeHost(flags.memory, flags.threads),
      onProgress: status.showProgress,
    }),
  ).finally(() => status.clear());

  printDiagnostics(report.warnings ?? []);
  process.exitCode = exitCodeOf(report);
  await writeOutputs(input, report, flags);
}

function exitCodeOf({ queries }: Pick<Report, "queries">): number {
  const verdicts = queries.map(({ verdict }) => verdict).filter((verdict) => verdict !== "unchecked");
  if (verdicts.includes("attack")) return EXIT.attack;
  return verdicts.length > 0 && verdicts.every((verdict) => verdict === "secure") ? EXIT.ok : EXIT.undecided;
}
