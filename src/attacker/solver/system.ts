/*
 * A constraint system: the steps taken, deducibility constraints, and a partial order on both. Such a constraint
 * stands for the first moment at which the attacker has its message, so equal ones are one, and each has one reason.
 * A system is not changed once `apply` has returned it.
 */
import { checkpoint } from "../../base/limits.js";
import { type Term, variable } from "../../logic/term.js";
import { Bindings } from "../symbolic/bindings.js";
import { PersistentArray } from "../symbolic/persistent-array.js";
import type { Attacker } from "./attacker.js";
import { Order } from "./order.js";
import {
  type Disequation,
  type Effect,
  type Inequality,
  joined,
  mapTerms,
  type Nesting,
  type Step,
  type Task,
  type Watcher,
} from "./program.js";
import { simplify } from "./simplify.js";
import type { Oracle } from "./theory.js";

export type Reason = "composed" | Step | Oracle;

export interface DeducibilityConstraint {
  readonly node: number;
  readonly message: Term;
  /** Absent while the constraint is open. */
  readonly reason?: Reason;
  /** The node at which the source is sent, and the messages got from it. The attacker has none of them before. */
  readonly sentAt?: number;
  readonly chain?: readonly Term[];
  /** The chain goes on from this part, once it is known what the part is. */
  readonly within?: Term;
  /** Whether it is known that the attacker does not compose the message. */
  readonly isOverheard?: boolean;
}

/** All constraints have the same fields, which makes them much cheaper to copy. */
const OPEN = {
  node: 0,
  message: variable(0),
  reason: undefined,
  sentAt: undefined,
  chain: undefined,
  within: undefined,
  isOverheard: false,
};

export interface OpenNesting extends Nesting {
  /** The node before which the keys are needed. */
  readonly owner?: number;
  /** Whether the attacker has put on all the layers itself. */
  readonly isBuilt?: boolean;
}

/** One case of a rule. Its terms may have the effect's own variables. */
export interface Move {
  readonly effect: Effect;
  /** The node that the effect belongs to. */
  readonly owner?: number;
  /** What the move deals with. */
  readonly task?: Task;
  readonly nesting?: OpenNesting;
  readonly constraint?: DeducibilityConstraint;
  /** How the constraint is met. */
  readonly reason?: Reason;
  readonly chain?: readonly Term[];
  readonly within?: Term;
  /** Constraints of a kind that no effect can state. */
  readonly overheard?: { readonly message: Term; readonly before?: number };
  readonly earlier?: { readonly message: Term; readonly before: number };
}

export class System {
  order = new Order();
  constraints: DeducibilityConstraint[] = [];
  steps: readonly Step[] = [];
  differ: readonly Disequation[] = [];
  inequalities: readonly Inequality[] = [];
  nonNumbers: readonly Term[] = [];
  withheld: readonly Term[] = [];
  nestings: readonly OpenNesting[] = [];
  tasks: readonly Task[] = [];
  sessions = 0;
  unboundedRules = 0;
  private watchers: readonly Watcher[] = [];
  private nodes = PersistentArray.empty<number>();
  private decisions = PersistentArray.empty<number>();
  private resolved: Map<Term, Term> | undefined = undefined;

  constructor(
    readonly attacker: Attacker,
    readonly bindings: Bindings,
    /** The position of the goal's case that it stems from. */
    readonly goal: number,
  ) {}

  /** The normal form of the term under the bindings. */
  value(term: Term): Term {
    this.resolved ??= new Map();
    const resolved = this.bindings.resolve(term, this.resolved);
    return this.attacker.theory.normal?.(resolved) ?? resolved;
  }

  /** Frees the memory that `value` takes. */
  forgetValues(): void {
    this.resolved = undefined;
  }

  nodeOf(step: Step): number | undefined {
    return this.nodes.get(step.id);
  }

  decisionOn(choice: number): number | undefined {
    return this.decisions.get(choice);
  }

  /** The steps that the effect adds to the run, each after its parent; nothing if a choice or symmetry forbids one. */
  newSteps(effect: Effect): Step[] | undefined {
    const added: Step[] = [];
    const isTaken = (step: Step): boolean => this.nodeOf(step) !== undefined || added.includes(step);
    const visit = ({ decide, take }: Effect): boolean => {
      if (decide?.some(([choice, branch]) => (this.decisionOn(choice) ?? branch) !== branch)) return false;
      for (const last of take ?? []) {
        const path: Step[] = [];
        for (let step: Step | undefined = last; step && !isTaken(step); step = step.parent) path.push(step);
        for (const step of path.reverse()) {
          if (step.twin && !isTaken(step.twin)) return false;
          added.push(step);
          if (!visit(step.effect)) return false;
        }
      }
      return true;
    };
    return visit(effect) ? added : undefined;
  }

