import { accessSync, constants, mkdtempSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { UsageError } from "../base/diagnostic.js";
import { listed } from "../base/wording.js";
import { writeText } from "../node/files.js";
import { formatOf } from "../verify/formats.js";
import { type Finished, type RunLimits, runProcess } from "./process.js";
import type { Measurement } from "./results.js";
import { firstLine, ownCommand, type Solver } from "./solvers.js";
import { type BenchProblem, verdictOfStatus } from "./suite.js";

const PEERS: Readonly<Record<string, string>> = {
  proverif: "proverif -in horn {horn}",
  spass: "SPASS -TPTP -PGiven=0 -PProblem=0 {tptp}",
  e: "eprover --auto --silent --print-statistics {tptp}",
  vampire: "vampire --time_limit {timeout} --proof off --statistics full {tptp}",
  "vampire-fmb": "vampire --saturation_algorithm fmb --time_limit {timeout} --proof off {tptp}",
};
const PEER_NAMES = Object.keys(PEERS);

const MADE = /SPASS derived (\d+)|Generated clauses\s*: (\d+)/;
const KEPT = /and kept (\d+)|previous two non-trivial\s*: (\d+)|Passive clauses: (\d+)|(\d+) rules inserted/;
const CONVERSION_SECONDS = 120;

/** `text` is a known prover's name, or `NAME=COMMAND` with `{tptp}`, `{horn}` or `{file}` where the problem goes. */
export function peerSolver(text: string, scratch: string): Solver {
  const known = text.toLowerCase().replace(/^eprover$/, "e");
  const [, name = text, template = text] = Object.hasOwn(PEERS, known)
    ? ["", known, PEERS[known]]
    : (/^([\w.-]+)=(.*)$/.exec(text) ?? []);
  const words = [...template.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map((found) => found[1] ?? found[2] ?? found[3]);
  const target = /\{(tptp|horn|file)\}/.exec(template)?.[1];
  if (!target)
    throw new UsageError(
      `a peer is ${listed(PEER_NAMES, "or")}, or else NAME=COMMAND with {tptp}, {horn} or {file} in it; not "${text}"`,
    );
  if (!isOnPath(words[0])) throw new UsageError(`the peer ${name} needs ${words[0]}, which is not on the PATH`);

  return {
    name,
    async solve(problem, limits): Promise<Measurement> {
      if (template === PEERS.proverif && formatOf(problem.path) === "pv") return measureProcess(problem, limits);
      const folder = mkdtempSync(join(scratch, "peer-"));
      try {
        const prepared = await prepare(problem, target, folder, limits.signal);
        if (typeof prepared === "string") return { outcome: "refused", queries: [], seconds: 0, detail: prepared };
        const commandFor = (file: string): string[] =>
          words.map((word) =>
            word.replace(/\{(tptp|horn|file|timeout)\}/g, (_, key) =>
              key === "timeout" ? String(Math.ceil(limits.seconds)) : file,
            ),
          );
        return await measure(prepared.files.map(commandFor), prepared.queriesPerFile, limits);
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  };
}

/** A problem in the peer's own format goes to it as it is, hints included. TPTP holds one query a file. */
async function prepare(
  { path }: BenchProblem,
  target: string,
  folder: string,
  signal: AbortSignal,
): Promise<{ files: string[]; queriesPerFile: number } | string> {
  if (target === "file") return { files: [path], queriesPerFile: 1 };
  if (formatOf(path) === "anb" || formatOf(path) === "pv")
    return "an attack on a protocol's clauses need not be one on the protocol; convert it first";
  const convert = (...args: string[]): Promise<Finished> =>
    runProcess(ownCommand("convert", path, "--to", target, ...args), {
      seconds: CONVERSION_SECONDS,
      megabytes: Infinity,
      signal,
    });
  const whole = await convert();
  if (whole.code !== 0) return firstLine(whole);
  const count = whole.stdout.match(/^(?:query |fof\(query_)/gm)?.length ?? 1;
  const save = (text: string, number: number): string => {
    const file = join(folder, `problem${number}.${target === "tptp" ? "p" : "horn"}`);
    writeText(file, text);
    return file;
  };
  if (target === "horn" || count === 1)
    return { files: [formatOf(path) === target ? path : save(whole.stdout, 0)], queriesPerFile: count };
  const files: string[] = [];
  for (let query = 1; query <= count; query++)
    files.push(save((await convert("--query", String(query))).stdout, query));
  return { files, queriesPerFile: 1 };
}

/** ProVerif reads a process and its libraries as they are. Any other flag gives the file a meaning that it lacks there. */
async function measureProcess({ path, flags }: BenchProblem, limits: RunLimits): Promise<Measurement> {
  const other = flags.find((flag, i) => flag !== "--lib" && flag !== "--sessions" && !flags[i - 1]?.startsWith("--"));
  if (other) return { outcome: "refused", queries: [], seconds: 0, detail: `ProVerif has nothing like ${other}` };
  const libraries = flags.flatMap((flag, i) => (flags[i - 1] === "--lib" ? ["-lib", flag] : []));
  const run = await runProcess(["proverif", ...libraries, path], limits);
  const hasFailed = !run.killed && run.code !== 0;
  return {
    outcome: run.killed ?? (hasFailed ? "refused" : "finished"),
    detail: hasFailed ? (/^Error:.*/m.exec(run.stdout)?.[0] ?? firstLine(run)) : undefined,
    queries: processVerdicts(run.stdout).map((verdict) => ({ verdict })),
    seconds: run.seconds,
    megabytes: run.megabytes,
  };
}

/** Its closing summary lists the queries and then the lemmas, as hornbeam does. A run that was cut off has none. */
function processVerdicts(output: string): string[] {
  const [results, summary] = output.split(/^Verification summary:$/m);
  const lines = summary
    ? ["Query", "Lemma"].flatMap((kind) => summary.match(new RegExp(`^(?: - )?${kind} .*`, "gm")) ?? [])
    : /lemma/i.test(results)
      ? []
      : (results.match(/^RESULT (?!\().*/gm) ?? []);
  return lines.map((line) => (/ is true\b/.test(line) ? "secure" : / is false\b/.test(line) ? "attack" : "unknown"));
}

/** The commands share one time limit, as a file's queries do in hornbeam. */
async function measure(commands: readonly string[][], queriesPerFile: number, limits: RunLimits): Promise<Measurement> {
  let total: Measurement = { outcome: "finished", queries: [], seconds: 0 };
  for (const command of commands) {
    const run = await runProcess(command, { ...limits, seconds: limits.seconds - total.seconds });
    const verdicts = verdictsIn(run.stdout, queriesPerFile);
    const add = (sum: number | undefined, pattern: RegExp): number | undefined => {
      const found = pattern.exec(run.stdout)?.slice(1).find(Boolean);
      return found ? (sum ?? 0) + Number(found) : sum;
    };
    const hasCrashed =
      !run.killed && run.code !== 0 && !verdicts && !/SZS status|Time limit|Termination reason/.test(run.stdout);
    total = {
      outcome: run.killed ?? (hasCrashed ? "crash" : total.outcome),
      detail: hasCrashed ? firstLine(run) : total.detail,
      queries: [
        ...total.queries,
        ...(verdicts ?? Array<string>(queriesPerFile).fill("unknown")).map((verdict) => ({ verdict })),
      ],
      seconds: total.seconds + run.seconds,
      megabytes: Math.max(total.megabytes ?? 0, run.megabytes ?? 0) || undefined,
      made: add(total.made, MADE),
      kept: add(total.kept, KEPT),
    };
  }
  return total;
}

/** Reads an SZS status, SPASS's closing line, or ProVerif's results, which come last query first. */
function verdictsIn(output: string, count: number): string[] | undefined {
  const spass = /SPASS beiseite: (Proof|Completion) found/.exec(output)?.[1];
  const single = spass
    ? spass === "Proof"
      ? "attack"
      : "secure"
    : verdictOfStatus(/SZS status (\w+)/.exec(output)?.[1]);
  if (single) return [single];
  const results = [...output.matchAll(/^RESULT goal (un)?reachable/gm)]
    .map((found) => (found[1] ? "secure" : "attack"))
    .reverse();
  if (count === 1 && results.length > 0) return [results[0]];
  return results.length === count ? results : undefined;
}

function isOnPath(command: string): boolean {
  const candidates = /[/\\]/.test(command)
    ? [command]
    : (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, command));
  return candidates
    .flatMap((file) => [file, `${file}.exe`])
    .some((file) => {
      try {
        accessSync(file, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}
