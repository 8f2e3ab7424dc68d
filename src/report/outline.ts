import type { Derivation } from "../evidence/derivation.js";
import type { InputClause, Problem } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { Constructors } from "../search/calculi/constructors.js";
import { Closure } from "../search/calculi/xor/closure.js";
import { inputClause } from "../search/saturation/derived.js";
import { type Event, replay } from "./replay.js";

type Firing = Extract<Event, { kind: "firing" }>;

/** One numbered step of an attack as it is told. */
export interface ProofStep {
  readonly number: number;
  /** How many case splits it lies within. */
  readonly depth: number;
  readonly kind: "firing" | "sum" | "routine" | "rewrite" | "case" | "remaining" | "repeat";
  readonly firing?: Firing;
  /** The earlier steps that it rests on. */
  readonly uses: readonly number[];
  /** Several for a case split, none for a contradiction. */
  readonly gives: readonly Term[];
  /** The form in which the fact is used later, if the equations give it another. */
  equals?: Term;
}

/** How a known fact came about: from steps, or as a sum that gets a step only if something else needs it. */
type Support =
  | { readonly steps: readonly number[]; readonly isFolded?: boolean; readonly rewritten?: Term }
  | { readonly addends: readonly Term[]; readonly firing: Firing };

/**
 * Turns a derivation into steps. Unless `verbose`, pairing and projection get no step of their own, and a run of
 * additions or of rewriting gets one.
 */
export class Outline {
  readonly steps: ProofStep[] = [];
  private readonly cases;
  private known = new Map<Term, Support>();
  private readonly told = new Map<number, number>();
  private readonly routine = new Set<InputClause>();
  private readonly adding = new Set<InputClause>();

  constructor(
    problem: Problem,
    query: number,
    derivation: Derivation,
    private readonly verbose: boolean,
  ) {
    this.cases = replay(problem, query, derivation);
    const schematic = verbose ? [] : problem.clauses.filter(({ variables }) => variables.length > 1);
    const inputs = schematic.map((clause) => inputClause(clause, "query"));
    const [constructors, closure] = [new Constructors(inputs), new Closure(inputs)];
    inputs.forEach((input, i) => {
      if (constructors.definesTuple(input)) this.routine.add(schematic[i]);
      if (closure.includes(input)) this.adding.add(schematic[i]);
    });
    this.tell(this.cases.length - 1, 0);
  }

  private tell(position: number, depth: number): void {
    const earlier = this.told.get(position);
    if (earlier !== undefined) {
      this.add({ depth, kind: "repeat", uses: [earlier], gives: [] });
      return;
    }
    for (const event of this.cases[position].events) {
      if (event.kind === "lemma") this.tell(event.case, depth);
      else if (event.kind === "rewrite") this.rewrite(event.from, event.to, depth);
      else this.fire(event, depth);
    }
    if (this.cases[position].events.length > 1) this.told.set(position, this.steps.length);
  }

  private rewrite(from: Term, to: Term, depth: number): void {
    const uses = this.stepsFor([from], depth);
    if (this.verbose) return this.learn(to, this.add({ depth, kind: "rewrite", uses, gives: [to] }));
    const source = this.steps.at(-1);
    const isLatest = source?.number === uses[0] && (source.equals ?? source.gives[0]) === from;
    if (isLatest) source.equals = to;
    this.known.set(to, { steps: uses, rewritten: isLatest ? undefined : (this.rewrittenFrom(from) ?? from) });
  }

  private fire(firing: Firing, depth: number): void {
    const { clause, hypotheses, conclusions, split } = firing;
    if (this.adding.has(clause)) return void this.known.set(conclusions[0], { addends: hypotheses, firing });
    this.showRewriting(hypotheses, depth);
    if (firing.isQuery) this.unfold(hypotheses, depth);
    const uses = this.stepsFor(hypotheses, depth);
    if (this.routine.has(clause)) return void this.known.set(conclusions[0], { steps: uses, isFolded: true });
    const number = this.add({ depth, kind: "firing", firing, uses, gives: conclusions });
    const standing = split.indexOf(null);
    if (conclusions.length === 1 && standing === 0) return this.learn(conclusions[0], number);
    const outer = this.known;
    split.forEach((refutation, i) => {
      if (refutation === null) return;
      this.known = new Map(outer);
      this.learn(conclusions[i], this.add({ depth, kind: "case", uses: [number], gives: [conclusions[i]] }));
      this.tell(refutation, depth + 1);
    });
    this.known = outer;
    if (standing >= 0)
      this.learn(
        conclusions[standing],
        this.add({ depth, kind: "remaining", uses: [number], gives: [conclusions[standing]] }),
      );
  }

  private rewrittenFrom(atom: Term): Term | undefined {
    const support = this.known.get(atom);
    return support && "steps" in support ? support.rewritten : undefined;
  }

  /** A run of rewriting gets one step, when its result is used. */
  private showRewriting(atoms: readonly Term[], depth: number): void {
    for (const atom of atoms) {
      const original = this.rewrittenFrom(atom);
      if (!original) continue;
      this.unfold([original], depth);
      this.learn(atom, this.add({ depth, kind: "rewrite", uses: this.stepsFor([original], depth), gives: [atom] }));
    }
  }

  /** A summand, or the secret itself, should be seen on a line of its own. */
  private unfold(atoms: readonly Term[], depth: number): void {
    for (const atom of atoms) {
      const support = this.known.get(atom);
      if (support && "steps" in support && support.isFolded)
        this.learn(atom, this.add({ depth, kind: "routine", uses: support.steps, gives: [atom] }));
    }
  }

  private stepsFor(atoms: readonly Term[], depth: number): number[] {
    const numbers = atoms.flatMap((atom) => {
      const support = this.known.get(atom);
      if (!support || "steps" in support) return support?.steps ?? [];
      const addends = this.addendsOf(atom);
      this.unfold(addends, depth);
      const uses = this.stepsFor(addends, depth);
      this.learn(atom, this.add({ depth, kind: "sum", firing: support.firing, uses, gives: [atom] }));
      return [this.steps.length];
    });
    return [...new Set(numbers)].sort((left, right) => left - right);
  }

  /** The facts that a run of additions starts from, less those that cancel. Zero keeps the one that it doubles. */
  private addendsOf(total: Term): Term[] {
    const odd = new Set<Term>();
    const pending = [total];
    let last = total;
    for (let budget = 100_000; pending.length > 0; budget--) {
      const support = this.known.get((last = pending.pop()!));
      if (support && "addends" in support && budget > 0) pending.push(...support.addends);
      else if (!odd.delete(last)) odd.add(last);
    }
    return odd.size > 0 ? [...odd] : [last];
  }

  private learn(atom: Term, number: number): void {
    this.known.set(atom, { steps: [number] });
  }

  private add(step: Omit<ProofStep, "number">): number {
    return this.steps.push({ ...step, number: this.steps.length + 1 });
  }
}
