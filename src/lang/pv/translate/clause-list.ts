/* Turns what symbolic evaluation has found into clauses: one for each variant, with its variables numbered from zero. */
import type { Bindings } from "../../../attacker/symbolic/bindings.js";
import type { Conditions } from "../../../attacker/symbolic/conditions.js";
import type { Constraint, State } from "../../../attacker/symbolic/state.js";
import { checkpoint } from "../../../base/limits.js";
import { variableName } from "../../../logic/print.js";
import type { InputClause, Naturals } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import { apply, type Signature, type Sym, type Term, variable } from "../../../logic/term.js";
import type { Forms } from "./forms.js";
import type { TranslationOrigin } from "./translation.js";

/** A clause whose terms are still to be read under the bindings of a state. */
export interface Draft extends Pick<InputClause, "label" | "span" | "provenance"> {
  readonly hypotheses: readonly Term[];
  readonly conclusion: Term;
  /** What to call variables, the best first. */
  readonly names?: readonly (readonly [value: Term, name: string])[];
  /** `formOf` brings a term into the clause's variables. */
  origin(formOf: (term: Term) => Term): TranslationOrigin;
}

export class ClauseList {
  readonly clauses: InputClause[] = [];
  readonly origins: (() => TranslationOrigin)[] = [];
  readonly universals: Sym[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly signature: Signature,
    private readonly naturals: Naturals,
    private readonly conditions: Conditions,
    private readonly forms: Forms,
  ) {}

  /** The hypotheses keep their positions, and the constraints follow them. */
  add(draft: Draft, { bindings, constraints }: Pick<State<unknown>, "bindings" | "constraints">): void {
    checkpoint(50);
    const atoms = [...draft.hypotheses, draft.conclusion];
    const numbers = constraints.flatMap((constraint) => ("args" in constraint ? constraint.args : []));
    const differences = constraints.flatMap((constraint) => this.solved(constraint, bindings));
    if (differences.some(([unknowns]) => unknowns.args.length === 0)) return;
    for (const variant of this.conditions.unifier.variants([...atoms, ...numbers], bindings, this.forms.isLater)) {
      const { formOf } = variant;
      const tests = differences.map((sides) =>
        apply(
          this.signature.differs,
          sides.map((side) => this.unwrapped(formOf(side))),
        ),
      );
      if (tests.some(({ args }) => args[0] === args[1])) continue;
      const arithmetic = this.arithmetic(constraints, formOf, variant.bindings);
      if (!arithmetic) continue;

      const renaming = new Renaming();
      const [conclusion, ...hypotheses] = [
        variant.terms[draft.hypotheses.length],
        ...variant.terms.slice(0, draft.hypotheses.length),
        ...new Set([...tests, ...arithmetic]),
      ].map(renaming.of);
      const key = `${draft.span.start} ${conclusion.id} ${hypotheses.map(({ id }) => id).join()}`;
      if (this.seen.has(key)) continue;
      this.seen.add(key);

      const variables = renaming.names(draft.names ?? [], variant.bindings);
      const { label, span, provenance } = draft;
      this.clauses.push({ hypotheses, conclusions: [conclusion], variables, label, span, provenance });
      this.origins.push(() => draft.origin((term) => renaming.of(formOf(term))));
    }
  }

  /** A disequality as one for each unifier: some variables differ from their values there. None if it always holds. */
  private solved(constraint: Constraint, bindings: Bindings): (readonly [unknowns: Term, values: Term])[] {
    if (constraint.kind !== "differs") return [];
    // As the newest variables, the universal ones are the first to get values.
    const [from, to] = constraint.universals;
    let apart = bindings.extended(to - from);
    for (let i = from; i < to; i++) apart = apart.with(i, variable(bindings.limit + i - from));
    return this.conditions.unifier.unify(constraint.lefts, constraint.rights, apart).map((unifier) => {
      const unknowns = unifier
        .boundSince(apart)
        .filter((index) => index < bindings.limit)
        .map((index) => variable(index));
      const values = unifier.resolveAll(unknowns);
      let closed = unifier;
      const open = [...subterms(values)].filter((term) => term.variable >= bindings.limit);
      for (const [i, term] of open.entries()) closed = closed.with(term.variable, this.universal(i));
      return [this.tuple(unknowns), this.tuple(closed.resolveAll(values))];
    });
  }

  /** Nothing if one of them is false. */
  private arithmetic(
    constraints: readonly Constraint[],
    formOf: (term: Term) => Term,
    bindings: Bindings,
  ): Term[] | undefined {
    const atoms: Term[] = [];
    for (const constraint of constraints) {
      if (constraint.kind === "differs") continue;
      const truth = this.conditions.truthOf(constraint, bindings);
      if (truth === false) return undefined;
      if (truth === undefined) atoms.push(apply(this.naturals[constraint.kind], constraint.args.map(formOf)));
    }
    return atoms;
  }

  private universal(index: number): Term {
    this.universals[index] ??= this.signature.function(`@any${index}`, 0);
    return apply(this.universals[index], []);
  }

  private tuple(terms: readonly Term[]): Term {
    return apply(this.signature.function("@all", terms.length), terms);
  }

  private unwrapped(tuple: Term): Term {
    return tuple.args.length === 1 ? tuple.args[0] : tuple;
  }
}

/** Numbers variables in the order in which they are met, from `count` on. */
export class Renaming {
  private readonly known = new Map<Term, Term>();

  constructor(private count = 0) {}

  readonly of = (term: Term): Term => {
    if (term.ground) return term;
    let result = this.known.get(term);
    if (result) return result;
    result = term.variable >= 0 ? variable(this.count++) : apply(term.symbol, term.args.map(this.of));
    this.known.set(term, result);
    return result;
  };

  /** For the variables met so far. */
  names(offers: NonNullable<Draft["names"]>, bindings: Bindings): string[] {
    const names = new Array<string>(this.count);
    for (const [value, name] of offers) {
      const unknown = bindings.follow(value);
      const renamed = unknown.variable >= 0 && this.known.get(unknown);
      if (renamed) names[renamed.variable] ??= name;
    }
    return Array.from(names, (name, i) => name ?? variableName(i));
  }
}
