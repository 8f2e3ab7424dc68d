import { isInstance } from "../algebra/theories/generality.js";
import { NAMED_THEORIES, type TheoryName } from "../algebra/theories/named.js";
import { Unification } from "../algebra/theories/unifier.js";
import { UsageError } from "../base/diagnostic.js";
import { isTooLarge } from "../base/limits.js";
import { listed, suggestion } from "../base/wording.js";
import { type EquationSystem, readEquations } from "../lang/clauses/equations.js";
import { MAX_SYMBOLS } from "../lang/common/limits.js";
import { showTerm, variableName } from "../logic/print.js";
import { variablesFrom } from "../logic/substitution.js";
import { subterms, variablesOf } from "../logic/subterms.js";
import { apply, type Term } from "../logic/term.js";
import { Budget, type Limits } from "../search/core/budget.js";
import { decide } from "../search/portfolio/decide.js";

export interface UnifyOptions extends Limits {
  /** `free` unless given. */
  readonly theory?: string;
}

export interface Unifiers {
  readonly verdict: "unifiable" | "no-unifier" | "unknown";
  /** Each gives values, as in clause files, to the variables that it binds. New variables are `_1`, `_2` and so on. */
  readonly unifiers: readonly Readonly<Record<string, string>>[];
  /** Whether every unifier is an instance of one of these. */
  readonly complete: boolean;
  /** Why there may be more. */
  readonly reason?: string;
}

const MAX_UNIFIERS = 10_000;
/** Each is compared with each, so only so many are sifted for those that are instances of others. */
const MAX_SIFTED = 40;
const MAX_SECONDS_FOR_A_MODEL = 10;

/** Solves equations such as `f(X) * Y = a` together. Bad input rejects with an InputError or a UsageError. */
export async function unify(equations: readonly string[], options: UnifyOptions = {}): Promise<Unifiers> {
  const { theory = "free" } = options;
  if (!Object.hasOwn(NAMED_THEORIES, theory)) {
    const names = Object.keys(NAMED_THEORIES);
    throw new UsageError(
      `there is no theory ${theory}${suggestion(theory, names) || `; choose ${listed(names, "or")}`}`,
    );
  }
  if (equations.length === 0) throw new UsageError("there are no equations to solve");
  const budget = new Budget(options);
  const system = budget.guard(() => readEquations(equations, theory as TheoryName));
  const unifiers: Record<string, string>[] = [];
  const ending = system && (await budget.run(solve(system, unifiers)));
  const reason = ending === undefined ? budget.exhausted()!.reason : ending.reason;
  if (unifiers.length > 0) return { verdict: "unifiable", unifiers, complete: !reason, reason };
  const isRefuted = !reason || (ending && (await hasCountermodel(system, budget.part(1, MAX_SECONDS_FOR_A_MODEL))));
  return isRefuted
    ? { verdict: "no-unifier", unifiers, complete: true }
    : { verdict: "unknown", unifiers, complete: false, reason };
}

/** Adds each unifier as it is found, so that a limit leaves those so far. */
function* solve(system: EquationSystem, shown: Record<string, string>[]): Generator<undefined, { reason?: string }> {
  const { algebra, equations, variables } = system;
  const unknowns = variablesFrom(0, variables.length);
  const unification = new Unification(algebra, equations, variables.length);
  const found: Term[][] = [];
  try {
    for (const { values } of unification.solutions()) {
      if (equations.some(([left, right]) => algebra.instance(left, values) !== algebra.instance(right, values)))
        throw new Error("a substitution that was found is no unifier");
      const terms = unknowns.map((unknown) => algebra.instance(unknown, values));
      if (terms.some(({ size }) => size > MAX_SYMBOLS)) return { reason: "a unifier is too large to print" };
      if (found.length === MAX_UNIFIERS) return { reason: `only the first ${MAX_UNIFIERS} are listed` };
      found.push(terms);
      shown.push(show(system, terms));
      yield;
    }
    for (let i = found.length <= MAX_SIFTED ? found.length - 1 : -1; i >= 0; i--) {
      if (found.some((other, j) => j !== i && isInstance(algebra, found[i], other)))
        for (const list of [found, shown]) list.splice(i, 1);
      yield;
    }
  } catch (error) {
    if (isTooLarge(error)) return { reason: "the terms grew too large" };
    throw error;
  }
  return unification.isComplete ? {} : { reason: "the search is not complete for equations of this form" };
}

/** A new variable that is the whole value of one of the user's takes that name. */
function show({ algebra, equations, variables }: EquationSystem, values: readonly Term[]): Record<string, string> {
  const names: string[] = [];
  values.forEach(({ variable }, i) => {
    if (variable >= 0 && (variable === i || names[variable] === undefined)) names[variable] = variables[i];
  });
  let count = 0;
  for (const index of variablesOf(values)) {
    while (names[index] === undefined || (names[index].endsWith("'") && names[index].startsWith("_"))) {
      if (!variables.includes(`_${++count}`)) names[index] = `_${count}`;
    }
  }
  // The normal form of `h(X, Z)` under xor is `h(X + Z, 0)`, so a block is better shown as the user wrote it.
  const written = new Map<Term, Term>();
  for (const term of subterms(equations.flat()))
    if (term.ground && algebra.theoryOf(term.symbol)?.keepsHeads) written.set(algebra.normalise(term), term);
  const asWritten = (term: Term): string | undefined => (written.has(term) ? showTerm(written.get(term)!) : undefined);
  const bindings = values.map((value, i) => [variables[i], asWritten(value) ?? showTerm(value, names, asWritten)]);
  return Object.fromEntries(bindings.filter(([name, value]) => name !== value && !/^_\d+'$/.test(name)));
}

/** Equations without a solution in some finite model of the laws have no unifier. The checker tests the model. */
async function hasCountermodel(system: EquationSystem, budget: Budget): Promise<boolean> {
  const { algebra, equations, variables, definitions, span } = system;
  const { signature } = algebra;
  const laws = [...algebra.theories.flatMap((theory) => theory.laws), ...definitions].map(([left, right]) => {
    const names = variablesOf([left, right]).map((_, i) => variableName(i));
    return { left, right, variables: names, span };
  });
  const atoms = equations.map((sides) => apply(signature.equals, sides));
  const problem = { signature, clauses: [], equations: laws, queries: [{ text: "", atoms, variables, span }] };
  const [{ checked }] = await decide(problem, { strategy: "model:elements=8", certify: false }, budget);
  return checked;
}
