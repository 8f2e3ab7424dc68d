/*
 * When a set covers a clause. Call a fact *solved* if the solved clauses derive it, data being derived only by
 * composition. Every test here gives this: an instance of the clause whose hypotheses are solved facts either has a
 * solved conclusion, or is matched by an instance of one of the set's clauses whose hypotheses' derivations are no
 * larger in all.
 */
import type { Lemma } from "../../logic/problem.js";
import type { Node } from "../terms.js";
import { type HornClause, type Logic, mapClause } from "./logic.js";
import { ByAtom, Lookalikes } from "./look-up.js";
import { Match, mayUnify, renaming, substitution, unify, variablesOf } from "./unification.js";

/** How many lemmas may be applied one after the other. */
const MAX_LEMMA_DEPTH = 200;

/** A lemma's case is a clause that concludes the tuple of the premises' variables. */
interface OwnLemma {
  readonly premises: readonly Node[];
  readonly tuple: Node;
  readonly cases: readonly HornClause[];
  readonly matchesConclusion: boolean;
}

export interface Contents {
  readonly clauses: readonly HornClause[];
  /** Those of them that are solved. */
  readonly solved: readonly HornClause[];
  readonly compositions: readonly HornClause[];
  readonly underivable: readonly Node[];
}

export class Cover {
  private readonly clauses = new ByAtom<HornClause>();
  private readonly lookalikes = new Lookalikes();
  private readonly compositions = new ByAtom<HornClause>();
  /** The solved clauses that may be chained freely: compositions, and those that never conclude data. */
  private readonly rules = new ByAtom<HornClause>();
  private readonly underivable: readonly Node[];
  private readonly lemmas: readonly OwnLemma[];

  constructor(
    private readonly logic: Logic,
    { clauses, solved, compositions, underivable }: Contents,
    lemmas: readonly Lemma[],
  ) {
    this.underivable = underivable;
    this.lemmas = lemmas.map((lemma) => this.own(lemma));
    for (const clause of clauses) this.clauses.add(clause.conclusion, clause);
    for (const clause of clauses) this.lookalikes.add(clause);
    for (const clause of compositions) this.compositions.add(clause.conclusion, clause);
    // A lemma holds only of what happens in a run, and a chain of rules may go through facts that did not.
    if (logic.keepsToRuns) return;
    const mayBeData = (atom: Node): boolean =>
      this.compositions.some(atom, ({ conclusion }) => mayUnify(conclusion, atom));
    for (const clause of [...compositions, ...solved.filter(({ conclusion }) => !mayBeData(conclusion))])
      this.rules.add(clause.conclusion, clause);
  }

  covers(clause: HornClause, depth = 0): boolean {
    const { logic } = this;
    if ([clause.conclusion, ...clause.hypotheses].some((atom) => logic.theory.isReducible(atom))) return true;
    if (clause.constraints.length > 0 && logic.constraints.areContradictory(clause.constraints)) return true;
    const hypotheses = this.split(clause.hypotheses);
    if (this.underivable.some((claim) => hypotheses.some((atom) => new Match().extend(claim, atom)))) return true;
    return this.split([clause.conclusion]).every((conclusion) => {
      const part = { hypotheses, constraints: clause.constraints, conclusion };
      const subsumes = (general: HornClause): boolean => logic.subsumes(general, part);
      return (
        hypotheses.includes(conclusion) ||
        this.lookalikes.some(part, subsumes) ||
        this.derives(conclusion, part, new Map()) ||
        this.clauses.some(conclusion, subsumes) ||
        (depth < MAX_LEMMA_DEPTH && (this.cases(part)?.every((one) => this.covers(one, depth + 1)) ?? false))
      );
    });
  }

