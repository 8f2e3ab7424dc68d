import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { UsageError } from "../base/diagnostic.js";
import { onFile, readText, writeText } from "../node/files.js";
import { formatOf } from "../verify/formats.js";
import { familyText } from "./families.js";

/** A query is named by its position, counted from one, or by its text. */
export type Expectation = readonly [query: string, verdict: string];

export interface BenchProblem {
  /** As results call it, flags included. */
  readonly name: string;
  readonly path: string;
  /** Tells an edited file from the one that stored results are about. */
  readonly digest: string;
  readonly flags: readonly string[];
  readonly expected: readonly Expectation[];
}

/** By a file's absolute path, then by its flags. */
type Table = Map<string, Map<string, Expectation[]>>;

const TABLE_NAME = "expected.tsv";
const STATUSES: Readonly<Record<string, string>> = {
  Theorem: "attack",
  Unsatisfiable: "attack",
  ContradictoryAxioms: "attack",
  Satisfiable: "secure",
  CounterSatisfiable: "secure",
};

/** The verdict that an SZS status stands for. */
export function verdictOfStatus(status: string | undefined): string | undefined {
  return status !== undefined && Object.hasOwn(STATUSES, status) ? STATUSES[status] : undefined;
}

/** The problems in the files, folders and families. Those of a family are written to `scratch`. */
export function findProblems(
  paths: readonly string[],
  scratch: string,
  tablePath?: string,
  base = ".",
): BenchProblem[] {
  const tables = new Map<string, Table>();
  const tableAt = (path: string): Table => {
    if (!tables.has(path)) tables.set(path, path === tablePath || existsSync(path) ? readTable(path) : new Map());
    return tables.get(path)!;
  };
  const problemsOf = (path: string, name: string): BenchProblem[] => {
    const bytes = onFile(path, () => readFileSync(path));
    const digest = createHash("sha256").update(bytes).digest("hex").slice(0, 16);
    const rows = tableAt(tablePath ?? join(dirname(path), TABLE_NAME)).get(resolve(path)) ?? [
      ["", expectedIn(bytes)] as const,
    ];
    return [...rows].map(([flags, expected]) => ({
      name: `${name} ${flags}`.trim(),
      path: resolve(path),
      digest,
      flags: flags
        .split(" ")
        .filter(Boolean)
        .map((flag) => flag.replace("{dir}", resolve(dirname(path)))),
      expected,
    }));
  };
  const problems = paths.flatMap((path) => {
    const text = existsSync(path) ? undefined : familyText(path);
    if (text === undefined) return filesIn(path).flatMap((file) => problemsOf(file, relative(base, file)));
    const file = join(scratch, `${path.replace(":", "-")}.clauses`);
    writeText(file, text);
    return problemsOf(file, path);
  });
  if (problems.length === 0) throw new UsageError(`no problem files in ${paths.join(", ")}`);
  return [...new Map(problems.map((problem) => [problem.name, problem])).values()];
}

/** Axiom files are parts of other problems. Links to folders are not followed, so there are no cycles. */
function filesIn(path: string): string[] {
  if (!onFile(path, () => statSync(path)).isDirectory()) return [path];
  const entries = onFile(path, () => readdirSync(path, { withFileTypes: true })).sort((left, right) =>
    left.name < right.name ? -1 : 1,
  );
  return entries.flatMap((entry) => {
    if (entry.isDirectory()) return filesIn(join(path, entry.name));
    return formatOf(entry.name) && !/\.ax$/i.test(entry.name) ? [join(path, entry.name)] : [];
  });
}

function expectedIn(bytes: Buffer): Expectation[] {
  const text = bytes.toString("latin1").replaceAll("\0", "");
  const listed = /(?:[%#]|\(\*) *expect: *([^*\n]*)/.exec(text)?.[1].trim().split(/\s+/);
  const verdicts = listed ?? [verdictOfStatus(/^% *Status *: *(\w+)/m.exec(text)?.[1]) ?? []].flat();
  return verdicts.map((verdict, i) => [String(i + 1), verdict]);
}

/** Tab-separated, with the columns file, query and verdict, and optionally flags. Files are relative to the table. */
function readTable(path: string): Table {
  const [header, ...lines] = readText(path)
    .split(/\r\n?|\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
  const missing = ["file", "query", "verdict"].find((column) => !header.includes(column));
  if (missing) throw new UsageError(`${path}:1: the table has no column ${missing}`);
  const table: Table = new Map();
  for (const cells of lines.filter((line) => line.some(Boolean))) {
    const [file, flags, query, verdict] = ["file", "flags", "query", "verdict"].map(
      (column) => cells[header.indexOf(column)] ?? "",
    );
    const byFlags = table.get(resolve(dirname(path), file)) ?? new Map<string, Expectation[]>();
    table.set(
      resolve(dirname(path), file),
      byFlags.set(flags, [...(byFlags.get(flags) ?? []), ...(query ? [[query, verdict] as const] : [])]),
    );
  }
  return table;
}
