/* One attempt to follow a plan. It takes only steps on the way to a target, always for the first that allows one. */
import { checkpoint } from "../../../base/limits.js";
import { addressOf, type Waiting } from "../../../check/process/machine.js";
import type { Thread } from "../../../check/process/thread.js";
import { Licence, Moves, type Obstacle } from "./moves.js";
import type { Plan, Target } from "./plan.js";
import { Recorder } from "./recorder.js";

/** What an attempt does beyond the plan. */
export interface Amendments {
  readonly before: readonly Target[];
  readonly after: readonly Target[];
  /** See `Moves`. */
  readonly marked: ReadonlySet<string>;
}

/** An obstacle that stayed while nothing else could be done, with the threads that waited then. */
export interface Impasse {
  readonly obstacle: Obstacle;
  readonly waiting: readonly Waiting[];
}

const ACTIONS = new Set(["in", "out", "event", "insert", "get", "suchthat", "sync"]);

export class Execution {
  readonly recorder: Recorder;
  readonly moves: Moves;
  /** By address. */
  readonly impasses = new Map<string, Impasse>();
  /** The targets that their threads went past, or stopped short of. */
  readonly missed: Target[] = [];
  /** The addresses of the steps taken. */
  readonly taken = new Set<string>();
  /** How many steps were tried. */
  work = 0;
  private readonly actors = new Map<Target, Waiting | undefined>();
  private readonly resumed = new Set<Waiting>();
  private readonly pending: Target[];
  private readonly started = new Set<number>();
  private readonly awaited = new Set<number>();
  private noted = 0;

  /** `onHeard` is called whenever the attacker has a new message. */
  constructor(
    private readonly plan: Plan,
    { before, after, marked }: Amendments,
    private readonly onHeard?: (recorder: Recorder) => void,
  ) {
    this.recorder = new Recorder(plan.model);
    this.moves = new Moves(plan, this.recorder, marked, this.taken);
    this.pending = [...before, ...plan.targets, ...after];
  }

  /** How many of the steps taken lie on the way to the plan's own targets. */
  get progress(): number {
    const { layout, targets } = this.plan;
    const isOnTheWay = ({ thread, action }: Waiting): boolean =>
      targets.some(
        ({ host, sessions }) =>
          isWithin(thread, sessions) && layout.leadsTo(layout.points.get(action.point.id)!.host, host),
      );
    const { moments } = this.recorder.machine;
    return moments.flatMap(({ step, actors }) => (step.kind === "copy" ? [] : actors)).filter(isOnTheWay).length;
  }

  run(): void {
    const { machine } = this.recorder;
    for (;;) {
      if (!this.advance(Licence.planned)) continue;
      this.recorder.study(this.plan.learns);
      const obstacles = this.advance(Licence.unplanned);
      if (!obstacles || this.awaitBarrier(obstacles)) continue;
      const waiting = [...machine.waiting.values()];
      for (const obstacle of obstacles.values()) {
        const key = addressOf(obstacle.actor).join();
        if (obstacle.kind !== "phase" && !this.impasses.has(key)) this.impasses.set(key, { obstacle, waiting });
      }
      if (!this.advance(Licence.otherValue)) continue;
      const phases = [...obstacles.values()].flatMap(({ actor: { action } }) =>
        action.kind === "phase" && action.phase > machine.phase ? action.phase : [],
      );
      if (phases.length === 0) return;
      this.recorder.take({ kind: "phase", phase: Math.min(...phases) });
    }
  }

  /** Takes one step, or else gives the obstacle of each thread that a target needs. */
  private advance(licence: number): Map<Waiting, Obstacle> | undefined {
    this.noteSteps();
    const obstacles = new Map<Waiting, Obstacle>();
    for (let i = 0; i < this.pending.length; i++) {
      const target = this.pending[i];
      const actor = this.taken.has(target.key) ? undefined : this.actorFor(target);
      if (!actor) {
        if (!this.taken.has(target.key) && ACTIONS.has(target.point.kind)) this.missed.push(target);
        this.pending.splice(i--, 1);
        continue;
      }
      // Only the branch of a `get` or a `suchthat` depends on the target.
      if (obstacles.has(actor) && !("otherwise" in actor.action.point)) continue;
      this.work++;
      const obstacle = this.moves.attempt(actor, target, licence);
      if (!obstacle) return undefined;
      obstacles.set(actor, obstacle);
    }
    return obstacles;
  }

  private actorFor(target: Target): Waiting | undefined {
    const last = this.actors.get(target);
    if (last && last.action.kind !== "copy" && !this.resumed.has(last)) return last;
    const actor = this.threadTowards(target);
    this.actors.set(target, actor);
    return actor;
  }

  private threadTowards({ host, sessions }: Target): Waiting | undefined {
    const { waiting } = this.recorder.machine;
    checkpoint(waiting.size);
    for (const actor of waiting.values()) {
      const depth = actor.thread.sessions.length;
      if (!isWithin(actor.thread, sessions) || !this.plan.layout.leadsTo(actor.thread.point, host)) continue;
      if (actor.action.kind !== "copy" || (depth < sessions.length && !this.started.has(sessions[depth]))) return actor;
    }
    return undefined;
  }

  /** Sends the other threads to the barriers up to one that a target waits at. Returns whether that is news. */
  private awaitBarrier(obstacles: ReadonlyMap<Waiting, Obstacle>): boolean {
    const levels = [...obstacles.values()].map(({ actor: { action } }) =>
      action.kind === "sync" ? action.barrier : -1,
    );
    const [level, before] = [Math.max(...levels), this.awaited.size];
    for (const location of level < 0 ? [] : this.plan.layout.points.values()) {
      const { point } = location;
      if (point.kind !== "sync" || point.barrier > level || this.awaited.has(point.id)) continue;
      this.awaited.add(point.id);
      this.pending.push(this.plan.targetAt(location, []));
    }
    return this.awaited.size > before;
  }

  private noteSteps(): void {
    const { moments } = this.recorder.machine;
    for (; this.noted < moments.length; this.noted++) {
      const { step, actors, learnt } = moments[this.noted];
      if (step.kind === "copy") this.started.add(step.session);
      if (step.kind === "phase") this.actors.clear();
      for (const actor of actors) this.resumed.add(actor);
      for (const actor of actors) this.taken.add(addressOf(actor).join());
      if (learnt && actors.length > 0) this.onHeard?.(this.recorder);
    }
  }
}

/** Whether the thread belongs to one of the nested sessions, or to none at all. */
function isWithin(thread: Thread, sessions: readonly number[]): boolean {
  return thread.session === (sessions[thread.sessions.length - 1] ?? 0);
}
