import { type Command, Option } from "commander";
import { UsageError } from "../base/diagnostic.js";
import type { Report } from "../evidence/result.js";
import { EXIT } from "../node/exit.js";
import { checkOutput, writeText } from "../node/files.js";
import { nodeHost } from "../node/host.js";
import {
  hasColour,
  interruptible,
  print,
  printDiagnostics,
  printJson,
  printLines,
  StatusLine,
  STDERR,
  STDOUT,
} from "../node/terminal.js";
import { toHtml, toSvg } from "../report/html.js";
import { toJson } from "../report/json.js";
import { toText } from "../report/text.js";
import { DEFAULT_TIMEOUT } from "../search/core/budget.js";
import { chooseStrategy } from "../search/strategies/strategies.js";
import { certificate } from "../verify/certificate.js";
import { prove } from "../verify/prove.js";
import { type InputFlags, load, positiveInteger, positiveNumber, withInput } from "./options.js";

interface Flags extends InputFlags {
  readonly strategy: string;
  readonly timeout: number;
  readonly memory?: number;
  readonly threads?: number;
  readonly sessions?: number;
  readonly json?: boolean;
  readonly verbose?: boolean;
  readonly certificate?: string;
  readonly report?: string;
  readonly svg?: string;
  readonly coverage?: boolean;
  readonly proof?: "tstp";
}

export function addProve(program: Command): void {
  withInput(program.command("prove").description("decide every query: secure, attack or unknown"))
    .option("--strategy <name>", "NAME or NAME:OPTION=VALUE,...; see the command strategies", "auto")
    .option("--timeout <seconds>", "for the whole file", positiveNumber, DEFAULT_TIMEOUT)
    .option("--memory <megabytes>", "for the whole process", positiveNumber)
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
  const report = await interruptible((signal) =>
    prove(input, {
      strategy: flags.strategy,
      timeout: flags.timeout,
      // Reading the file counts too, but a slow start must leave some time for the search.
      elapsed: Math.min(process.uptime(), flags.timeout / 2),
      certify: flags.certificate !== undefined,
      coverage: flags.coverage,
      sessions: flags.sessions,
      host: nodeHost(flags.memory, flags.threads),
      onProgress: status.showProgress,
      signal,
    }),
  ).finally(() => status.clear());

  printDiagnostics(report.warnings ?? []);
  if (flags.json) printJson(toJson(input, report, flags));
  else if (flags.proof) print(input.language.refutations!(input, report));
  else print(toText(input, report, { verbose: flags.verbose, colour: hasColour(STDOUT) }));
  if (flags.certificate) writeText(flags.certificate, `${JSON.stringify(await certificate(input, report))}\n`);
  if (flags.report) writeText(flags.report, toHtml(input, report, flags));
  const drawing = flags.svg && toSvg(input, report, flags);
  if (drawing) writeText(flags.svg!, drawing);
  else if (flags.svg) printLines([`hornbeam: there is no attack to draw, so ${flags.svg} was not written`], STDERR);
  process.exitCode = exitCodeOf(report);
}

function exitCodeOf({ queries }: Pick<Report, "queries">): number {
  const verdicts = queries.map(({ verdict }) => verdict).filter((verdict) => verdict !== "unchecked");
  if (verdicts.includes("attack")) return EXIT.attack;
  return verdicts.length > 0 && verdicts.every((verdict) => verdict === "secure") ? EXIT.ok : EXIT.undecided;
}
