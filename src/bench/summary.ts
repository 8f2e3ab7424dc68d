import { listAt } from "../base/lists.js";
import type { Row } from "./results.js";

/** One solver on one problem: the repeat with the median time. */
export interface Cell {
  readonly row: Row;
  /** Every analysed query has a verdict, and none is wrong. */
  readonly isSolved: boolean;
  readonly isWrong: boolean;
}

export interface Totals {
  readonly solver: string;
  readonly solved: number;
  /** Solved by no other. */
  readonly unique: number;
  readonly wrong: number;
  /** These four are over the solved problems: three sums and a maximum. */
  readonly seconds: number;
  readonly made?: number;
  readonly kept?: number;
  readonly megabytes?: number;
}

export interface Summary {
  readonly problems: readonly string[];
  /** By solver, then by problem. With several solvers the last is the virtual best. */
  readonly cells: ReadonlyMap<string, ReadonlyMap<string, Cell>>;
  readonly solvers: readonly string[];
  readonly totals: readonly Totals[];
  /** Wrong answers and disagreements. */
  readonly faults: readonly string[];
}

export const VIRTUAL_BEST = "virtual best";

const isVerdict = (verdict: string | undefined): boolean => verdict === "secure" || verdict === "attack";

export function summarise(rows: readonly Row[]): Summary {
  const byProblem = groupBy(rows, ({ problem }) => problem);
  const solvers = [...new Set(rows.map(({ solver }) => solver))];
  const cells = new Map(solvers.map((solver) => [solver, new Map<string, Cell>()]));
  const best = new Map<string, Cell>();
  const faults = new Set<string>();
  for (const [problem, all] of byProblem) {
    for (const [solver, repeats] of groupBy(all, (row) => row.solver)) {
      const mistakes = repeats.flatMap((row) => mistakesOf(row, all));
      for (const mistake of mistakes) faults.add(`WRONG ${problem}: ${solver} ${mistake}`);
      const row = repeats.sort((left, right) => left.seconds - right.seconds)[repeats.length >> 1];
      const analysed = row.queries.filter(({ verdict }) => verdict !== "unchecked");
      const isSolved =
        mistakes.length === 0 && analysed.length > 0 && analysed.every(({ verdict }) => isVerdict(verdict));
      const cell = { row, isSolved, isWrong: mistakes.length > 0 };
      cells.get(solver)!.set(problem, cell);
      if (isSolved && row.seconds < (best.get(problem)?.row.seconds ?? Infinity)) best.set(problem, cell);
    }
    for (const fault of disagreements(all)) faults.add(`DISAGREEMENT ${problem}: ${fault}`);
  }
  const solvedBy = (problem: string): number =>
    solvers.filter((solver) => cells.get(solver)!.get(problem)?.isSolved).length;
  if (solvers.length > 1) cells.set(VIRTUAL_BEST, best);
  const totals = [...cells].map(([solver, own]): Totals => {
    const solved = [...own.values()].filter(({ isSolved }) => isSolved).map(({ row }) => row);
    const fold = (
      field: "made" | "kept" | "megabytes",
      combine: (left: number, right: number) => number,
    ): number | undefined => {
      const values = solved.flatMap((row) => row[field] ?? []);
      return values.length > 0 ? values.reduce((left, right) => combine(left, right)) : undefined;
    };
    const plus = (left: number, right: number): number => left + right;
    return {
      solver,
      solved: solved.length,
      unique: own === best ? 0 : solved.filter(({ problem }) => solvedBy(problem) === 1).length,
      wrong: [...own.values()].filter(({ isWrong }) => isWrong).length,
      seconds: solved.reduce((total, { seconds }) => total + seconds, 0),
      made: fold("made", plus),
      kept: fold("kept", plus),
      megabytes: fold("megabytes", Math.max),
    };
  });
  return { problems: [...byProblem.keys()], cells, solvers, totals, faults: [...faults] };
}

/** A query that is named by its text is found in whichever row of the problem tells the texts. */
function mistakesOf(row: Row, siblings: readonly Row[]): string[] {
  const squeeze = (text: string | undefined): string | undefined => text?.replace(/\s/g, "");
  const texts =
    siblings.find(({ queries }) => queries[0]?.query !== undefined)?.queries.map(({ query }) => squeeze(query)) ?? [];
  return row.expected.flatMap(([query, wanted]) => {
    const verdict = row.queries[/^\d+$/.test(query) ? Number(query) - 1 : texts.indexOf(squeeze(query))]?.verdict;
    return isVerdict(verdict) && isVerdict(wanted) && verdict !== wanted
      ? [`says ${verdict} for query ${query}, expected ${wanted}`]
      : [];
  });
}

function disagreements(rows: readonly Row[]): string[] {
  const count = Math.max(...rows.map(({ queries }) => queries.length));
  return Array.from({ length: count }, (_, at) => {
    const [secure, attack] = ["secure", "attack"].map((verdict) =>
      rows.find(({ queries }) => queries[at]?.verdict === verdict),
    );
    return secure && attack
      ? [`on query ${at + 1}, ${secure.solver} says secure and ${attack.solver} says attack`]
      : [];
  }).flat();
}

function groupBy(rows: readonly Row[], keyOf: (row: Row) => string): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) listAt(groups, keyOf(row)).push(row);
  return groups;
}
