/* Checks a finite model: the clauses, the equations and the query's negation hold in it, so they have no refutation. */
import type { Model } from "../evidence/model.js";
import type { Clause, Problem, Query } from "../logic/problem.js";
import { Interpretation } from "./interpretation.js";
import { list, refuse, type Untrusted, within } from "./untrusted.js";

interface Factor {
  readonly interpretation: Interpretation;
  /** The clauses without a conclusion that fail in it. */
  readonly failed: ReadonlySet<Clause>;
}

/** Factors already checked, by their JSON text: one model often serves many queries. */
const checkedFactors = new WeakMap<Problem, Map<string, Factor>>();

export function checkModel(problem: Problem, query: Query, model: Untrusted<Model>): void {
  const factors = list(model.factors, "the factors").map((factor, i) =>
    within(
      () => `factor ${i}`,
      () => checkFactor(problem, new Interpretation(factor)),
    ),
  );
  if (factors.length === 0) refuse("a model needs a factor");
  if (factors.length > 1 && problem.clauses.some((clause) => clause.conclusions.length > 1)) {
    refuse("only Horn clauses hold in a product");
  }
  for (const clause of factors[0].failed) {
    if (factors.every(({ failed }) => failed.has(clause))) refuse(`${nameOf(problem, clause)} is false in the model`);
  }
  if (!query.atoms) return;
  const negation: Clause = { hypotheses: query.atoms, conclusions: [] };
  if (
    !isVacuous(negation) &&
    !factors.some((factor) => factor.interpretation.satisfies(unconstrained(problem, negation)))
  )
    refuse("the query is true in the model");
}

function checkFactor(problem: Problem, interpretation: Interpretation): Factor {
  const checked = checkedFactors.get(problem) ?? new Map<string, Factor>();
  const known = checked.get(interpretation.text);
  if (known) return known;

  problem.equations.forEach((equation, i) => {
    if (!interpretation.equates(equation.left, equation.right)) refuse(`equation ${i} is false in the model`);
  });
  const failed = new Set<Clause>();
  for (const clause of problem.clauses) {
    if (isVacuous(clause) || interpretation.satisfies(unconstrained(problem, clause))) continue;
    if (clause.conclusions.length > 0) refuse(`${nameOf(problem, clause)} is false in the model`);
    failed.add(clause);
  }
  checkedFactors.set(problem, checked.set(interpretation.text, { interpretation, failed }));
  return { interpretation, failed };
}

/** Arithmetic and blocking atoms are taken to hold, as `<>` is: the model has no say in them. */
function unconstrained({ naturals, blocking = [] }: Problem, clause: Clause): Clause {
  const assumed = naturals ? [...blocking, naturals.isNatural, naturals.isNotNatural, naturals.atLeast] : blocking;
  if (assumed.length === 0) return clause;
  return { ...clause, hypotheses: clause.hypotheses.filter(({ symbol }) => !assumed.includes(symbol)) };
}

function isVacuous({ hypotheses }: Clause): boolean {
  return hypotheses.some(({ symbol, args }) => symbol === symbol.signature.differs && args[0] === args[1]);
}

function nameOf(problem: Problem, clause: Clause): string {
  const position = problem.clauses.findIndex((other) => other === clause);
  const { label } = problem.clauses[position];
  return label === undefined ? `clause ${position}` : `clause ${position} (${label})`;
}
