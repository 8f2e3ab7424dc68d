/* What a problem's atoms mean, and when one clause subsumes another. */
import type { CompiledTheory, Problem } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import { EQUALS, headOf, type Node, type Nodes } from "../terms.js";
import { Constraints } from "./constraints.js";
import { termReader, Theory } from "./theory.js";
import { Match, mayUnify, substitution } from "./unification.js";

export interface HornClause {
  /** The ordinary ones and the blocking ones. */
  readonly hypotheses: readonly Node[];
  readonly constraints: readonly Node[];
  readonly conclusion: Node;
}

export class Logic {
  readonly theory: Theory;
  readonly constraints: Constraints;
  /** One of the problem's terms, with its variables. */
  readonly read: (term: Term) => Node;
  /** With a lemma on what clauses conclude, each derivation must keep to the facts of its run. */
  readonly keepsToRuns: boolean;
  private readonly blocking: ReadonlyMap<string, number>;

  constructor(
    readonly nodes: Nodes,
    problem: Problem,
    table: CompiledTheory | undefined = problem.compiled,
  ) {
    this.theory = new Theory(nodes, table);
    this.constraints = new Constraints(nodes, this.theory, problem);
    this.read = termReader(nodes);
    this.blocking = new Map(problem.blocking?.map((symbol) => [headOf(symbol), symbol.arity]));
    this.keepsToRuns = (problem.lemmas ?? []).some(({ premises }) =>
      premises.some((atom) => !this.isBlocking(this.read(atom))),
    );
  }

  isBlocking({ head, args }: Node): boolean {
    return this.blocking.get(head) === args.length;
  }

  isOrdinary(atom: Node): boolean {
    return !this.isBlocking(atom) && !this.constraints.isConstraint(atom);
  }

  clause(atoms: readonly Node[], conclusion: Node): HornClause {
    const constraints = atoms.filter((atom) => this.constraints.isConstraint(atom));
    return { hypotheses: atoms.filter((atom) => !constraints.includes(atom)), constraints, conclusion };
  }

  /** The clause for each way to evaluate the atoms by the table, with its equalities solved if `solves`. */
  variants(atoms: readonly Node[], conclusion: Node, solves: boolean): HornClause[] {
    const equalities = atoms.filter(({ head }) => solves && head === EQUALS);
    const { hypotheses, constraints } = this.clause(
      atoms.filter((atom) => !equalities.includes(atom)),
      conclusion,
    );
    const cases = this.theory.variants(
      [...equalities.flatMap(({ args }) => args), ...hypotheses],
      [...constraints, conclusion],
    )!;
    return this.theory.solved(cases, equalities.length).map((terms) => this.clause(terms.slice(0, -1), terms.at(-1)!));
  }

  /**
   * Whether an instance of `general` has the conclusion of `specific`, hypotheses among its hypotheses, and constraints
   * that its constraints imply. Two ordinary hypotheses must not become one.
   */
  subsumes(general: HornClause, specific: HornClause): boolean {
    if (!mayUnify(general.conclusion, specific.conclusion)) return false;
    if (!general.hypotheses.every((pattern) => specific.hypotheses.some((atom) => mayUnify(pattern, atom))))
      return false;
    const match = new Match();
    const embeds = (next: number, free: readonly Node[]): boolean => {
      if (next === general.hypotheses.length) return this.follow(general.constraints, match, specific);
      const pattern = general.hypotheses[next];
      return free.some((atom, i) =>
        match.extend(pattern, atom, () => embeds(next + 1, this.isBlocking(atom) ? free : free.toSpliced(i, 1))),
      );
    };
    return match.extend(general.conclusion, specific.conclusion, () => embeds(0, specific.hypotheses));
  }

  /** Whether the clause's constraints imply the matched instances of these. */
  follow(constraints: readonly Node[], { values }: Match, clause: HornClause): boolean {
    if (constraints.length === 0) return true;
    const instances = constraints.map(substitution(this.nodes, values));
    return instances.every((wanted) => this.constraints.imply(clause.constraints, wanted));
  }
}

export function mapClause({ hypotheses, constraints, conclusion }: HornClause, map: (atom: Node) => Node): HornClause {
  return { hypotheses: hypotheses.map(map), constraints: constraints.map(map), conclusion: map(conclusion) };
}
