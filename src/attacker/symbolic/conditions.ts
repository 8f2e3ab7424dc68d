/* Tests on symbolic values. Each gives the states in which it may hold; a state that plainly cannot is left out. */
import { apply, type Term } from "../../logic/term.js";
import type { ProcessModel } from "../../model/process.js";
import type { Bindings } from "./bindings.js";
import type { Split, Ways } from "./outcomes.js";
import { constrained, type Constraint, splitNumber, type State } from "./state.js";
import type { Unifier } from "./unifier.js";

type Arithmetic = Exclude<Constraint, { kind: "differs" }>;

export class Conditions {
  constructor(
    private readonly builtIn: ProcessModel["builtIn"],
    readonly unifier: Unifier,
  ) {}

  /**
   * Whether the terms are equal, pair by pair, for some values of the last `count` variables in use, which occur only
   * on the right. `no` is empty unless it is wanted.
   */
  equal<Extra>(
    lefts: readonly Term[],
    rights: readonly Term[],
    state: State<Extra>,
    { count = 0, wantsNo = false } = {},
  ): Split<Extra> {
    const { bindings } = state;
    const firstNew = bindings.limit - count;
    const found = this.unifier.unify(lefts, rights, bindings, firstNew);
    const certain = found.find((unifier) => !unifier.bindsBelow(firstNew, bindings));
    // Modulo equations a pattern may match in several ways, so one sure match does not stand for the others.
    if (certain && (count === 0 || found.length === 1)) return { yes: [{ ...state, bindings: certain }], no: [] };
    const yes = found
      .filter((unifier) => !state.constraints.some((constraint) => this.isViolated(constraint, unifier)))
      .map((unifier) => ({ ...state, bindings: unifier }));
    if (certain || !wantsNo) return { yes, no: [] };
    if (yes.length === 0) return { yes, no: [state] };
    return {
      yes,
      no: [constrained(state, { kind: "differs", lefts, rights, universals: [firstNew, bindings.limit] })],
    };
  }

  compare<Extra>(
    operator: "=" | "<>" | "is_nat" | ">=" | ">",
    [left, right]: readonly Term[],
    state: State<Extra>,
    wantsNo: boolean,
  ): Ways<Extra> {
    if (operator === "=") return this.equal([left], [right], state, { wantsNo });
    if (operator === "<>") {
      const { yes, no } = this.equal([left], [right], state, { wantsNo: true });
      return { yes: no, no: yes };
    }
    const isNoNumber = (term: Term): State<Extra>[] => this.assume({ kind: "isNotNatural", args: [term] }, state);
    if (operator === "is_nat")
      return { yes: this.assume({ kind: "isNatural", args: [left] }, state), no: isNoNumber(left) };
    const gap = operator === ">" ? 1 : 0;
    return {
      yes: this.assume({ kind: "atLeast", args: [left, this.plus(right, gap)] }, state),
      no: this.assume({ kind: "atLeast", args: [right, this.plus(left, 1 - gap)] }, state),
      failed: [...isNoNumber(left), ...isNoNumber(right)],
    };
  }

  plus(term: Term, amount: number): Term {
    for (let i = 0; i < amount; i++) term = apply(this.builtIn.successor, [term]);
    return term;
  }

  private assume<Extra>(constraint: Arithmetic, state: State<Extra>): State<Extra>[] {
    const truth = this.truthOf(constraint, state.bindings);
    if (truth === undefined) return [constrained(state, constraint)];
    return truth ? [state] : [];
  }

  /** A quick test, which misses some. */
  isViolated(constraint: Constraint, bindings: Bindings): boolean {
    if (constraint.kind !== "differs") return this.truthOf(constraint, bindings) === false;
    return !!bindings.unify(constraint.lefts, constraint.rights, { only: constraint.universals });
  }

  /** Nothing if it depends on the variables' values. */
  truthOf({ kind, args }: Arithmetic, bindings: Bindings): boolean | undefined {
    const { zero, successor } = this.builtIn;
    const numbers = args.map((arg) => splitNumber(arg, successor, bindings));
    const isOpen = ({ variable, symbol }: Term): boolean =>
      variable >= 0 || symbol.kind === "xor" || this.unifier.theory.variants.has(symbol);
    if (numbers.some(([, base]) => base !== zero && !isOpen(base))) return kind === "isNotNatural";
    if (numbers.some(([, base]) => base !== zero)) return undefined;
    return kind === "atLeast" ? numbers[0][0] >= numbers[1][0] : kind === "isNatural";
  }
}
