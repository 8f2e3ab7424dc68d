import type { Report } from "../evidence/result.js";
import { EXIT } from "../node/exit.js";
import { writeText } from "../node/files.js";
import { hasColour, print, printLines, STDERR, STDOUT } from "../node/terminal.js";
import { toHtml, toSvg } from "../report/html.js";
import { toJson } from "../report/json.js";
import { styledText } from "../report/text.js";
import { szsLine } from "../report/tstp.js";
import { certificate } from "../verify/certificate.js";
import type { Input } from "../verify/parse.js";
import { phase, Unfinished } from "./limits.js";

export interface OutputFlags {
  readonly timeout: number;
  readonly json?: boolean;
  readonly verbose?: boolean;
  readonly certificate?: string;
  readonly report?: string;
  readonly svg?: string;
  readonly proof?: "tstp";
}

/** Each output may take this long after the time limit, or a tenth of that limit. */
const MIN_SECONDS_PER_OUTPUT = 0.7;

/** Prints the report and writes the files asked for. An output that a limit cuts off is named, and the others go on. */
export async function writeOutputs(input: Input, report: Report, flags: OutputFlags): Promise<void> {
  const make = <Result>(name: string, work: () => Result): Result | undefined => {
    const seconds = Math.max(flags.timeout, process.uptime()) + Math.max(MIN_SECONDS_PER_OUTPUT, flags.timeout / 10);
    try {
      // A search that ran out of memory has let go of it, though the process may not have shrunk yet.
      return phase(name, { timeout: flags.timeout }, work, seconds, false);
    } catch (error) {
      if (!(error instanceof Unfinished)) throw error;
      printLines([`hornbeam: ${error.message}`], STDERR);
      return undefined;
    }
  };
  print(make("writing out the attacks", () => render(input, report, flags)) ?? verdictsOnly(input, report, flags));

  const stored = flags.certificate && (await make(`making ${flags.certificate}`, () => certificate(input, report)));
  if (stored) writeText(flags.certificate!, `${JSON.stringify(stored)}\n`);
  const page = flags.report && make(`making ${flags.report}`, () => toHtml(input, report, flags));
  if (page) writeText(flags.report!, page);
  const drawing = flags.svg && make(`making ${flags.svg}`, () => toSvg(input, report, flags) ?? null);
  if (drawing) writeText(flags.svg!, drawing);
  if (drawing === null) printLines([`hornbeam: there is no attack to draw, so ${flags.svg} was not written`], STDERR);
  if ((flags.certificate && !stored) || (flags.report && !page) || (flags.svg && drawing === undefined))
    process.exitCode ||= EXIT.undecided;
}

function render(input: Input, report: Report, { json, proof, verbose }: OutputFlags): string {
  if (json) return `${JSON.stringify(toJson(input, report, { verbose }), undefined, 2)}\n`;
  return proof
    ? input.language.refutations!(input, report)
    : styledText(input, report, { verbose, colour: hasColour(STDOUT) });
}

function verdictsOnly(input: Input, report: Report, flags: OutputFlags): string {
  if (flags.proof) return `${(input.language.statusLine ?? szsLine)(input, report)}\n`;
  const language = { ...input.language, storyOf: (): undefined => undefined };
  return render(Object.create(input, { language: { value: language } }), report, flags);
}