  /** The systems that together have the solutions of this one in which the move's effect holds. */
  apply(written: Move): System[] {
    checkpoint(50);
    const steps = this.newSteps(written.effect);
    if (!steps) return [];
    const move = this.renamed(written);
    const pairs = [move.effect, ...steps.map(({ effect }) => effect)].flatMap(({ equal }) => equal ?? []);
    const wider = this.bindings.extended(move.effect.fresh ?? 0);
    const { theory } = this.attacker;
    const side = (i: number): Term[] => pairs.map((pair) => (theory.normal ? this.value(pair[i]) : pair[i]));
    return (pairs.length > 0 ? theory.unify(side(0), side(1), wider) : [wider]).flatMap((bindings) => {
      const next = new System(this.attacker, bindings, this.goal);
      Object.assign(next, this, { bindings, resolved: bindings === this.bindings ? this.resolved : undefined });
      next.order = this.order.copy();
      next.constraints = [...this.constraints];
      return next.make(move, steps) && simplify(next) ? next : [];
    });
  }

  private renamed(move: Move): Move {
    const { effect, chain, within, overheard, earlier } = move;
    if (!effect.fresh) return move;
    let renaming = new Bindings();
    for (let i = 0; i < effect.fresh; i++) renaming = renaming.with(i, variable(this.bindings.limit + i));
    const known = new Map<Term, Term>();
    const rename = (term: Term): Term => renaming.resolve(term, known);
    return {
      ...move,
      effect: mapTerms(effect, rename),
      chain: chain?.map(rename),
      within: within && rename(within),
      overheard: overheard && { ...overheard, message: rename(overheard.message) },
      earlier: earlier && { ...earlier, message: rename(earlier.message) },
    };
  }

  private make(move: Move, steps: readonly Step[]): boolean {
    const { effect, task, nesting, constraint, overheard, earlier } = move;
    if (task) this.tasks = this.tasks.toSpliced(this.tasks.indexOf(task), 1);
    if (nesting) this.nestings = this.nestings.filter((other) => other !== nesting);
    for (const step of steps) this.take(step);
    if (!steps.every((step) => this.impose(step.effect, this.nodeOf(step)))) return false;
    if (constraint && !this.meet(constraint, move)) return false;
    if (earlier && !this.require(earlier.message, earlier.before)) return false;
    if (overheard && !this.require(overheard.message, overheard.before, true)) return false;
    return this.impose(effect, move.owner ?? constraint?.node);
  }

  private take(step: Step): void {
    const node = this.order.addNode();
    this.nodes = this.nodes.with(step.id, node);
    if (step.parent) this.order.addEdge(this.nodeOf(step.parent)!, node);
    for (const watch of this.watchers) this.tasks = joined(this.tasks, watch(step, this.steps));
    this.steps = [...this.steps, step];
  }

  private meet(constraint: DeducibilityConstraint, { reason, chain = [], within }: Move): boolean {
    let { sentAt } = constraint;
    if (typeof reason === "object" && !constraint.reason) {
      sentAt = "id" in reason ? this.nodeOf(reason)! : this.order.addNode();
      if (!this.order.addEdge(sentAt, constraint.node)) return false;
      const condition = "id" in reason ? reason.whenHeard : undefined;
      if (condition && !this.impose(condition, sentAt)) return false;
    }
    this.constraints[this.constraints.indexOf(constraint)] = {
      ...constraint,
      reason,
      sentAt,
      chain: joined(constraint.chain ?? [], chain),
      within,
    };
    return true;
  }

  /** Adds all of an effect but its steps and equalities. */
  private impose(effect: Effect, node: number | undefined): boolean {
    const owner = effect.before ? this.nodeOf(effect.before) : node;
    for (const [choice, branch] of effect.decide ?? []) {
      if ((this.decisionOn(choice) ?? branch) !== branch) return false;
      this.decisions = this.decisions.with(choice, branch);
    }
    for (const [earlier, later] of effect.order ?? [])
      if (!this.order.addEdge(this.nodeOf(earlier)!, this.nodeOf(later)!)) return false;
    for (const message of effect.needs ?? []) if (!this.require(message, owner)) return false;
    this.differ = joined(this.differ, effect.differ);
    this.inequalities = joined(this.inequalities, effect.inequalities);
    this.nonNumbers = joined(this.nonNumbers, effect.nonNumbers);
    this.withheld = joined(this.withheld, effect.withheld);
    this.nestings = joined(
      this.nestings,
      effect.nestings?.map((nesting) => ({ owner, ...nesting })),
    );
    this.tasks = joined(this.tasks, effect.tasks);
    for (const watch of effect.watchers ?? [])
      this.tasks = joined(
        this.tasks,
        this.steps.flatMap((step, i) => watch(step, this.steps.slice(0, i))),
      );
    this.watchers = joined(this.watchers, effect.watchers);
    this.sessions += effect.sessions ?? 0;
    if (effect.isUnbounded) this.unboundedRules++;
    return true;
  }

  /** Data is needed field by field, and what the attacker starts with is not needed at all. */
  private require(whole: Term, before: number | undefined, isOverheard = false): boolean {
    for (const message of this.attacker.fields(this.value(whole))) {
      if (this.attacker.isKnown(message)) continue;
      let constraint = isOverheard ? undefined : this.constraints.find((other) => other.message === message);
      if (!constraint) {
        constraint = { ...OPEN, node: this.order.addNode(), message, isOverheard };
        this.constraints.push(constraint);
      }
      if (before !== undefined && !this.order.addEdge(constraint.node, before)) return false;
    }
    return true;
  }
}
