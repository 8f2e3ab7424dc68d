/*
 * Injectivity. Each case that ends a proof picks one witness. The correspondence is injective if any two of them, or two
 * copies of one, that use one execution for the same injective event are about the same executions of the premises.
 */
import type { Term } from "../../logic/term.js";
import type { RunVocabulary } from "../../model/correspondence.js";
import { type Case, onSide, pairOf } from "./case.js";
import type { CaseProof } from "./proof.js";
import type { Order } from "./statement.js";
import { type Bindings, noBindings, resolver, type Unifier } from "./unifier.js";
import { type Claim, usesOf, type Witness } from "./witness.js";

/** A case with the witness that it has picked. */
export interface Choice {
  readonly leaf: Case;
  readonly witness: Witness;
  readonly others: readonly Witness[];
  readonly uses: readonly Use[];
}

/** An event of a case that stands for an injective event of the conclusion. */
export interface Use {
  readonly leaf: Case;
  readonly injection: number;
  readonly fact: number;
  /** For each side of a pair: the event, then the occurrences of the premises that count. */
  readonly sides: readonly (readonly Term[])[];
  /** What is known of it together with other uses: `"evident"` if unification alone settles it. */
  readonly pairs: Map<Use, PairResult | "evident">;
}

export type PairResult = { readonly proof: CaseProof } | { readonly counterexample: Case };
export type PairProver = (pair: Case, claim: Claim) => Generator<undefined, PairResult>;

const PAIRS_PER_STEP = 50;

export class Injection {
  /** It is replaced, never changed, so a search can go back to an earlier value. */
  choices: readonly Choice[] = [];
  private readonly uses = new WeakMap<Case, Map<string, Use>>();
  private pairCount = 0;

  constructor(
    private readonly claim: Claim,
    /** The premises whose executions count. */
    private readonly counted: readonly number[],
    private readonly vocabulary: RunVocabulary,
    private readonly unifier: Unifier,
    private readonly provePair: PairProver,
  ) {}

  /** Picks a witness that fits the earlier ones, changing those in its way if they have others. */
  *admit(leaf: Case, witnesses: readonly Witness[]): Generator<undefined, boolean> {
    const direct = yield* this.pick(leaf, witnesses, this.choices);
    if (direct) this.choices = [...this.choices, direct];
    if (direct) return true;
    for (const witness of witnesses) {
      const choice = this.choiceOf(leaf, witness, witnesses);
      const repaired = (yield* this.conflict(choice, choice)) ? undefined : yield* this.around(choice);
      if (repaired) this.choices = repaired;
      if (repaired) return true;
    }
    return false;
  }

  /** The pairs in which two executions of the premises share the witness's event. It is then admitted all the same. */
  *counterexamples(leaf: Case, witness: Witness): Generator<Case | undefined> {
    const choice = this.choiceOf(leaf, witness, []);
    for (const other of [choice, ...this.choices]) yield yield* this.conflict(other, choice);
    this.choices = [...this.choices, choice];
  }

  private *pick(
    leaf: Case,
    witnesses: readonly Witness[],
    fixed: readonly Choice[],
  ): Generator<undefined, Choice | undefined> {
    for (const witness of witnesses) {
      const choice = this.choiceOf(leaf, witness, witnesses);
      let fits = true;
      for (const other of [choice, ...fixed]) fits &&= !(yield* this.conflict(other, choice));
      if (fits) return choice;
    }
    return undefined;
  }

  /** The choices with this one added, and another witness for each that conflicts with it. */
  private *around(choice: Choice): Generator<undefined, Choice[] | undefined> {
    const kept = [choice];
    const displaced: Choice[] = [];
    for (const other of this.choices) {
      const conflicts = yield* this.conflict(other, choice);
      if (conflicts && other.others.length === 0) return undefined;
      (conflicts ? displaced : kept).push(other);
    }
    for (const { leaf, others } of displaced) {
      const replacement = yield* this.pick(leaf, others, kept);
      if (!replacement) return undefined;
      kept.push(replacement);
    }
    return kept;
  }

  private choiceOf(leaf: Case, witness: Witness, witnesses: readonly Witness[]): Choice {
    const known = this.uses.get(leaf) ?? new Map<string, Use>();
    this.uses.set(leaf, known);
    const uses = usesOf(witness, this.claim).map(([injection, fact]) => {
      const key = `${injection}:${fact}`;
      const terms = [leaf.facts[fact].atom, ...this.counted.map((premise) => leaf.facts[premise].atom.args[1])];
      if (!known.has(key))
        known.set(key, {
          leaf,
          injection,
          fact,
          sides: [0, 1].map((side) => terms.map(onSide(side))),
          pairs: new Map(),
        });
      return known.get(key)!;
    });
    return { leaf, witness, others: witnesses.filter((other) => other !== witness), uses };
  }

  private *conflict(first: Choice, second: Choice): Generator<undefined, Case | undefined> {
    for (const one of first.uses) {
      for (const other of second.uses.filter(({ injection }) => injection === one.injection)) {
        const result = one.pairs.get(other) ?? other.pairs.get(one) ?? (yield* this.examine(one, other));
        if (result !== "evident" && "counterexample" in result) return result.counterexample;
      }
    }
    return undefined;
  }

  private *examine(one: Use, other: Use): Generator<undefined, PairResult | "evident"> {
    if (++this.pairCount % PAIRS_PER_STEP === 0) yield;
    const offset = one.leaf.facts.length;
    const orders = this.counted.map((left): Order => ({ relation: "=", left, right: offset + left }));
    const times = new Map(
      orders.flatMap(({ left, right }) => [
        [left, left],
        [right, right],
      ]),
    );
    const claim = {
      variableCount: 0,
      universal: new Set<number>(),
      disjuncts: [{ atoms: [], constraints: [], orders }],
      times,
    };
    const result = this.isEvident(one, other)
      ? "evident"
      : yield* this.provePair(pairOf([one.leaf, other.leaf], [one.fact, other.fact]), claim);
    one.pairs.set(other, result);
    return result;
  }

  /** Whether each way for the two events to be equal makes the sessions of the premises equal. */
  private isEvident(one: Use, other: Use): boolean {
    const [[left, ...lefts], [right, ...rights]] = [one.sides[0], other.sides[1]];
    const start = noBindings(0, 2 * Math.max(one.leaf.variableCount, other.leaf.variableCount));
    const settles = (bindings: Bindings): boolean => {
      const resolve = resolver(bindings);
      return lefts.every(
        ({ symbol, args }, i) =>
          symbol === rights[i].symbol &&
          this.vocabulary.sessions.get(symbol)?.every((at) => resolve(args[at]) === resolve(rights[i].args[at])),
      );
    };
    const forced = this.unifier.forced([[left, right]], start);
    if (!forced || settles(forced)) return true;
    const { found, isComplete } = this.unifier.unifiers([[left, right]], start);
    return isComplete && found.every(settles);
  }
}
