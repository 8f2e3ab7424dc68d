/* A barrier is a step of its own. It comes after one thread of each tag has arrived, and before any goes on. */
import { both, type Effect, oneOf, type Step } from "../../../attacker/solver/program.js";
import type { At } from "../../../attacker/symbolic/state.js";
import { walk } from "../../../model/process-walk.js";
import type { Process } from "../../../model/process.js";
import type { Steps, Thread } from "./steps.js";

interface Barrier {
  readonly step: Step;
  /** For each tag, the ways to arrive. */
  readonly arrivals: ReadonlyMap<string, Effect[]>;
}

export class Barriers {
  private readonly byLevel = new Map<number, Barrier>();

  constructor(
    process: Process,
    private readonly steps: Steps,
  ) {
    const points: At<"sync">[] = [];
    walk(process, (point) => void (point.kind === "sync" && points.push(point)));
    let earlier: Step | undefined;
    for (const level of new Set(points.map(({ barrier }) => barrier).sort((left, right) => left - right))) {
      const tags = points.filter(({ barrier }) => barrier === level).map(({ tag }) => tag);
      const arrivals = new Map(tags.map((tag): [string, Effect[]] => [tag, []]));
      const step = steps.add(earlier);
      step.effect = { tasks: [...arrivals.values()].map(oneOf) };
      this.byLevel.set(level, { step, arrivals });
      earlier = step;
    }
  }

  pass(point: At<"sync">, start: Thread): Thread[] {
    const { step: barrier, arrivals } = this.byLevel.get(point.barrier)!;
    return this.steps.make(start).map(({ step: arrival, thread }) => {
      arrivals.get(point.tag)!.push({ take: [arrival], order: [[arrival, barrier]] });
      const passed = this.steps.mark(thread);
      const order = [
        [arrival, barrier],
        [barrier, passed.step],
      ] as const;
      passed.step.effect = both(passed.step.effect, { take: [barrier], order });
      this.steps.visit(passed, point.id);
      return passed.thread;
    });
  }
}