  /** The distinct atoms, with data replaced by its parts. */
  private split(atoms: readonly Node[]): Node[] {
    const reached = new Set(atoms);
    const parts: Node[] = [];
    for (const atom of reached) {
      const isData = this.compositions.some(atom, ({ conclusion, hypotheses }) => {
        const match = new Match();
        if (!match.extend(conclusion, atom)) return false;
        for (const part of hypotheses.map(substitution(this.logic.nodes, match.values))) reached.add(part);
        return true;
      });
      if (!isData) parts.push(atom);
    }
    return parts;
  }

  /**
   * Whether rules derive the atom from the clause's hypotheses. The search goes on only through a rule's hypotheses
   * whose arguments are all variables, so it ends. Any other must match one of the clause's.
   */
  private derives(atom: Node, clause: HornClause, tried: Map<Node, boolean>): boolean {
    if (clause.hypotheses.includes(atom)) return true;
    if (tried.has(atom)) return tried.get(atom)!;
    tried.set(atom, false);
    const { logic } = this;
    const isDerived = this.rules.some(atom, ({ conclusion, hypotheses, constraints }) => {
      if (!mayUnify(conclusion, atom)) return false;
      const match = new Match();
      const holdsFrom = (next: number): boolean => {
        if (next === hypotheses.length) return logic.follow(constraints, match, clause);
        const pattern = hypotheses[next];
        if (logic.isOrdinary(pattern) && pattern.args.every((arg) => arg.variable >= 0 && match.values.has(arg)))
          return this.derives(substitution(logic.nodes, match.values)(pattern), clause, tried) && holdsFrom(next + 1);
        return clause.hypotheses.some((own) => match.extend(pattern, own, () => holdsFrom(next + 1)));
      };
      return match.extend(conclusion, atom, () => holdsFrom(0));
    });
    tried.set(atom, isDerived);
    return isDerived;
  }

  /** The clause with the numbers that it forces, or else in each case of the first lemma that tells something new. */
  private cases(clause: HornClause): HornClause[] | undefined {
    const { logic } = this;
    const forced = logic.constraints.forcedNumbers(clause.constraints);
    if (forced?.size) return [mapClause(clause, substitution(logic.nodes, forced))];
    for (const { premises, tuple, cases, matchesConclusion } of this.lemmas) {
      const facts = matchesConclusion ? [...clause.hypotheses, clause.conclusion] : clause.hypotheses;
      const match = new Match();
      const values = (): Node => substitution(logic.nodes, match.values)(tuple);
      const isNew = (next: number): boolean =>
        next < premises.length
          ? facts.some((fact) => match.extend(premises[next], fact, () => isNew(next + 1)))
          : !cases.some((one) => logic.subsumes(one, { ...clause, conclusion: values() }));
      if (!isNew(0)) continue;
      return cases.flatMap((one) => {
        const added = mapClause(one, renaming(logic.nodes));
        const instance = unify(logic.nodes, [[added.conclusion, values()]]);
        const hypotheses = [...clause.hypotheses, ...added.hypotheses];
        const constraints = [...clause.constraints, ...added.constraints];
        return instance ? [mapClause({ hypotheses, constraints, conclusion: clause.conclusion }, instance)] : [];
      });
    }
    return undefined;
  }

  /** A case keeps only its blocking atoms, and the constraints on their variables and the premises'. */
  private own({ premises, cases, matchesConclusion }: Lemma): OwnLemma {
    const { logic } = this;
    const tuple = logic.nodes.apply("tuple", variablesOf(premises.map(logic.read)));
    const weakened = ({ hypotheses, constraints, conclusion }: HornClause): HornClause => {
      const blocking = hypotheses.filter((atom) => logic.isBlocking(atom));
      const known = variablesOf([conclusion, ...blocking]);
      const isKnown = (constraint: Node): boolean => variablesOf([constraint]).every((one) => known.includes(one));
      return { hypotheses: blocking, constraints: constraints.filter(isKnown), conclusion };
    };
    const variants = cases.flatMap((atoms) => logic.variants(atoms.map(logic.read), tuple, true));
    return { premises: premises.map(logic.read), tuple, cases: variants.map(weakened), matchesConclusion };
  }
}
