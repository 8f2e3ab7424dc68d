/* The engine's clauses, and what each remembers of how it was made. */

/** A Horn clause. Its variables are numbered below `variableCount`, perhaps with gaps. */
export interface Draft {
  readonly conclusion: number;
  /** The ordinary ones and the blocking ones. */
  readonly hypotheses: readonly number[];
  readonly constraints: readonly number[];
  readonly variableCount: number;
  readonly origin: ClauseOrigin;
}

/** Splitting data and dropping constraints leave no record, and keep the numbers of the variables. */
export type ClauseOrigin =
  | { readonly kind: "input"; readonly position: number }
  /** The atoms of the goal that it asks for. */
  | { readonly kind: "goal"; readonly atoms: readonly number[] }
  /** The unifier is found again when a derivation is wanted. */
  | { readonly kind: "resolvent"; readonly solved: Clause; readonly selecting: Clause; readonly selected: number }
  | { readonly kind: "instance"; readonly parent: ClauseOrigin; readonly values: readonly number[] }
  /** Hypotheses were dropped: some follow from the others by `uses`, and the `assumed` ones can always be met. */
  | {
      readonly kind: "shortened";
      readonly parent: ClauseOrigin;
      readonly uses: readonly Use[];
      readonly assumed: readonly number[];
    };

/** An instance of a clause. A value of zero stands for a variable that the clause does not have. */
export interface Use {
  readonly clause: Clause;
  readonly values: readonly number[];
}

export const NONE: readonly never[] = [];

export const enum State {
  New,
  Passive,
  Active,
  Deleted,
}

/** A clause in simplified form. Its hypotheses are in the order in which subsumption tries them, the largest first. */
export class Clause implements Draft {
  state = State.New;
  /** The hypothesis to resolve on; zero if the clause is solved. */
  selected = 0;
  /** Whether it is solved, and may be used to show that other clauses are redundant. */
  isRule = false;
  age = 0;
  weight = 0;
  /** Sets and counts that an instance with more hypotheses can only add to. */
  ordinaryCount = 0;
  symbols = 0;
  lowPaths = 0;
  highPaths = 0;

  constructor(
    readonly conclusion: number,
    readonly hypotheses: readonly number[],
    readonly constraints: readonly number[],
    readonly variableCount: number,
    readonly origin: ClauseOrigin,
  ) {}
}

export function atomsOf({ conclusion, hypotheses, constraints }: Draft): number[] {
  return [conclusion, ...hypotheses, ...constraints];
}

/** False only if the general clause has a hypothesis with a symbol in it that can match none of the other's. */
export function hasFeaturesOf(general: Clause, specific: Clause): boolean {
  const missing =
    (general.lowPaths & ~specific.lowPaths) |
    (general.highPaths & ~specific.highPaths) |
    (general.symbols & ~specific.symbols);
  return missing === 0;
}

/** The input, goal or inference that the clause was before it was simplified. */
export function sourceOf(origin: ClauseOrigin): ClauseOrigin {
  while ("parent" in origin) origin = origin.parent;
  return origin;
}
