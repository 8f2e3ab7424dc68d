/*
 * What the solved clauses derive from a clause's hypotheses, its variables being held fixed. If they derive its
 * conclusion, the clause adds nothing. If they derive one hypothesis from the others, that one can go.
 *
 * The search goes backwards, and only through hypotheses whose arguments are all variables, such as `attacker(X)`.
 * Any other must match one of the clause's own. So it meets only subterms of the clause, and ends.
 */
import { AtomIndex, Wanted } from "./atom-index.js";
import { type Clause, hasFeaturesOf, type Use } from "./clause.js";
import type { Constraints } from "./constraints.js";
import { Matcher } from "./matcher.js";
import { indexOfVariable, type Terms } from "./terms.js";
import { Role, type Vocabulary } from "./vocabulary.js";

const MAX_MATCHES = 2000;
const MAX_DEPTH = 200;

export class Rules {
  private readonly terms: Terms;
  private readonly index: AtomIndex<Clause>;
  private readonly matcher: Matcher;
  /** False also while an atom is being tried. */
  private readonly tried = new Map<number, boolean>();
  private hypotheses: readonly number[] = [];
  private clause!: Clause;
  private uses: Use[] | undefined = undefined;
  private matches = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly constraints: Constraints,
  ) {
    this.terms = vocabulary.terms;
    this.index = new AtomIndex(this.terms);
    this.matcher = new Matcher(this.terms);
  }

  insert(rule: Clause): void {
    this.index.insert(rule.conclusion, rule);
  }

  remove(rule: Clause): void {
    this.index.remove(rule.conclusion, rule);
  }

  /** Whether the atom follows from these hypotheses and the clause's constraints. If so, `uses` gets how. */
  derive(atom: number, hypotheses: readonly number[], clause: Clause, uses?: Use[]): boolean {
    if (this.tried.size > 0) this.tried.clear();
    this.hypotheses = hypotheses;
    this.clause = clause;
    this.uses = uses;
    this.matches = MAX_MATCHES;
    const before = uses?.length ?? 0;
    const isDerived = this.byRule(atom, 0);
    if (uses && !isDerived) uses.length = before;
    return isDerived;
  }

  private holds(atom: number, depth: number): boolean {
    if (this.hypotheses.includes(atom)) return true;
    if (this.terms.isUnrestricted(atom) || depth > MAX_DEPTH) return false;
    const known = this.tried.get(atom);
    if (known !== undefined) return known;
    this.tried.set(atom, false);
    const isDerived = this.byRule(atom, depth);
    if (isDerived) this.tried.set(atom, true);
    return isDerived;
  }

  private byRule(atom: number, depth: number): boolean {
    const { matcher } = this;
    const leaves = this.index.leaves(atom, Wanted.Generalisations);
    for (let i = 0; i < leaves.length; i++) {
      const { items } = leaves[i];
      for (let j = 0; j < items.length; j++) {
        const rule = items[j];
        if (!hasFeaturesOf(rule, this.clause)) continue;
        matcher.reset(rule.variableCount);
        if (!matcher.match(rule.conclusion, atom) || !this.bindsRest(rule, 0)) continue;
        const { hypotheses } = rule;
        const parts: number[] = [];
        for (let k = 0; k < hypotheses.length; k++)
          if (this.isPart(hypotheses[k])) parts.push(matcher.flatInstance(hypotheses[k]));
        const values = this.uses && matcher.values(rule.variableCount);
        if (!this.allHold(parts, depth + 1)) continue;
        this.uses?.push({ clause: rule, values: values! });
        return true;
      }
    }
    return false;
  }

  /** Matches the hypotheses that the search does not go through. */
  private bindsRest(rule: Clause, next: number): boolean {
    const { matcher, hypotheses, clause } = this;
    while (next < rule.hypotheses.length && this.isPart(rule.hypotheses[next]) && this.isBound(rule.hypotheses[next]))
      next++;
    if (next === rule.hypotheses.length) {
      return rule.constraints.every((constraint) =>
        this.constraints.imply(clause.constraints, matcher.instance(constraint, clause.variableCount)),
      );
    }
    const { mark } = matcher;
    for (let i = 0; i < hypotheses.length; i++) {
      if (matcher.match(rule.hypotheses[next], hypotheses[i]) && this.matches-- > 0 && this.bindsRest(rule, next + 1))
        return true;
      matcher.undo(mark);
    }
    return false;
  }

  private allHold(atoms: readonly number[], depth: number): boolean {
    for (let i = 0; i < atoms.length; i++) if (!this.holds(atoms[i], depth)) return false;
    return true;
  }

  private isPart(atom: number): boolean {
    return this.terms.isFlat(atom) && this.vocabulary.roleOf(atom) === Role.Ordinary;
  }

  private isBound(part: number): boolean {
    const { terms, matcher } = this;
    for (let i = 0; i < terms.arity(part); i++)
      if (matcher.valueAt(indexOfVariable(terms.arg(part, i))) === 0) return false;
    return true;
  }
}
