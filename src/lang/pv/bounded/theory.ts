/* The attacker of a process model: its public constructors and destructors, and the equations of its constructors. */
import { differing, type Disequation, type Effect, MAX_FRESH } from "../../../attacker/solver/program.js";
import { type AttackerRule, Rules, type Symbols } from "../../../attacker/solver/rules.js";
import type { AttackerTheory, Numbers } from "../../../attacker/solver/theory.js";
import { withXor } from "../../../attacker/solver/xor.js";
import { Bindings } from "../../../attacker/symbolic/bindings.js";
import { Conditions } from "../../../attacker/symbolic/conditions.js";
import { acceptsFailure, applyDestructor } from "../../../attacker/symbolic/destructors.js";
import { initialState, splitNumber, type Value } from "../../../attacker/symbolic/state.js";
import { choices } from "../../../base/lists.js";
import {
  renumbering,
  substitute,
  substituteAll,
  type Substitution,
  variablesFrom,
} from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { apply, Sym, type Term, variable } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";
import type { Destructor, ProcessModel } from "../../../model/process.js";
import type { Equations } from "./equations.js";

export function theoryOf(model: ProcessModel, equations: Equations): AttackerTheory {
  const { constructors } = model;
  const { reductions, permutations } = equations;
  const isDefined = (symbol: Sym): boolean => reductions.has(symbol) || permutations.has(symbol);
  const symbols: Symbols = {
    isPublic: (symbol) => !!constructors.get(symbol)?.isPublic,
    isData: (symbol) => symbols.isPublic(symbol) && constructors.get(symbol)!.isData && !isDefined(symbol),
    isFlexible: (symbol) => permutations.has(symbol) || symbol.kind === "xor",
  };
  const rules = new Rules(attackerRules(model, equations), symbols);
  const theory: AttackerTheory = {
    ...symbols,
    gap: equations.areSimple ? undefined : "the search does not follow equations that overlap like these",
    normal: model.equations.length > 0 ? equations.normal : undefined,
    unify: (lefts, rights, bindings) => equations.permuting.unify(lefts, rights, bindings),
    compositions: (wanted) =>
      symbols.isPublic(wanted.symbol) ? [{ needs: wanted.args }, ...otherForms(wanted, equations)] : [],
    openings: (message, fresh) => rules.openings(message, fresh),
    openPositions: (symbol) => rules.openPositions(symbol),
    oracles: rules.oracles,
    numbers: naturals(model),
  };
  return model.xor ? withXor(theory) : theory;
}

/** The attacker may compose any form of a message. */
function otherForms(wanted: Term, { permutations }: Equations): Effect[] {
  return (permutations.get(wanted.symbol) ?? []).flatMap(({ left, right, limit }): Effect | [] => {
    const values: Term[] = [];
    if (right.symbol !== wanted.symbol) return [];
    if (match(left, wanted, values)) return { needs: substituteAll(right.args, values) };
    return wanted.ground
      ? []
      : { fresh: limit, equal: left.args.map((arg, i) => [wanted.args[i], arg]), needs: right.args };
  });
}

function attackerRules(model: ProcessModel, equations: Equations): AttackerRule[] {
  const rules = model.destructors.flatMap((destructor) =>
    destructor.isPublic ? destructorRules(destructor, model, equations) : [],
  );
  for (const { symbol, isPublic, isData } of model.constructors.values()) {
    if (isPublic)
      for (const { left, right } of equations.reductions.get(symbol) ?? [])
        rules.push({ args: left.args, result: right });
    const args = isData ? variablesFrom(0, symbol.arity) : [];
    // An equation may give data another form, whose fields the attacker still gets.
    for (const field of args) {
      for (const { terms } of equations.unifier.variants([apply(symbol, args), field], new Bindings(args.length))) {
        const [whole, result] = substituteAll(terms, renumbering(variablesOf(terms)) ?? []);
        rules.push({ args: [whole], result });
      }
    }
  }
  return rules;
}

/** The ways in which a destructor gives a message, in normal forms. The attacker may also pass it `fail`. */
function destructorRules(destructor: Destructor, { builtIn }: ProcessModel, { unifier }: Equations): AttackerRule[] {
  const unknowns = variablesFrom(0, destructor.argumentTypes.length);
  const start = { ...initialState(undefined), bindings: new Bindings(unknowns.length) };
  const calls = choices(
    unknowns.map((unknown): Value[] => (acceptsFailure(destructor) ? [unknown, "fail"] : [unknown])),
  );
  return calls.flatMap((args) =>
    applyDestructor(destructor, args, start, new Conditions(builtIn, unifier), false).flatMap(({ state, value }) => {
      if (value === "fail") return [];
      const messages = args.filter((arg) => arg !== "fail");
      return unifier.variants([value, ...messages], state.bindings).map(({ terms, formOf }) => {
        const own = renumbering(variablesOf(terms)) ?? [];
        const [result, ...rest] = substituteAll(terms, own);
        const differ = state.constraints.flatMap((constraint) =>
          constraint.kind === "differs" ? withUniversals(constraint, formOf, own) : [],
        );
        return { args: rest, result, differ };
      });
    }),
  );
}

/** The disequation under the renaming, with its universal variables among those that never get values. */
function withUniversals(
  { lefts, rights, universals: [from, to] }: Disequation,
  resolve: (term: Term) => Term,
  renaming: Substitution,
): Disequation {
  const values = [...renaming];
  for (let index = from; index < to; index++) values[index] = variable(MAX_FRESH + index - from);
  const side = (terms: readonly Term[]): Term[] => terms.map((term) => substitute(resolve(term), values));
  return differing(side(lefts), side(rights));
}

function naturals({ builtIn: { zero, successor } }: ProcessModel): Numbers {
  const none = new Bindings();
  return {
    areWhole: true,
    read(term) {
      const [count, base] = splitNumber(term, successor, none);
      if (base !== zero && base.variable < 0) return undefined;
      return { offset: BigInt(count), unknown: base === zero ? undefined : base };
    },
    termOf({ numerator }) {
      let term = zero;
      for (let count = 0n; count < numerator; count++) term = apply(successor, [term]);
      return term;
    },
  };
}
