/* Which step to take on a case that has no witness. The choice cannot affect soundness. */
import { choices } from "../../base/lists.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import { type Case, type Fact, isTrivial, nameOf, sessionKey, type Step } from "./case.js";
import { negationsOf, type Statement } from "./statement.js";
import { Timeline } from "./timeline.js";
import { instantiator, noBindings, type Pair, resolver, type Unifier, variablesIn } from "./unifier.js";
import type { Question } from "./witness.js";

/** Induction tries every way to match the premises with facts, and every order of them. */
const MAX_INDUCTIVE_PREMISES = 3;

export class Steps {
  /** The events and the other blocking predicates that lemmas speak of. The engine can do nothing with the rest. */
  private readonly inLemmas: ReadonlySet<Sym>;
  /** Whether steps resolve the hypotheses that the engine leaves, since it matters which premise each one serves. */
  readonly unfolds: boolean;

  constructor(
    private readonly statement: Statement,
    private readonly setting: CorrespondenceSetting,
    private readonly unifier: Unifier,
  ) {
    const atoms = (setting.problem.lemmas ?? []).flatMap(({ premises, cases }) => [...premises, ...cases.flat()]);
    this.inLemmas = new Set(atoms.map((atom) => this.nameOf(atom)));
    this.unfolds = setting.induction !== undefined && statement.premises.atoms.length > 1;
  }

  /** Induction on several premises must know which of them a fact came before, so it traces them one by one. */
  first({ facts }: Case): Step {
    return { rule: "trace", facts: this.setting.induction ? [0] : [...facts.keys()], assumptions: [[]] };
  }

  /** `isPair` says that the case is about injectivity, and not about the statement's conclusion. */
  next(current: Case, question: Question | undefined, isPair: boolean): Step | undefined {
    const isInductive = this.setting.induction !== undefined && !isPair;
    const untraced = isInductive ? current.facts.findIndex(({ bound, isTraced }) => !bound && !isTraced) : -1;
    if (untraced >= 0) return { rule: "trace", facts: [untraced], assumptions: [[]] };
    if (question && "before" in question) return { rule: "trace", facts: [question.before], assumptions: [[]] };
    if (question) {
      const alternatives = [question.constraint, ...negationsOf(question.constraint, this.setting.problem)];
      return { rule: "split", facts: this.context(current), assumptions: alternatives.map((atom) => [atom]) };
    }
    return (
      this.identification(current) ?? (isInductive ? (this.induction(current) ?? this.unfolding(current)) : undefined)
    );
  }

  /** The facts that the engine is shown. The hypothesis of an induction must not meet a premise itself. */
  private context({ facts }: Case): number[] {
    const { problem, induction } = this.setting;
    const isShown = ({ atom, bound, isOpen }: Fact): boolean =>
      (isOpen || (!!problem.blocking?.includes(atom.symbol) && this.inLemmas.has(this.nameOf(atom)))) &&
      !(induction && !bound);
    return [...facts.keys()].filter((i) => isShown(facts[i]));
  }

  /** Equates what one session has twice, and lets the engine see the whole case. Nothing if neither is new. */
  private identification(current: Case): Step | undefined {
    const { problem, vocabulary } = this.setting;
    const real = current.facts.filter(({ atom, bound }) => !bound || problem.blocking?.includes(atom.symbol));
    const first = new Map<string, Term>();
    const equalities: Term[] = [];
    for (const term of subterms(real.map(({ atom }) => atom))) {
      const key = sessionKey(term, vocabulary);
      if (key === undefined) continue;
      const earlier = first.get(key);
      if (!earlier) first.set(key, term);
      else if (!this.unifier.areEqual(earlier, term, current.variableCount))
        equalities.push(apply(problem.signature.equals, [earlier, term]));
    }
    if (equalities.length === 0 && current.isSettled) return undefined;
    return { rule: "identify", facts: this.context(current), assumptions: [equalities] };
  }

  /** Applies the statement to events that are earlier than its premises as a multiset, if that tells something new. */
  private induction(current: Case): Step | undefined {
    const { statement, unifier } = this;
    const { begin } = this.setting.vocabulary;
    const { atoms, constraints, orders } = statement.premises;
    const isPlain = constraints.length + orders.length === 0 && atoms.every(({ atom }) => atom.symbol === begin);
    if (!isPlain || atoms.length < 2 || atoms.length > MAX_INDUCTIVE_PREMISES) return undefined;
    const timeline = new Timeline(current.facts, this.setting.vocabulary);
    const apart = instantiator((index) => variable(current.variableCount + index));
    const start = noBindings(current.variableCount, current.variableCount + statement.variableCount);
    const candidates = atoms.map(({ atom }) =>
      [...current.facts.keys()].filter((i) => this.nameOf(current.facts[i].atom) === this.nameOf(atom)),
    );
    for (const earlier of choices(candidates).filter((facts) => timeline.precedesPremises(facts))) {
      const pairs = atoms.map(({ atom }, k): Pair => [apart(atom), current.facts[earlier[k]].atom]);
      const [bindings] = unifier.unifiers(pairs, start).found;
      if (!bindings) continue;
      const resolve = resolver(bindings);
      const assumptions = statement.disjuncts.map((disjunct) =>
        disjunct.constraints
          .filter((atom) => variablesIn([atom]).every((index) => statement.universal.has(index)))
          .map((atom) => resolve(apart(atom))),
      );
      if (assumptions.some((known) => known.every((atom) => this.isKnown(atom, current)))) continue;
      const values = Array.from({ length: statement.variableCount }, (_, index) => resolve(apart(variable(index))));
      return { rule: "induct", facts: this.context(current), assumptions, earlier, values };
    }
    return undefined;
  }

  /** Asks where a message or an entry that served a premise came from, which may show events for the induction. */
  private unfolding({ facts }: Case): Step | undefined {
    if (!this.unfolds) return undefined;
    const position = facts.findIndex(
      ({ atom, bound, isOpen, isTraced }) =>
        isOpen && !isTraced && !isTrivial(atom) && bound?.every((later) => !facts[later].bound),
    );
    return position < 0 ? undefined : { rule: "trace", facts: [position], assumptions: [[]], unfolds: true };
  }

  private isKnown(constraint: Term, { constraints, variableCount }: Case): boolean {
    const { symbol, args } = constraint;
    return symbol === symbol.signature.equals
      ? this.unifier.areEqual(args[0], args[1], variableCount)
      : constraints.includes(constraint);
  }

  private nameOf(atom: Term): Sym {
    return nameOf(atom, this.setting.vocabulary);
  }
}
