/*
 * The proof of one correspondence, by cases. The premises are traced back to solved clauses. A case in which the
 * conclusion has a witness is done; any other is refined by a step, and is a violation once no step is left.
 */
import { TermTooLarge } from "../../base/limits.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Term } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import type { Goal, Solution, Solutions } from "../horn/solution.js";
import { type Case, childOf, contextOf, firstCase, goalOf, sessionKey, type Step } from "./case.js";
import { Injection, type PairResult } from "./injection.js";
import type { Branch, CaseProof } from "./proof.js";
import { countedPremises, negationsOf, type Statement } from "./statement.js";
import type { Pair, Unifier } from "./unifier.js";
import { type Claim, type Judge, type Question, usesOf } from "./witness.js";

/** Short steps, some of which yield a case that may violate the claim. There is no result after one of those. */
type Proving<Result> = Generator<Case | undefined, Result | undefined>;

export interface Tools {
  readonly setting: CorrespondenceSetting;
  readonly unifier: Unifier;
  readonly judge: Judge;
  solve(goal: Goal): Solutions;
}

const MAX_DEPTH = 32;
const MAX_DEEPENINGS = 500;
/** A case that takes longer is put off until the premises have no more solutions, one of which may be an attack. */
const MAX_STEPS_BEFORE_DEFERRING = 3000;

export class CaseSearch {
  readonly injection: Injection;
  private readonly claim: Claim;
  private deepenings = 0;

  constructor(
    private readonly statement: Statement,
    private readonly tools: Tools,
  ) {
    const { vocabulary } = tools.setting;
    const premises = statement.premises.atoms.map(({ time }, position): [number, number] => [time, position]);
    this.claim = { ...statement, times: new Map(premises) };
    const counted = countedPremises(statement, vocabulary);
    this.injection = new Injection(this.claim, counted, vocabulary, tools.unifier, (pair, claim) =>
      this.provePair(pair, claim),
    );
  }

  run(): Proving<CaseProof> {
    const start = firstCase(this.statement);
    return this.take(start, { rule: "trace", facts: [...start.facts.keys()] }, this.claim, 0);
  }

  private *prove(current: Case, claim: Claim, depth: number): Proving<CaseProof> {
    const { witnesses, question } = this.tools.judge.judge(current, claim);
    const [witness] = witnesses;
    if (witness && (usesOf(witness, claim).length === 0 || (yield* this.injection.admit(current, witnesses))))
      return { leaf: current, witness };
    const step =
      depth < MAX_DEPTH && (question ? this.stepFor(question, current) : !witness && this.identification(current));
    if (step) return yield* this.take(current, step, claim, depth);
    if (witness) yield* this.injection.counterexamples(current, witness);
    else yield current;
    return undefined;
  }

  private stepFor(question: Question, current: Case): Step {
    if ("before" in question) return { rule: "trace", facts: [question.before] };
    return { rule: "split", facts: contextOf(current, this.tools.setting), constraint: question.constraint };
  }

  /** Equates what one session has twice, and lets the engine see the whole case. Nothing if neither is new. */
  private identification(current: Case): Step | undefined {
    const { setting, unifier } = this.tools;
    const first = new Map<string, Term>();
    const pairs: Pair[] = [];
    for (const term of subterms(current.facts.map(({ atom }) => atom))) {
      const key = sessionKey(term, setting.vocabulary);
      if (key === undefined) continue;
      const earlier = first.get(key);
      if (!earlier) first.set(key, term);
      else if (!unifier.areEqual(earlier, term, current.variableCount)) pairs.push([earlier, term]);
    }
    return pairs.length === 0 && current.isSettled
      ? undefined
      : { rule: "identify", facts: contextOf(current, setting), pairs };
  }

  private *take(parent: Case, step: Step, claim: Claim, depth: number): Proving<CaseProof> {
    const branches: (Branch | undefined)[] = [];
    for (const assumed of this.assumptionsOf(step))
      branches.push(yield* this.branch(parent, step, assumed, claim, depth));
    return branches.every((branch) => branch !== undefined) ? { step, branches } : undefined;
  }

  private assumptionsOf(step: Step): Term[][] {
    const { problem } = this.tools.setting;
    if (step.rule === "split") return [step.constraint, ...negationsOf(step.constraint, problem)].map((atom) => [atom]);
    return [step.rule === "identify" ? step.pairs.map((pair) => apply(problem.signature.equals, pair)) : []];
  }

  private *branch(parent: Case, step: Step, assumed: readonly Term[], claim: Claim, depth: number): Proving<Branch> {
    const { setting } = this.tools;
    const goal = goalOf(parent, step, assumed, setting);
    const solutions = this.tools.solve(goal);
    const children: [Case, CaseProof | undefined][] = [];
    const deferred: Case[] = [];
    try {
      for (let next = solutions.next(); ; next = solutions.next()) {
        if (next.done && !next.value) throw new TermTooLarge("some clauses grew too large to keep");
        if (next.done) break;
        yield;
        const solution = next.value;
        if (!solution) continue;
        const child = childOf(parent, step, assumed, solution, setting);
        const proof = yield* this.attempt(child, solution, claim, depth);
        if (proof === "deferred") deferred.push(isResolved(solution) ? child : { ...child, isSettled: false });
        else if (proof !== "deepened") children.push([child, proof]);
      }
    } finally {
      solutions.return(false);
    }
    for (const child of deferred) children.push([child, yield* this.prove(child, claim, depth + 1)]);
    return children.every((child): child is [Case, CaseProof] => child[1] !== undefined)
      ? { goal, children }
      : undefined;
  }

  /** Proves a solution's case. If it fails while the solution has hypotheses left to resolve, those are resolved. */
  private *attempt(
    child: Case,
    solution: Solution,
    claim: Claim,
    depth: number,
  ): Proving<CaseProof | "deferred" | "deepened"> {
    const { choices } = this.injection;
    const proving = this.prove(child, claim, depth + 1);
    let hasFailed = false;
    try {
      for (
        let steps = 0;
        hasFailed || depth > 0 || claim !== this.claim || steps < MAX_STEPS_BEFORE_DEFERRING;
        steps++
      ) {
        const { done, value } = proving.next();
        if (done && !value) solution.reject();
        if (done) return value;
        if (value && !hasFailed && !isResolved(solution) && this.deepenings++ < MAX_DEEPENINGS && solution.deepen()) {
          this.injection.choices = choices;
          return "deepened";
        }
        hasFailed ||= value !== undefined;
        yield value;
      }
      this.injection.choices = choices;
      return "deferred";
    } finally {
      proving.return(undefined);
    }
  }

  private *provePair(pair: Case, claim: Claim): Generator<undefined, PairResult> {
    const proving = this.prove(pair, claim, 0);
    try {
      for (;;) {
        const next = proving.next();
        if (next.done) return { proof: next.value! };
        if (next.value) return { counterexample: next.value };
        yield;
      }
    } finally {
      proving.return(undefined);
    }
  }
}

/** Whether its hypotheses ask only that the attacker know the values of variables. */
function isResolved({ unresolved }: Solution): boolean {
  return unresolved.every(({ args }) => args.length === 1 && args[0].variable >= 0);
}
