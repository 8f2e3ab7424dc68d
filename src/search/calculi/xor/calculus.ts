import { atomsOf } from "../../../logic/problem.js";
import { subterms, variablesOf } from "../../../logic/subterms.js";
import { type Signature, sum, summands, type Sym, type Term, variable } from "../../../logic/term.js";
import { type Derived, instantiate } from "../../saturation/derived.js";
import type { Calculus, Saturation } from "../../saturation/saturation.js";
import { isGroundUnit } from "../../saturation/splitter.js";
import { deepestHypothesis, eligibleLiterals, type Literal } from "../ordered/eligible.js";
import { Resolution } from "../ordered/resolution.js";
import { scatteredAtom } from "../ordered/shapes.js";
import { Closure } from "./closure.js";
import { Demand } from "./demand.js";
import { Elimination } from "./elimination.js";
import { Extension, summandOf } from "./extension.js";
import { regularMatchers } from "./matching.js";
import { Narrowing } from "./narrowing.js";
import { XorOrdering } from "./ordering.js";
import { Simplification } from "./simplification.js";

/** Ordered resolution modulo xor. docs/xor.md has the rules and the arguments for completeness and termination. */
export class XorCalculus implements Calculus {
  readonly matchers = regularMatchers;
  incompleteness: string | undefined = undefined;
  private readonly closure: Closure;
  private readonly ordering: XorOrdering;
  private readonly simplification: Simplification;
  private readonly narrowing: Narrowing;
  private readonly resolution: Resolution;
  private readonly extension: Extension;
  private readonly demand: Demand;
  private readonly eliminations = new Map<Sym, Elimination>();

  constructor(
    private readonly saturation: Saturation,
    inputs: readonly Derived[],
    private readonly signature: Signature,
    /** Going forward selects a hypothesis wherever it can, which is complete but gives up termination. */
    private readonly direction: "ordered" | "forward" = "ordered",
  ) {
    this.closure = new Closure(inputs);
    this.ordering = new XorOrdering(inputs, this.closure);
    this.simplification = new Simplification(signature, this.closure, this.ordering);
    this.narrowing = new Narrowing(signature, this.ordering.base);
    this.extension = new Extension(saturation, this.closure);
    this.demand = new Demand(saturation);
    const isLeftToExtension = ({ atom }: Literal): boolean => this.closure.isLinear(atom) && !this.isBare(atom);
    this.resolution = new Resolution(saturation, this.ordering.greater, { among: isLeftToExtension });
    for (const predicate of this.closure.predicates) {
      this.eliminations.set(predicate, new Elimination(saturation, this.closure));
    }
    if (!saturation.settings.splitting) this.incompleteness = "the xor calculus is complete only with splitting";
  }

  simplify(clause: Derived): readonly Derived[] | undefined {
    if (clause.variableCount === 0) return undefined;
    if (this.closure.includes(clause)) return [];
    // A variable that cancels as the input is read is still counted, and the rules go by that count.
    if (clause.origin.kind === "input" && variablesOf(atomsOf(clause)).length < clause.variableCount)
      return [instantiate(clause, [])];
    return this.simplification.simplify(clause);
  }

  inspectModel(): void {
    for (const elimination of this.eliminations.values()) elimination.followModel();
  }

  activate(given: Derived): void {
    if (this.isInclusion(given)) return this.activateInclusion(given);
    const selectable = given.hypotheses.filter((atom) => !this.isBare(atom));
    const selected =
      this.direction === "forward"
        ? selectable.sort((left, right) => right.size - left.size)[0]
        : deepestHypothesis(given, selectable);
    const literals = eligibleLiterals(given, selected, this.ordering.greater);
    for (const literal of literals) this.resolution.activate(literal);
    const linear = literals.filter(({ atom }) => this.closure.isLinear(atom));
    if (isGroundUnit(given)) return linear.forEach((literal) => this.activateGroundUnit(literal));

    const isInClass = this.isInClass(given) && !linear.some(({ atom }) => this.isBare(atom));
    if (!isInClass) this.incompleteness ??= "the search met clauses outside the xor class, where it may miss attacks";
    for (const instance of this.narrowing.instances(given)) this.saturation.add(instance);
    const rivals = linear.map(({ atom }) => atom);
    const tops = linear.flatMap((literal) =>
      this.ordering
        .topSummands(literal.atom, rivals)
        .filter((term) => term.variable < 0)
        .map((term) => summandOf(literal, term)),
    );
    for (const summand of tops) {
      this.extension.activate(summand, isInClass ? "inClass" : "outside");
      if (isInClass) this.demand.addPattern(summand);
    }
    this.extension.factor(tops);
  }

  /** `P(X + g) -> Q(X + h)` for two predicates closed under xor. */
  private isInclusion(clause: Derived): boolean {
    const { hypotheses, conclusions, variableCount } = clause;
    if (variableCount !== 1 || hypotheses.length !== 1 || conclusions.length !== 1) return false;
    return this.isBare(hypotheses[0]) && this.isBare(conclusions[0]) && this.isInClass(clause);
  }

  /** An inclusion holds for all of P if it holds for zero and for P's generators, which plain resolution supplies. */
  private activateInclusion(clause: Derived): void {
    const [atom] = clause.hypotheses;
    this.saturation.add(instantiate(clause, [sum(this.signature, [atom.args[0], variable(0)])]));
    this.resolution.activate({ clause, atom, isConclusion: false, selected: true });
  }

  private activateGroundUnit(literal: Literal): void {
    const { clause, atom, isConclusion } = literal;
    const elimination = this.eliminations.get(atom.symbol)!;
    if (isConclusion) elimination.addFact(clause);
    else elimination.addGoal(clause);
    for (const term of summands(atom.args[0])) {
      const summand = summandOf(literal, term);
      this.extension.activate(summand, "groundUnit");
      if (!this.ordering.base.has(term)) this.demand.addGround(summand);
    }
  }

  /** Whether the atom's predicate is closed under xor and its greatest summand may lie inside a variable. */
  private isBare(atom: Term): boolean {
    return (
      !atom.ground && this.closure.isLinear(atom) && this.ordering.topSummands(atom).some((term) => term.variable >= 0)
    );
  }

  /** The proof of completeness needs this of every clause, so it is tested and not taken for granted. */
  private isInClass(clause: Derived): boolean {
    if (scatteredAtom(clause)) return false;
    const isForeign = (term: Term): boolean =>
      term.ground && term.symbol.kind === "function" && !this.ordering.base.has(term);
    return ![...subterms(atomsOf(clause))].some(isForeign);
  }
}
