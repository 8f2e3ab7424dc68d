/* A model's queries, assumptions and hints, in the predicates of the clauses. */
import { choices } from "../../../base/lists.js";
import type { Hints, SelectionHint } from "../../../logic/problem.js";
import { substitute, variablesFrom } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../../logic/term.js";
import type { ClauseConclusion, ClauseCorrespondence, ClauseFact } from "../../../model/correspondence.js";
import {
  type BoundName,
  type Conclusion,
  type Correspondence,
  type Fact,
  type Hint,
  reachedNames,
  termsOf,
} from "../../../model/process-query.js";
import type { ProcessModel, Restriction } from "../../../model/process.js";
import { isInjective } from "./events.js";
import { factsIn, type ModelSymbols } from "./symbols.js";
import type { Types } from "./types.js";

/** The weight of a `nounif` or `select` that gives none. */
const DEFAULT_WEIGHT = 6000;

type Put = (term: Term) => Term;

export class Statements {
  constructor(
    private readonly model: ProcessModel,
    private readonly symbols: ModelSymbols,
    /** The heads of the names that occur in the clauses. */
    private readonly names: ReadonlyMap<Sym, Restriction>,
    private readonly types?: Types,
  ) {}

  /** `new n` may be any of several names: one correspondence for each in a premise, and a disjunction in a conclusion. */
  correspondences({ premises, conclusion, names, types }: Correspondence): ClauseCorrespondence[] {
    const counter = { next: types.length };
    const universal = reachedNames(premises.flatMap(termsOf), names);
    const outer = this.valuations(universal, counter);
    const inner = this.valuations(
      names.filter((name) => !universal.includes(name)),
      counter,
    );
    return outer.map((values) => {
      const cases = inner.map((more) => this.conclusion(conclusion, putting([...values, ...more])));
      return {
        variableCount: counter.next,
        premises: premises.map((premise) => this.fact(premise, putting(values))),
        conclusion: cases.length === 1 ? cases[0] : { kind: "or", parts: cases },
      };
    });
  }

  /**
   * What proves the query. Injectivity is shown within one correspondence and for each place in its conclusion, so an
   * injective query is not divided by its names. In a premise, a `new n` with several heads then stands for any
   * message. That asks for more, so this form must not be assumed before it is proved.
   */
  obligations(written: Correspondence): ClauseCorrespondence[] {
    const query = this.types ? withoutTypedChoices(written, this.types) : written;
    const { premises, conclusion, names, types } = query;
    if (!factsIn(conclusion).some(isInjective)) return this.correspondences(query);
    const counter = { next: types.length };
    const universal = reachedNames(premises.flatMap(termsOf), names);
    const several = names.filter(({ restrictions }) => restrictions.flatMap((one) => this.headsOf(one)).length > 1);
    const [values] = this.valuations(
      names.filter((name) => !several.includes(name)),
      counter,
    );
    const put = putting(values);
    const equality = (left: Term, right: Term): ClauseFact => ({ kind: "=", left: put(left), right: put(right) });
    // The variables in its bindings must stay universal, so a premise has to mention them.
    const mentions = several
      .filter((name) => universal.includes(name))
      .flatMap(({ bindings }) => bindings.map(([, value]) => equality(value, value)));
    const choicesOfHead = several
      .filter((name) => !universal.includes(name))
      .map((name): ClauseConclusion => {
        const parts = this.valuations([name], counter).map(([[index, value]]) => equality(variable(index), value));
        return { kind: "or", parts };
      });
    return [
      {
        variableCount: counter.next,
        premises: [...premises.map((premise) => this.fact(premise, put)), ...mentions],
        conclusion: { kind: "and", parts: [this.conclusion(conclusion, put), ...choicesOfHead] },
      },
    ];
  }

  /** No value of that secret is ever known. */
  secrecy(secret: Term): ClauseCorrespondence {
    const { attacker, phases, value } = this.symbols;
    const atoms = [apply(value, [secret, variable(0)]), apply(attacker[phases.at(-1)!], [variable(0)])];
    return {
      variableCount: 1,
      premises: atoms.map((atom) => ({ kind: "atom", atom })),
      conclusion: { kind: "or", parts: [] },
    };
  }

