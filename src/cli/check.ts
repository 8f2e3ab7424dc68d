import type { Command } from "commander";
import { UsageError } from "../base/diagnostic.js";
import { checkCertificate, type QueryCheck } from "../check/certificate.js";
import { EXIT } from "../node/exit.js";
import { readText } from "../node/files.js";
import { printJson, printLines } from "../node/terminal.js";
import { phase } from "./limits.js";
import { type InputFlags, load, withInput } from "./options.js";
import { positiveInteger } from "./values.js";

const MAX_CERTIFICATE_BYTES = 500 * 2 ** 20;
const EXIT_CODES = { valid: EXIT.ok, refused: EXIT.attack, incomplete: EXIT.undecided } as const;

export function addCheck(program: Command): void {
  withInput(program.command("check").description("verify a certificate against the file, without searching"))
    .argument("<certificate>", "what prove --certificate wrote")
    .option("--sessions <count>", "ignored, so that the flags of prove can be used as they are", positiveInteger)
    .option("--json", "print one JSON object")
    .action(async (file: string, path: string, flags: InputFlags & { readonly json?: boolean }) => {
      const input = load(file, flags);
      const watch = <Result>(work: () => Result): Result => phase("checking", flags, work);
      const result = await checkCertificate(
        watch(() => input.language.claims(input)),
        watch(() => readJson(path)),
        watch,
      );
      if (result.outcome === "unreadable") throw new UsageError(`${path}: ${result.reason}`);
      if (flags.json) printJson(result);
      else printLines(result.reason ? [`refused: ${result.reason}`] : result.queries.map(describe));
      process.exitCode = EXIT_CODES[result.outcome];
    });
}

function readJson(path: string): unknown {
  const text = readText(path, MAX_CERTIFICATE_BYTES);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UsageError(`${path}: this is not JSON (${(error as Error).message})`);
  }
}

function describe(result: QueryCheck): string {
  if (result.evidence === "holds")
    return `${result.query}: ${result.verdict}, the evidence holds${result.trusts ? `, trusting ${result.trusts}` : ""}`;
  return `${result.query}: ${result.evidence === "wrong" ? `the evidence is wrong: ${result.reason}` : "no evidence"}`;
}
