import { appendFileSync, existsSync } from "node:fs";
import { UsageError } from "../base/diagnostic.js";
import { onFile, readText } from "../node/files.js";
import type { Expectation } from "./suite.js";

export interface Measurement {
  readonly outcome: "finished" | "timeout" | "memory" | "crash" | "refused";
  /** In the file's order. Peers do not tell a query's text. */
  readonly queries: readonly { readonly query?: string; readonly verdict: string }[];
  /** Wall-clock time of the whole process. */
  readonly seconds: number;
  readonly megabytes?: number;
  readonly made?: number;
  readonly kept?: number;
  readonly detail?: string;
}

/** What identifies a run. One that is stored already is not made again. */
export interface RunKey {
  readonly problem: string;
  readonly digest: string;
  readonly solver: string;
  readonly repeat: number;
  readonly timeout: number;
  readonly memory: number;
}

/** One line of a results file. */
export interface Row extends RunKey, Measurement {
  readonly format: typeof FORMAT;
  readonly version: typeof VERSION;
  readonly expected: readonly Expectation[];
}

export const FORMAT = "hornbeam-bench";
export const VERSION = 1;

export function keyOf({ problem, digest, solver, repeat, timeout, memory }: RunKey): string {
  return JSON.stringify([problem, digest, solver, repeat, timeout, memory]);
}

/** A line that a killed run left unfinished is passed over, and its run is made again. */
export function readRows(path: string, text = readText(path, Infinity)): Row[] {
  return text.split("\n").flatMap((line, i): Row[] => {
    if (line.trim() === "") return [];
    let row: Partial<Row>;
    try {
      row = Object(JSON.parse(line));
    } catch {
      const opening = `{"format":"${FORMAT}"`;
      if (line.startsWith(opening) || opening.startsWith(line)) return [];
      row = {};
    }
    if (row.format === FORMAT && row.version !== VERSION)
      throw new UsageError(`${path}:${i + 1}: this hornbeam reads only results of version ${VERSION}`);
    const isWhole =
      [row.problem, row.solver].every((field) => typeof field === "string") &&
      [row.queries, row.expected].every(Array.isArray);
    if (row.format !== FORMAT || !isWhole || typeof row.seconds !== "number")
      throw new UsageError(`${path}:${i + 1}: this is not a benchmark result`);
    return [row as Row];
  });
}

/** Results are only ever appended, so nothing stored is lost. */
export class ResultFile {
  readonly stored: ReadonlyMap<string, Row>;
  private separator: string;

  constructor(private readonly path: string) {
    const text = existsSync(path) ? readText(path, Infinity) : "";
    this.stored = new Map(readRows(path, text).map((row) => [keyOf(row), row]));
    this.separator = text === "" || text.endsWith("\n") ? "" : "\n";
  }

  append(row: Row): void {
    onFile(this.path, () => appendFileSync(this.path, `${this.separator}${JSON.stringify(row)}\n`));
    this.separator = "";
  }
}