  hints(): Hints {
    const selection: SelectionHint[] = [];
    const underivable: Term[] = [];
    for (const hint of this.model.hints) {
      for (const pattern of this.atomsOf(hint)) {
        if (hint.kind === "not") underivable.push(pattern);
        else {
          const wildcards = [...hint.wildcards, ...variablesOf([pattern]).filter((i) => i >= hint.variables.length)];
          const weight = (hint.kind === "nounif" ? -1 : 1) * (hint.weight ?? DEFAULT_WEIGHT);
          selection.push({ pattern, wildcards, weight, on: "hypothesis" });
        }
      }
    }
    return { selection, underivable };
  }

  private atomsOf({ fact, names, variables }: Hint): Term[] {
    return this.valuations(names, { next: variables.length }).flatMap((values) => {
      const converted = this.fact(fact, putting(values));
      return converted.kind === "atom" ? converted.atom : [];
    });
  }

  /** Every way to give each `new n` a name term, whose other arguments are new variables. */
  private valuations(names: readonly BoundName[], counter: { next: number }): (readonly [number, Term])[][] {
    return choices(
      names.map((name) =>
        name.restrictions.flatMap((restriction) =>
          this.headsOf(restriction).map(
            (head) => [name.variable, this.nameTerm(head, restriction, name, counter)] as const,
          ),
        ),
      ),
    );
  }

  /** A `new` that no clause reaches gets a head all the same, so that what is said of it is plainly false. */
  private headsOf(restriction: Restriction): Sym[] {
    const heads = [...this.names].flatMap(([head, maker]) => (maker === restriction ? head : []));
    const { stem, sessions, asked } = this.symbols.layouts.get(restriction)!;
    return heads.length > 0 ? heads : [this.model.signature.function(stem, sessions + asked.length)];
  }

  private nameTerm(head: Sym, restriction: Restriction, { bindings }: BoundName, counter: { next: number }): Term {
    const { sessions, asked } = this.symbols.layouts.get(restriction)!;
    const args = variablesFrom(counter.next, head.arity);
    counter.next += head.arity;
    for (const [of, value] of bindings)
      args[typeof of === "number" ? of - 1 : sessions + asked.indexOf(of.get(restriction)!)] = value;
    return apply(head, args);
  }

  private conclusion(conclusion: Conclusion, put: Put): ClauseConclusion {
    if (conclusion.kind === "nested")
      return {
        kind: "nested",
        premise: this.fact(conclusion.premise, put),
        conclusion: this.conclusion(conclusion.conclusion, put),
      };
    if (!("parts" in conclusion)) return this.fact(conclusion, put);
    return { kind: conclusion.kind, parts: conclusion.parts.map((part) => this.conclusion(part, put)) };
  }

  private fact(fact: Fact, put: Put): ClauseFact {
    const { time } = fact;
    switch (fact.kind) {
      case "attacker":
      case "mess":
      case "table":
        return { kind: "atom", atom: apply(this.symbols[fact.kind][fact.phase], termsOf(fact).map(put)), time };
      case "predicate":
        return { kind: "atom", atom: put(fact.atom), time };
      case "event":
        return { ...fact, event: put(fact.event) };
      case "is_nat":
        return { ...fact, value: put(fact.value) };
      case "times":
        return fact;
      default:
        return { ...fact, left: put(fact.left), right: put(fact.right) };
    }
  }
}

/**
 * In a conclusion, `mess(C, x)` with an existential `x` asks for a message of one type, which the clauses do not show.
 * It is taken for false, which asks for more.
 */
function withoutTypedChoices(query: Correspondence, types: Types): Correspondence {
  const given = new Set([...variablesOf(query.premises.flatMap(termsOf)), ...query.names.map((name) => name.variable)]);
  const stronger = (part: Conclusion): Conclusion => {
    if (part.kind === "nested") return { ...part, conclusion: stronger(part.conclusion) };
    if ("parts" in part) return { ...part, parts: part.parts.map(stronger) };
    const isChosen =
      part.kind === "mess" &&
      types.hidesType(part.message) &&
      variablesOf([part.message]).some((index) => !given.has(index));
    return isChosen ? { kind: "or", parts: [] } : part;
  };
  return { ...query, conclusion: stronger(query.conclusion) };
}

/** A name's bindings may hold further names. */
function putting(values: readonly (readonly [number, Term])[]): Put {
  const substitution: Term[] = [];
  for (const [index, value] of values) substitution[index] = value;
  return (term) => values.reduce((sofar) => substitute(sofar, substitution), term);
}
