import type { Derivation } from "../../evidence/derivation.js";
import { CONSTRAINTS } from "../../logic/features.js";
import {
  atomsOf,
  clausesAndQueries,
  constraintPredicates,
  type InputClause,
  type Problem,
} from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Term } from "../../logic/term.js";
import { liftInstances } from "./lift.js";
import { type Transformation, type Transformed, unsupported } from "./transformation.js";

/**
 * Takes every constraint and blocking atom as true, but for `s <> s`. An attack counts if they were all disequalities
 * between free terms, and its values do differ.
 */
export const assumeConstraints: Transformation = {
  supports: ["disjunctions", "xor", "equations", ...CONSTRAINTS],
  preserves: ["secure", "attack"],
  certifies: true,
  *apply(problem) {
    const assumed = [...constraintPredicates(problem), ...(problem.blocking ?? [])];
    const isKept = ({ symbol, args }: Term): boolean =>
      !assumed.includes(symbol) || (symbol === problem.signature.differs && args[0] === args[1]);
    const reduced = rewritten(problem, (atoms) => atoms.filter(isKept), []);
    yield;
    return { problem: reduced, lift: (query, derivation) => lift(problem, query, derivation) };
  },
};

/** Defines `<>` by clauses: terms differ if their heads do, or an argument does. This is exact for free symbols. */
export const defineDisequalities: Transformation = {
  supports: ["disjunctions", "disequalities"],
  preserves: ["secure", "attack"],
  certifies: false,
  apply: withDefinition,
};

function* withDefinition(problem: Problem): Generator<undefined, Transformed> {
  const { signature } = problem;
  const statements = clausesAndQueries(problem);
  const atoms = statements.flatMap(atomsOf);
  const symbols = new Set(
    [...subterms(atoms)].map(({ symbol }) => symbol).filter(({ kind }) => kind === "function" || kind === "xor"),
  );
  // A query with a variable may need values that the problem never mentions.
  symbols.add(signature.fresh("function", "other", 0)).add(signature.fresh("function", "next", 1));
  const { span } = statements.find(({ hypotheses }) => hypotheses.some(({ symbol }) => symbol === signature.differs))!;
  const unequal = signature.fresh("predicate", "unequal", 2);
  const axioms: InputClause[] = [];
  for (const left of symbols) {
    const lefts = variablesFrom(0, Math.max(0, left.arity));
    for (const right of symbols) {
      const rights = variablesFrom(lefts.length, Math.max(0, right.arity));
      const conclusions = [apply(unequal, [apply(left, lefts), apply(right, rights)])];
      const variables = [...lefts, ...rights].map(() => "_");
      const reasons = left === right ? lefts.map((part, i) => [apply(unequal, [part, rights[i]])]) : [[]];
      for (const hypotheses of reasons) axioms.push({ hypotheses, conclusions, variables, span });
    }
    yield;
  }
  const rename = (atom: Term): Term => (atom.symbol === signature.differs ? apply(unequal, atom.args) : atom);
  const reduced = rewritten(problem, (hypotheses) => hypotheses.map(rename), axioms);
  return { problem: reduced, lift: (query, derivation) => lift(problem, query, derivation) };
}

/** `s <> s` is left with a predicate that nothing concludes. */
function rewritten(
  problem: Problem,
  rewrite: (atoms: readonly Term[]) => Term[],
  axioms: readonly InputClause[],
): Problem {
  const { signature } = problem;
  const never = apply(signature.fresh("predicate", "never", 0), []);
  const convert = (atoms: readonly Term[]): Term[] =>
    rewrite(atoms).map((atom) => (atom.symbol === signature.differs ? never : atom));
  return {
    signature,
    equations: problem.equations,
    hints: problem.hints,
    clauses: [...problem.clauses.map((clause) => ({ ...clause, hypotheses: convert(clause.hypotheses) })), ...axioms],
    queries: problem.queries.map((query) => ({ ...query, atoms: query.atoms && convert(query.atoms) })),
  };
}

/** The refuter itself tests each disequality, and leaves out instances in which one fails. */
function* lift(problem: Problem, query: number, derivation: Derivation): Generator<undefined, Derivation | undefined> {
  if (unsupported(problem, { supports: ["disjunctions", "xor", "disequalities"] })) return undefined;
  return yield* liftInstances(problem, query, derivation, (clause, values) =>
    clause < problem.clauses.length ? [{ clause, values }] : [],
  );
}
