/* Clauses that stay out of the saturation for as long as they cannot matter. */
import { AtomIndex, Wanted } from "./atom-index.js";
import type { Draft } from "./clause.js";
import type { Context } from "./context.js";
import { Matcher } from "./matcher.js";
import { Unifier } from "./unifier.js";

/** An atom that a hint calls underivable, and the clauses that have an instance of it as a hypothesis. */
interface Claim {
  readonly atom: number;
  readonly clauses: Draft[];
}

export class Postponed {
  /** Inputs that conclude a predicate on which no clause depends. Only a goal can ask for them. */
  readonly unasked = new Set<Draft>();
  /** The claims that no solved clause has put in doubt. If the saturation ends, they are proved. */
  readonly claims = new Set<Claim>();
  private readonly unaskedIndex: AtomIndex<Draft>;
  private readonly claimIndex: AtomIndex<Claim>;
  private readonly matcher: Matcher;
  private readonly unifier: Unifier;

  constructor(private readonly context: Context) {
    const { terms, inputs, vocabulary, problem } = context;
    this.unaskedIndex = new AtomIndex(terms);
    this.claimIndex = new AtomIndex(terms);
    this.matcher = new Matcher(terms);
    this.unifier = new Unifier(terms);
    const assumed = new Set<number>();
    for (const { hypotheses } of inputs) for (const atom of hypotheses) assumed.add(terms.head(atom));
    for (const input of inputs) {
      if (assumed.has(terms.head(input.conclusion))) continue;
      this.unasked.add(input);
      this.unaskedIndex.insert(input.conclusion, input);
    }
    const { blocking = [], hints } = problem;
    for (const plain of hints?.underivable ?? []) {
      const claim = { atom: vocabulary.own(plain), clauses: [] };
      if (blocking.includes(plain.symbol) || !assumed.has(terms.head(claim.atom))) continue;
      this.claims.add(claim);
      this.claimIndex.insert(claim.atom, claim);
    }
  }

  /** The inputs that a goal with this hypothesis needs. They are no longer postponed. */
  ask(atom: number): Draft[] {
    const candidates = this.unaskedIndex.candidates(atom, Wanted.Unifiable);
    const asked = candidates.filter(({ conclusion }) => this.unify(conclusion, atom));
    for (const input of asked) {
      this.unasked.delete(input);
      this.unaskedIndex.remove(input.conclusion, input);
    }
    return asked;
  }

  /** Takes the clause if a claim says that it never fires. */
  takes(clause: Draft): boolean {
    if (this.claims.size === 0) return false;
    const { matcher, context } = this;
    for (const atom of clause.hypotheses) {
      for (const claim of this.claimIndex.candidates(atom, Wanted.Generalisations)) {
        matcher.reset(context.terms.bound(claim.atom));
        if (matcher.match(claim.atom, atom)) return claim.clauses.push(clause) > 0;
      }
    }
    return false;
  }

  /** Gives up the claims that a solved clause with this conclusion might refute, and returns their clauses. */
  doubt(conclusion: number): Draft[] {
    const candidates = this.claimIndex.candidates(conclusion, Wanted.Unifiable);
    const doubted = candidates.filter(({ atom }) => this.unify(atom, conclusion));
    for (const claim of doubted) {
      this.claims.delete(claim);
      this.claimIndex.remove(claim.atom, claim);
    }
    return doubted.flatMap(({ clauses }) => clauses);
  }

  private unify(one: number, other: number): boolean {
    const { terms } = this.context;
    this.unifier.reset(Math.max(terms.bound(one), terms.bound(other)));
    return this.unifier.unify(one, other | 1);
  }
}
