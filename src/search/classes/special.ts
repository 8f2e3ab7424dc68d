import type { Obstacle } from "../../evidence/classification.js";
import { showTerm } from "../../logic/print.js";
import { atomsOf, type InputClause } from "../../logic/problem.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Sym } from "../../logic/term.js";
import type { Literal } from "../calculi/ordered/eligible.js";
import { intruderRules, isRedundant } from "../calculi/ordered/redundancy.js";
import { asSpecialClause, illBehavedTerm, isIntruderClause } from "../calculi/ordered/shapes.js";
import { piecesOf } from "../saturation/component.js";
import { inputClause } from "../saturation/derived.js";

/** The clauses that break a condition of Cortier, Rusinowitch and Zălinescu's theorem. */
export function specialClassObstacles(statements: readonly InputClause[]): Obstacle[] {
  const clauses = statements.map((statement) => inputClause(statement, "query"));
  const shapes = clauses.map(asSpecialClause);
  const symbols = new Set<Sym>(shapes.flatMap((shape) => shape?.symbol ?? []));
  const predicate = shapes.find(Boolean)!.hypothesis.symbol;
  const rules = intruderRules(clauses);
  const composers: Literal[] = rules
    .filter((clause) => isIntruderClause(clause) && clause.conclusions[0]?.depth > 1)
    .map((clause) => ({ clause, atom: clause.conclusions[0], isConclusion: true, selected: false }));

  const reasonAgainst = (position: number): string | undefined => {
    const [clause, special] = [clauses[position], shapes[position]];
    const { variables } = statements[position];
    if (clause.conclusions.length > 1) return "it is not a Horn clause";
    // With a second predicate the search can derive new ways to compose, for which saturation was never tested.
    const foreign = atomsOf(clause).find((atom) => !atom.ground && atom.symbol !== predicate);
    if (foreign)
      return `${showTerm(foreign, variables)} has variables, and the theorem allows them only under the one predicate ${predicate.name}`;
    if (clause.variableCount === 0 || isIntruderClause(clause)) return undefined;
    if (
      !special &&
      clause.variableCount > 1 &&
      piecesOf(clause).some((piece) => variablesOf(atomsOf(piece)).length > 1)
    ) {
      return "it has several variables, but is neither an intruder clause (one symbol over variables) nor a special clause";
    }
    const illBehaved = illBehavedTerm(special?.contexts ?? atomsOf(clause), symbols, special?.core);
    if (illBehaved) return `${showTerm(illBehaved, variables)} is not well-behaved: both its arguments have variables`;
    if (!special) return undefined;
    const hypothesis: Literal = { clause, atom: special.hypothesis, isConclusion: false, selected: true };
    const unsaturated = composers.find((composer) => !isRedundant(composer, hypothesis, rules));
    if (!unsaturated) return undefined;
    const composed = showTerm(unsaturated.atom, statements[clauses.indexOf(unsaturated.clause)].variables);
    return (
      `the intruder and special clauses are not saturated: resolving it with the clause that concludes ${composed} ` +
      "gives something that their smaller instances do not imply"
    );
  };
  return statements.flatMap((statement, position) => {
    const reason = reasonAgainst(position);
    return reason ? [{ statement, reason }] : [];
  });
}
