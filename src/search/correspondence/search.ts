/*
 * The proof of one correspondence, by cases. The premises are traced back to solved clauses. A case in which the
 * conclusion has a witness is done; any other is refined by a step, and is a violation once no step is left.
 */
import { TermTooLarge } from "../../base/limits.js";
import type { Term } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import type { HornGoal, Solution, Solutions } from "../horn/solution.js";
import { type Case, childOf, covers, firstCase, goalOf, isTrivial, type Step } from "./case.js";
import { Injection, type PairResult } from "./injection.js";
import type { Branch, CaseProof } from "./proof.js";
import { countedPremises, type Statement } from "./statement.js";
import { Steps } from "./steps.js";
import type { Unifier } from "./unifier.js";
import { type Claim, type Judge, usesOf } from "./witness.js";

/** Short steps, some of which yield a case that may violate the claim. There is no result after one of those. */
type Proving<Result> = Generator<Case | undefined, Result | undefined>;

export interface Tools {
  readonly setting: CorrespondenceSetting;
  readonly unifier: Unifier;
  readonly judge: Judge;
  solve(goal: HornGoal): Solutions;
}

interface SizeLimit {
  size: number;
}

const MAX_DEPTH = 48;
const MAX_DEEPENINGS = 500;
const MAX_GROWTH = 16;
const MAX_DEEP_GROWTH = 100;
/** A case that takes longer is put off until the premises have no more solutions, one of which may be an attack. */
const MAX_STEPS_BEFORE_DEFERRING = 3000;

export class CaseSearch {
  readonly injection: Injection;
  private readonly claim: Claim;
  private readonly steps: Steps;
  private deepenings = 0;

  /**
   * A deep search follows a loop much further, for one that ends after some turns. It resolves first the hypothesis
   * with the fewest variables, which ties down the others.
   */
  constructor(
    private readonly statement: Statement,
    private readonly tools: Tools,
    private readonly isDeep = false,
  ) {
    const { vocabulary } = tools.setting;
    const premises = statement.premises.atoms.map(({ time }, position): [number, number] => [time, position]);
    this.claim = { ...statement, times: new Map(premises) };
    this.steps = new Steps(statement, tools.setting, tools.unifier);
    const counted = countedPremises(statement, vocabulary);
    this.injection = new Injection(this.claim, counted, vocabulary, tools.unifier, (pair, claim) =>
      this.provePair(pair, claim),
    );
  }

  run(): Proving<CaseProof> {
    const start = firstCase(this.statement);
    return this.take(start, this.steps.first(start), this.claim, 0);
  }

  private *prove(current: Case, claim: Claim, depth: number): Proving<CaseProof> {
    const { witnesses, question } = this.tools.judge.judge(current, claim);
    const [witness] = witnesses;
    if (witness && (usesOf(witness, claim).length === 0 || (yield* this.injection.admit(current, witnesses))))
      return { leaf: current, witness };
    const step =
      depth < MAX_DEPTH && (question || !witness) && this.steps.next(current, question, claim !== this.claim);
    if (step) return yield* this.take(current, step, claim, depth);
    if (witness) yield* this.injection.counterexamples(current, witness);
    else yield current;
    return undefined;
  }

  private *take(parent: Case, step: Step, claim: Claim, depth: number): Proving<CaseProof> {
    const branches: (Branch | undefined)[] = [];
    for (const assumed of step.assumptions) branches.push(yield* this.branch(parent, step, assumed, claim, depth));
    return branches.every((branch) => branch !== undefined) ? { parent, step, branches } : undefined;
  }

  private *branch(parent: Case, step: Step, assumed: readonly Term[], claim: Claim, depth: number): Proving<Branch> {
    const { setting } = this.tools;
    const goal = goalOf(parent, step, assumed, setting);
    const solutions = this.tools.solve(goal);
    const children: [Case, CaseProof | undefined][] = [];
    const deferred: Case[] = [];
    const limit = { size: Infinity };
    try {
      for (let next = solutions.next(); ; next = solutions.next()) {
        if (next.done && !next.value) throw new TermTooLarge("some clauses grew too large to keep");
        if (next.done) break;
        yield;
        const solution = next.value;
        if (!solution) continue;
        const child = childOf(parent, step, assumed, solution, setting);
        const isUnfolded =
          step.rule === "trace" && step.unfolds && solution.unresolved.includes(child.facts[step.facts[0]].atom);
        if (isUnfolded && this.mayDeepen(solution, limit) && solution.deepen(this.isDeep)) continue;
        // The variants of a goal often give special cases of a solution that is still to come.
        const isDoubtful =
          depth > 0 && setting.problem.compiled && !isRenaming(solution.answer) && step.rule === "trace";
        const proof = isDoubtful ? "deferred" : yield* this.attempt(child, solution, claim, depth, limit);
        if (proof === "deferred") deferred.push(isResolved(solution) ? child : { ...child, isSettled: false });
        else if (proof !== "deepened") children.push([child, proof]);
      }
    } finally {
      solutions.return(false);
    }
    for (const child of deferred) {
      if (children.some(([other]) => covers(other, child))) continue;
      children.push([child, yield* this.prove(child, claim, depth + 1)]);
    }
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
    limit: SizeLimit,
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
        if (
          value &&
          !hasFailed &&
          !this.steps.unfolds &&
          this.mayDeepen(solution, limit) &&
          solution.deepen(this.isDeep)
        ) {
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

  /** A loop makes each solution larger than the last, so a goal's first solution sets the size at which to give up. */
  private mayDeepen(solution: Solution, limit: SizeLimit): boolean {
    if (isResolved(solution)) return false;
    const atoms = [...solution.unresolved, ...solution.blocking, ...solution.constraints];
    const size = atoms.length + Math.max(...[...atoms, ...solution.answer].map(({ depth }) => depth));
    limit.size = Math.min(limit.size, 2 * size + (this.isDeep ? MAX_DEEP_GROWTH : MAX_GROWTH));
    return size <= limit.size && this.deepenings++ < MAX_DEEPENINGS;
  }

  private *provePair(pair: Case, claim: Claim): Generator<undefined, PairResult> {
    const proving = this.prove(pair, claim, 0);
    try {
      for (;;) {
        const next = proving.next();
        if (next.done) return next.value ? { proof: next.value } : { counterexample: pair };
        if (next.value) return { counterexample: next.value };
        yield;
      }
    } finally {
      proving.return(undefined);
    }
  }
}

function isResolved({ unresolved }: Solution): boolean {
  return unresolved.every(isTrivial);
}

function isRenaming(answer: readonly Term[]): boolean {
  return answer.every(({ variable }) => variable >= 0) && new Set(answer).size === answer.length;
}
