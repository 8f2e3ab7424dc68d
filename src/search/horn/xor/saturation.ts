/*
 * The given-clause loop modulo xor. Invariant: every inference between active clauses has been made. Once nothing
 * waits, every clause that was ever made is true of what the solved clauses derive together with sums and inclusions.
 */
import { Heap } from "heap-js";
import { listAt } from "../../../base/lists.js";
import { variablesFrom } from "../../../logic/substitution.js";
import type { Sym } from "../../../logic/term.js";
import type { Effort } from "../../core/strategy.js";
import { Clause, type Draft, limitOf, type Selected, termsOf } from "./clause.js";
import { Conditions } from "./conditions.js";
import { Generators } from "./generators.js";
import { cancellations, narrowings } from "./inferences.js";
import { mayUnify, subsumes } from "./matching.js";
import { Selection } from "./selection.js";
import { Simplifier } from "./simplification.js";
import type { Vocabulary } from "./vocabulary.js";

const MAX_WEIGHT = 20_000;
const MAX_TERM_DEPTH = 200;
/** A clause counts as one symbol heavier for every so many that were made before it, so each has its turn. */
const CLAUSES_PER_SYMBOL = 20;

/** The problem's clauses, or those of one goal. */
export class Pool {
  readonly passive = new Heap<Clause>((left, right) => priorityOf(left) - priorityOf(right));
  /** Those that resolve on a hypothesis. */
  unsolved: Clause[] = [];
  /** Whether a clause was too large to make or to keep. */
  isIncomplete = false;
  private readonly active = new Map<Sym | undefined, Clause[]>();

  constructor(readonly isGoal: boolean) {}

  /** The active clauses that it may subsume, or be subsumed by. */
  rivalsOf({ head }: Clause): Clause[] {
    return listAt(this.active, this.isGoal ? undefined : head[0].symbol);
  }

  isSubsumed(clause: Clause): boolean {
    return this.rivalsOf(clause).some((rival) => !rival.isDeleted && this.replaces(rival, clause));
  }

  /** What the problem's solved clauses conclude is relied on at once, so only another solved clause replaces one. */
  replaces(general: Clause, specific: Clause): boolean {
    return (this.isGoal || general.isSolved || !specific.isSolved) && subsumes(general, specific);
  }
}

function priorityOf({ weight, age }: Clause): number {
  return weight + age / CLAUSES_PER_SYMBOL;
}

export class Saturation {
  readonly base = new Pool(false);
  readonly pools = new Set([this.base]);
  readonly conditions: Conditions;
  readonly selection: Selection;
  private readonly generators: Generators;
  private readonly simplifier: Simplifier;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly statistics: Required<Effort>,
  ) {
    this.conditions = new Conditions(vocabulary);
    this.generators = new Generators(vocabulary);
    this.selection = new Selection(vocabulary, this.generators);
    this.simplifier = new Simplifier(vocabulary, this.conditions, this.generators);
  }

  /** Reads the problem's clause at that position. One that concludes nothing belongs to a goal's pool. */
  read(source: number, pool: Pool): void {
    const { vocabulary } = this;
    const { hypotheses, conclusions } = vocabulary.problem.clauses[source];
    const limit = limitOf([...hypotheses, ...conclusions], 0);
    const draft = {
      head: conclusions,
      hypotheses: hypotheses.filter((atom) => !vocabulary.isConstraint(atom)).map((atom) => ({ atom, epoch: 0 })),
      constraints: hypotheses.filter((atom) => vocabulary.isConstraint(atom)),
      uses: [
        { source, values: variablesFrom(0, limit) },
        ...(pool.isGoal ? [{ source: "goal", values: hypotheses } as const] : []),
      ],
      limit,
    };
    if (vocabulary.isComposition(source)) this.keep(new Clause(draft), pool, undefined);
    else if (!vocabulary.implicit.has(source)) this.add([draft], pool);
  }

  add(drafts: readonly Draft[], pool: Pool): void {
    for (const draft of drafts.flatMap((given) => this.simplifier.simplify(given, pool.isGoal))) {
      const terms = termsOf(draft);
      if (terms.some(({ size, depth }) => size > MAX_WEIGHT || depth > MAX_TERM_DEPTH)) {
        pool.isIncomplete = true;
        continue;
      }
      const clause = new Clause(draft);
      clause.age = ++this.statistics.made;
      if (!pool.isGoal) this.selection.noticeLoops(clause);
      pool.passive.push(clause);
    }
  }

  /** Gives the next clause its turn. If that is a solved clause of a goal, it is returned for the caller to `keep`. */
  step(pool: Pool): Clause | undefined {
    const clause = pool.passive.pop()!;
    const selected = this.selection.select(clause, pool.isGoal);
    clause.isSolved = !selected;
    if (pool.isSubsumed(clause)) return undefined;
    if (pool.isGoal && !selected) return clause;
    this.keep(clause, pool, selected);
    return undefined;
  }

  keep(clause: Clause, pool: Pool, selected: Selected | undefined): void {
    const { vocabulary, generators } = this;
    clause.selected = selected;
    clause.isSolved = !selected;
    this.statistics.kept++;
    this.statistics.symbols += clause.weight;
    const rivals = pool.rivalsOf(clause);
    for (const rival of rivals) rival.isDeleted ||= pool.replaces(clause, rival);
    rivals.push(clause);
    if (selected) {
      pool.unsolved.push(clause);
      const { atom } = clause.hypotheses[selected.position];
      for (const wanted of selected.summands)
        for (const [solved, given] of generators.candidates(atom, wanted))
          this.add(cancellations(vocabulary, clause, wanted, solved, given), pool);
      this.add(narrowings(vocabulary, clause), pool);
    } else if (!pool.isGoal) {
      generators.add(clause);
      for (const other of this.pools) this.supply(clause, other);
    }
  }

  private supply(solved: Clause, pool: Pool): void {
    const { vocabulary, generators } = this;
    const parts = generators.partsOf(solved.head[0]);
    pool.unsolved = pool.unsolved.filter(({ isDeleted }) => !isDeleted);
    for (const clause of pool.unsolved) {
      const { position, summands } = clause.selected!;
      if (!generators.serves(solved, clause.hypotheses[position].atom)) continue;
      for (const wanted of summands)
        for (const given of parts)
          if (mayUnify(wanted, given)) this.add(cancellations(vocabulary, clause, wanted, solved, given), pool);
    }
  }
}
