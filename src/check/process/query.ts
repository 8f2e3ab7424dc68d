/* Judges correspondences on a run. A conclusion must hold by the time of the last premise. */
import { checkpoint } from "../../base/limits.js";
import type { PremiseSteps } from "../../evidence/process-run.js";
import type { Correspondence, Fact, ProcessAssumption } from "../../model/process-query.js";
import { Facts, type FactGoal, NO_WAY_YET, termsOf, type Way } from "./facts.js";
import type { Machine } from "./machine.js";
import { firstSure, isEmpty } from "./predicates.js";

/** The premises hold, at these steps and with these values. */
export interface Instance extends Way {
  readonly steps: PremiseSteps;
}

/** For one way to satisfy the conclusion, the times of its injective events. */
type Use = ReadonlyMap<Fact, number>;

export class Judge {
  private readonly facts: Facts;

  constructor(
    private readonly machine: Machine,
    private readonly statement: Correspondence,
  ) {
    this.facts = new Facts(machine, statement);
  }

  /** The instances that the run's steps show: those at the given steps, or all. */
  *instances(pinned?: PremiseSteps): Generator<Instance> {
    const { moments, algebra } = this.machine;
    const { premises, types } = this.statement;
    const stepsFor = (i: number): number[] => (pinned ? [pinned[i] ?? []].flat() : [...moments.keys()]);
    const goals = premises.map((formula, i): FactGoal => {
      return { formula, horizon: moments.length, steps: hasTime(formula) ? stepsFor(i) : undefined };
    });
    for (const way of this.facts.ways(goals, NO_WAY_YET)) {
      const isTyped = [...way.bindings].every(
        ([variable, value]) =>
          !value.ground || (types[variable] ?? "sid") === "sid" || algebra.hasType(value, types[variable]),
      );
      if (way.isSure && isTyped) yield { ...way, steps: premises.map((fact) => way.times.get(fact)?.[1] ?? null) };
    }
  }

  lacksConclusion(instance: Way): boolean {
    return isEmpty(this.conclusions(instance));
  }

  /**
   * Whether there is no way to give each instance its conclusion such that instances with different injective premises
   * use different occurrences of each injective event.
   */
  isViolatedBy(instances: readonly Instance[]): boolean {
    if (instances.some((instance) => this.lacksConclusion(instance))) return true;
    return !this.hasInjection(instances, false);
  }

  /** With `mustBeSure`, only the conclusions that are known to hold may serve. */
  private hasInjection(instances: readonly Way[], mustBeSure: boolean): boolean {
    const counted = this.statement.premises.filter(isInjective);
    const keys = instances.map(({ times }) => counted.map((fact) => times.get(fact)?.[1]).join());
    const options = instances.map((instance) => this.uses(instance, mustBeSure));
    const chosen: Use[] = [];
    const canExtend = (): boolean => {
      const next = chosen.length;
      const clashes = (use: Use): boolean =>
        chosen.some((other, i) => keys[i] !== keys[next] && [...use].some(([fact, time]) => other.get(fact) === time));
      for (const use of options[next] ?? []) {
        checkpoint(chosen.length);
        if (clashes(use)) continue;
        chosen.push(use);
        if (canExtend()) return true;
        chosen.pop();
      }
      return next === instances.length;
    };
    return canExtend();
  }

  /**
   * A restriction must be shown to hold. An axiom is the user's claim about all runs, so it must only not be refuted.
   */
  allows(kind: ProcessAssumption["kind"]): boolean {
    const { algebra, moments } = this.machine;
    const { premises } = this.statement;
    const counts = premises.some(isInjective);
    if (kind === "axiom") {
      const shown = [...this.instances()];
      return !(counts ? this.isViolatedBy(shown) : shown.some((instance) => this.lacksConclusion(instance)));
    }
    const instances: Way[] = [];
    const goals = premises.map((formula): FactGoal => ({ formula, horizon: moments.length, isTimed: true }));
    for (const way of this.facts.ways(goals, NO_WAY_YET)) {
      // A variable that the premises leave open would be taken for an existential one.
      const isGround = premises
        .flatMap(termsOf)
        .every((term) => algebra.resolve(algebra.term(term), way.bindings).ground);
      if (!isGround || !firstSure(this.conclusions(way))) return false;
      if (counts) instances.push(way);
    }
    return this.hasInjection(instances, true);
  }

  private conclusions(instance: Way): Generator<Way> {
    const horizon = Math.max(-1, ...[...instance.times.values()].map(([time]) => time));
    return this.facts.ways([{ formula: this.statement.conclusion, horizon }], { ...instance, isSure: true });
  }

  private uses(instance: Way, mustBeSure: boolean): Use[] {
    const distinct = new Map<string, Use>();
    const numbers = new Map<Fact, number>();
    for (const { times, isSure } of this.conclusions(instance)) {
      if (mustBeSure && !isSure) continue;
      const used = [...times].filter(([fact]) => isInjective(fact) && !instance.times.has(fact));
      for (const [fact] of used) if (!numbers.has(fact)) numbers.set(fact, numbers.size);
      const use = new Map(used.map(([fact, [time]]) => [fact, time]));
      if (use.size === 0) return [use];
      distinct.set([...use].map(([fact, time]) => [numbers.get(fact), time]).join(), use);
    }
    return [...distinct.values()];
  }
}

function hasTime(fact: Fact): boolean {
  return fact.kind === "event" || "phase" in fact;
}

function isInjective(fact: Fact): boolean {
  return fact.kind === "event" && fact.isInjective;
}
